# The manual's table for users of maxstablePCA, against that package's definitions.
source("helpers.inc")
n <- nrow(values)
counts <- apply(values, 2, rank, ties.method = "max")
x <- n / (n + 1 - counts)
z <- -1 / log(counts / (n + 1))
stopifnot(all.equal(to_pareto(values), x), all.equal(to_frechet(values), z))

times <- function(rows, matrix) sapply(seq_len(nrow(matrix)), function(k) apply(t(rows) * matrix[k, ], 2, max))
fit <- max_pca(values, 2, threshold = 60, norm = "sum")
rebuilt <- times(times(x, fit$encoder), fit$decoder)
stopifnot(all.equal(unname(encode(fit, values)), times(x, fit$encoder)))
stopifnot(all.equal(unname(reconstruct(fit, values, "pareto")), rebuilt))
extreme <- rowSums(x) > 60
stopifnot(all.equal(fit$loss, sum((abs(rebuilt - x) / rowSums(x))[extreme, ]) * 60 / n))

# Its way back to data units is not ours.
stopifnot(identical(to_data_units(to_frechet(values), values, "frechet"), values))
stopifnot(max(stats::quantile(values[, 1], exp(-1 / z[, 1]))) < max(values[, 1]))
