library(maxpca)

fails_with <- function(call, text) grepl(text, tryCatch({ call; "" }, error = conditionMessage), fixed = TRUE)

set.seed(1)
factors <- matrix(1 / rexp(1600), ncol = 2)
data <- max_product(factors, rbind(c(a = 1, b = 0, c = 0.7, d = 0.2), c(0, 1, 0.3, 0.8)))
stopifnot(identical(data[, "c"], pmax(0.7 * factors[, 1], 0.3 * factors[, 2])))
rownames(data) <- paste0("day", seq_len(nrow(data)))
data[3, "d"] <- NA

# Transforms follow the definition, and keep names and NA.
pareto <- to_pareto(data)
stopifnot(all.equal(pareto[, "d"], 799 / (800 - rank(data[, "d"], na.last = "keep", ties.method = "max"))))
stopifnot(identical(to_data_units(to_frechet(data), data, "frechet"), data))

# New data is matched by name, and a fit survives a file.
fit <- max_pca(as.data.frame(data), 2, threshold = 20)
file <- tempfile()
saveRDS(fit, file)
stopifnot(identical(reconstruct(readRDS(file), data[, 4:1]), reconstruct(fit)))
stopifnot(identical(encode(fit, data[1:2, ]), max_product(pareto[1:2, ], t(fit$encoder))))
stopifnot(identical(reconstruct(max_pca(data, 4)), data))

path <- max_pca_path(data, threshold = 20)
stopifnot(path$suggested_rank == 2, !is.unsorted(rev(summary(path)$loss)))
stopifnot(any(grepl("Worst explained", capture.output(summary(fit)))))
stopifnot(any(grepl("Suggested rank 2", capture.output(path))))
stopifnot(any(grepl("Rank 2 explains", capture.output(fit))))
pdf(file)
plot(fit)
plot(max_pca(data, 1), "encoder")
plot(path)
invisible(dev.off())

# The library's warnings come with their kind, and in R's words.
few <- tryCatch(max_pca(data, 2, exceedances = 5), maxpca_few_exceedances = conditionMessage)
stopifnot(grepl("a lower `threshold` gives more", few, fixed = TRUE))
stuck <- withCallingHandlers(max_pca(cbind(data, e = 1), 2, threshold = 20),
                             maxpca_set_aside = function(w) invokeRestart("muffleWarning"))
stopifnot(identical(stuck$data, data), identical(stuck$decoder, fit$decoder))

# The page shows the fit that it was given.
for (shown in list(fit, path$fits[[3]])) {
  write_report(shown, file)
  stopifnot(any(grepl(sprintf("(loss %.5g)", shown$loss), readLines(file), fixed = TRUE)))
}

stopifnot(fails_with(max_pca(data, 9), "rank must be between 1 and the number of variables (4), got 9"))
stopifnot(fails_with(max_product(-1, 1), "non-negative"))
stopifnot(fails_with(encode(fit, data[, 1:3]), "lack these variables: d"))
stopifnot(fails_with(max_pca(data.frame(x = "a"), 1), "not numeric: x"))

# An interrupt ends a fit that would run for hours.
if (.Platform$OS.type == "unix") {
  system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
  stopifnot(identical(tryCatch(max_pca(data, 2, starts = 1e8), interrupt = function(e) "stopped"), "stopped"))
}
