source("helpers.inc")

# Days are found however they are held, and come back as they were.
summer <- format(floods$date, "%m") %in% c("06", "07", "08")
for (date in list(floods$date, format(floods$date), factor(format(floods$date)),
                  as.POSIXct(format(floods$date), "Europe/Berlin"))) {
  dated <- data.frame(values, day = date)
  stopifnot(max_pca(dated, 2)$rows_per_year == fit$rows_per_year, abs(fit$rows_per_year - 365.25) < 0.3)
  kept <- prepare(dated, months = 6:8)
  stopifnot(identical(kept$day, date[summer]), identical(kept$Ulm, floods$Ulm[summer]))
  stopifnot(identical(predict(fit, dated)$day, date))
}
if (requireNamespace("xts", quietly = TRUE)) {
  for (series in list(xts::xts(values, floods$date), zoo::zoo(values, floods$date))) {
    stopifnot(identical(risk(max_pca(series, 2), any = "10y")$probability, risk(fit, any = "10y")$probability))
    stopifnot(identical(class(decluster(series, 5)), class(series)))
    stopifnot(all(zoo::index(predict(fit, series)) == floods$date))
  }
}
stopifnot(identical(predict(fit)$date, floods$date), is.matrix(predict(fit, values)))
stopifnot(identical(prepare(floods, from = as.Date("2003-02-01"), to = "2003-02")$date, as.Date("2003-02-01") + 0:27))
stopifnot(all.equal(prepare(floods, returns = TRUE)$Ulm, diff(log(floods$Ulm))))
stopifnot(identical(decluster(floods, as.difftime(72, units = "hours")), decluster(floods, 3)))
stopifnot(identical(decluster(-values, 3, "lower"), -decluster(values, 3)) |> suppressWarnings())

# A column of another type changes no other.
mixed <- data.frame(a = c(1 + 1e-12, 1, 1 + 2e-12), b = NA_character_, c = 3:1)
stopifnot(identical(to_pareto(mixed[c("a", "c")]), cbind(a = c(1.5, 1, 3), c = c(3, 1.5, 1))))
stopifnot(identical(prepare(mixed)$a, mixed$a))

# What is read gives the same fit, and a part of it is known by its own dates.
read <- read_records(file)
stopifnot(all.equal(read, floods, check.attributes = FALSE, tolerance = 0), max_pca(read, 2)$loss == fit$loss)
weekly <- seq(1, 3650, 7)
stopifnot(abs(max_pca(read[weekly, ], 2)$rows_per_year - 365.25 / 7) < 0.3)
stopifnot(identical(names(read_records(file, columns = c("Ulm", "Linz"))), c("date", "Ulm", "Linz")))

# Labels stay beside their rows, and years give the rate.
labelled <- tempfile(fileext = ".csv")
write.csv(data.frame(year = rep(1701:2000, each = 4), storm = paste0("s", 1:1200), values[1:1200, ]), labelled, row.names = FALSE)
read <- read_records(labelled)
stopifnot(identical(read$storm, paste0("s", 1:1200)), max_pca(read, 2)$rows_per_year == 4)
stopifnot(max_pca(read[c(TRUE, FALSE), ], 2)$rows_per_year == 2)

# A climate model's calendar survives as text.
days <- sprintf("%d-%02d-%02d", 2001 + 0:3599 %/% 360, 1 + 0:3599 %% 360 %/% 30, 1 + 0:3599 %% 30)
write.csv(data.frame(date = days, values[1:3600, ]), labelled, row.names = FALSE)
read <- read_records(labelled)
stopifnot(identical(read$date, days), max_pca(read, 2)$rows_per_year == 360, nrow(prepare(read, months = 2)) == 300)

# Names in any encoding are found again.
renamed <- stats::setNames(floods, c("date", "Passau", iconv("M\u00fcnchen", "UTF-8", "latin1"), "Q [m3/s]", "Linz"))
other <- max_pca(renamed, 2)
stopifnot(identical(unname(reconstruct(other, renamed[5:1])), unname(reconstruct(fit))))
stopifnot(identical(names(simulate(other, years = 1))[6:7], c("M\u00fcnchen", "Q [m3/s]")))

stopifnot(fails_with(max_pca(replace(floods, "date", replace(floods$date, 3, NA)), 2), "row 3 has no time"))
stopifnot(fails_with(max_pca(cbind(floods, river = "Inn"), 2), "not numeric: river"))
stopifnot(fails_with(max_pca(cbind(floods, second = floods$date), 2), "not numeric: second"))
stopifnot(fails_with(max_pca(array(1, c(3, 3, 3)), 2), "two dimensions"))
stopifnot(fails_with(max_pca(file, 2), "read_records()"))
stopifnot(fails_with(encode(fit, cbind(values, Ulm = 1)), "twice: Ulm"))
stopifnot(fails_with(read_records(file, separator = ";"), '`separator` must be one of "comma"'))
stopifnot(inherits(tryCatch(read_records("nowhere.csv"), error = identity), "maxpca_file_error"))

# A season is cut at local midnight, and a frame remembers that it lists peaks.
hours <- data.frame(time = as.POSIXct("2020-05-31", "Asia/Tokyo") + 3600 * 0:800, flow = 0:800)
june <- prepare(hours, months = 6, peak_lists = TRUE)
stopifnot(identical(range(june$flow), c(24, 743)), isTRUE(attr(june, "maxpca")$context$peak_lists))

# The members of an ensemble are further years, in a file, in a part of it, and in a plain frame.
runs <- data.frame(date = floods$date[1:730], member = rep(1:4, each = 730), values[1:2920, ])
write.csv(stats::setNames(runs, replace(names(runs), 2, "run")), labelled, row.names = FALSE)
read <- read_records(labelled, members = "run")
stopifnot(identical(read$member, as.character(runs$member)), identical(read$date, runs$date))
for (ensemble in list(read, runs, read[read$member != "2", ])) {
  stopifnot(abs(max_pca(ensemble, 2)$rows_per_year - 365) < 0.5)
  stopifnot(identical(decluster(ensemble, 1000)$member, unique(ensemble$member)))
}
stopifnot(fails_with(max_pca(replace(runs, "member", replace(runs$member, 3, NA)), 2), "row 3 has no member"))
