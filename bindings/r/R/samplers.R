# Samples from known max-stable laws, with Frechet margins.

sample_law <- function(nsim, seed, ...) call_library("sample", rows = nsim, seed = seed_or_drawn(seed), ...)

sample_logistic <- function(nsim, dimension, beta, seed = NULL) {
  sample_law(nsim, seed, dimension = dimension, beta = beta)
}

sample_max_linear <- function(nsim, coefficients, beta = NULL, seed = NULL) {
  coefficients <- as_table(coefficients)
  with_names(sample_law(nsim, seed, coefficients = coefficients, beta = beta), NULL, rownames(coefficients))
}

sample_husler_reiss <- function(nsim, variogram, seed = NULL) {
  with_names(sample_law(nsim, seed, variogram = as_table(variogram)), NULL, colnames(variogram))
}

sample_measure <- function(nsim, atoms, weights = NULL, seed = NULL) {
  with_names(sample_law(nsim, seed, atoms = as_table(atoms), weights = weights), NULL, colnames(atoms))
}
