source("helpers.inc")

# One variable's return level has its own chance, and levels may be written in any of R's ways.
level <- return_levels(fit, "Ulm", 50)$levels$level
stopifnot(all.equal(risk(fit, all = c(Ulm = level))$probability, 1 / (50 * fit$rows_per_year)))
both <- risk(fit, all = list(Passau = "20y", Linz = 2000))
stopifnot(identical(risk(fit, all = c(Passau = "20y", Linz = 2000)), both))
stopifnot(identical(risks(fit, list(x = question(all = list(Passau = "20y", Linz = 2000))))$x, both))
stopifnot(both$interval[1] < both$probability, both$return_period > 20, both$drivers$component[1] %in% 1:2)

quick <- risk(fit, all = list(Passau = "20y", Linz = 2000), interval = FALSE)
stopifnot(identical(quick$probability, both$probability), is.null(quick$interval))

# The lower tail mirrors the upper one.
lower <- max_pca(data.frame(floods[1], -values), 2, side = "lower")
stopifnot(all.equal(risk(lower, all = list(Passau = "20y", Linz = -2000))$probability, both$probability))
stopifnot(all.equal(decode(lower, encode(lower)), -reconstruct(fit)))

# A fit can do everything after a file has carried it, whatever was asked in between.
events <- max_pca(floods, 2, window = 3, seed = 5)
figures <- function(fit) list(risk(fit, any = "10y", at_least = 2), bootstrap(fit, 3), simulate(fit, years = 5, seed = 1))
before <- figures(events)
saveRDS(events, file)
path <- max_pca_path(floods, folds = 2)
for (step in path$fits[2:3]) stopifnot(ncol(encode(step)) == step$rank)
stopifnot(identical(figures(readRDS(file)), before), nrow(events$data) < 1500)
saveRDS(read_model(write_model(fit, file)), file)
for (step in path$fits[2:3]) stopifnot(ncol(encode(step)) == step$rank)
stopifnot(identical(risk(readRDS(file), all = list(Passau = "20y", Linz = 2000))$probability, both$probability))
stopifnot(fails_with(bootstrap(readRDS(file)), "needs the dataset"), fails_with(encode(readRDS(file)), "holds no data"))

# So can a fit that version 0.1 saved.
old <- c(unclass(fit)[c("loss", "explained", "encoder", "decoder", "error_by_variable", "scales", "threshold",
                        "exceedances", "status", "rank", "variables", "data")],
         list(options = list(threshold = NULL, exceedances = NULL, norm = "max", solver = "auto", starts = NULL,
                             seed = 1L, threads = 0L)))
class(old) <- "max_pca"
stopifnot(identical(reconstruct(old), reconstruct(fit)), identical(capture.output(old), capture.output(fit)))
stopifnot(all.equal(risk(old, all = c(Ulm = "1%"))$probability, 0.01), file.exists(write_report(old, tempfile())))

# A catalogue has the rate of its level, and follows set.seed.
catalogue <- simulate(fit, years = 4000, above = c(Ulm = "2y"), seed = 1)
stopifnot(abs(nrow(catalogue) - 2000) < 4 * sqrt(2000), identical(occurrence_table(catalogue)$period_no, catalogue$year))
stopifnot(all(simulate(fit, 50, given = c(Linz = 3000))$Linz > 3000), nrow(simulate(fit, 1)) == 1)
set.seed(3)
first <- simulate(fit, years = 20)
stopifnot(!identical(simulate(fit, years = 20)$Ulm, first$Ulm))
set.seed(3)
stopifnot(identical(simulate(fit, years = 20), first))

# The checks carry names, and print.
spread <- bootstrap(fit, 10)
stopifnot(all(spread$decoder_lower <= spread$decoder_upper), identical(dimnames(spread$decoder_lower), dimnames(fit$decoder)))
stopifnot(abs(chi(fit)$empirical["Passau", "Ulm"] - (2 - 2^0.7)) < 0.12)
stopifnot(identical(stability(fit, c(20, 40))$table$threshold, c(20, 40)))
prints <- function(result, text) any(grepl(text, capture.output(result), fixed = TRUE))
stopifnot(prints(both, "Return period"), prints(spread, "10 resamples"), prints(path, "held_out_loss"),
          prints(compare_baselines(fit), "drees_sabourin"), prints(backtest(fit), "gaussian"), prints(chi(fit), "6 pairs"))

# Warnings and errors are conditions, in R's words.
smeared <- data.frame(floods[1], pmax(values, values[c(1, 1:3649), ], values[c(1, 1, 1:3648), ]))
stopifnot(grepl("`window", tryCatch(max_pca(smeared, 2), maxpca_clustered = conditionMessage), fixed = TRUE))
stopifnot(fails_with(risk(max_pca(values, 2), all = "10y"), "`rows_per_year`"))
stopifnot(fails_with(risk(fit, all = c(Wien = 5)), "Wien"), fails_with(risk(fit, all = c(Ulm = NA)), "Ulm"))
stopifnot(fails_with(risk(fit, all = c(5, 6)), "each have a name"))
stopifnot(fails_with(simulate(fit, yaers = 5), "no argument `yaers`"), fails_with(simulate(fit), "`years` or `nsim`"))
stopifnot(fails_with(maxpca:::ask(fit, "bootstrap", replicas = 5), "`replicas`; the nearest is `replicates`"))
stopifnot(fails_with(max_pca(floods, 1.5), "`rank` must be a whole number, got 1.5"))

# Progress reaches a function, and an error in that function ends the work.
seen <- NULL
options(maxpca.progress = function(task, share) seen <<- c(seen, share))
spread <- bootstrap(fit, 8)
stopifnot(!is.unsorted(seen), seen[length(seen)] == 1)
options(maxpca.progress = function(task, share) stop("enough"))
stopifnot(identical(tryCatch(bootstrap(fit, 1e5), error = conditionMessage), "enough"))
