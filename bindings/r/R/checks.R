# How far to trust a fit.

bootstrap <- function(fit, replicates = NULL, block_length = NULL, confidence = NULL) {
  found <- ask(fit, "bootstrap", replicates = replicates, block_length = block_length, confidence = confidence)
  for (name in c("encoder_lower", "encoder_upper", "leading_share")) dimnames(found[[name]]) <- dimnames(fit$encoder)
  for (name in c("decoder_lower", "decoder_upper")) dimnames(found[[name]]) <- dimnames(fit$decoder)
  names(found$loss) <- names(found$explained) <- c("lower", "upper")
  structure(found, class = "max_pca_bootstrap")
}

stability <- function(fit, thresholds = NULL) {
  fits <- lapply(ask(fit, "stability", thresholds = thresholds), function(other) {
    for (name in c("encoder", "decoder")) dimnames(other[[name]]) <- dimnames(fit[[name]])
    other
  })
  table <- figures_of(fits, c("threshold", "exceedances", "loss", "explained"))
  table$least_similarity <- vapply(fits, function(other) min(other$similarity), numeric(1))
  structure(list(table = table, fits = fits), class = "max_pca_stability")
}

compare_baselines <- function(fit) {
  found <- ask(fit, "compare")
  for (method in setdiff(names(found), "errors")) rownames(found[[method]]$components) <- fit$variables
  found$errors <- list2DF(found$errors)
  structure(found, class = "max_pca_comparison")
}

backtest <- function(fit) {
  found <- ask(fit, "backtest")
  found[c("scores", "kinds")] <- lapply(found[c("scores", "kinds")], list2DF)
  structure(found, class = "max_pca_backtest")
}

rolling_backtest <- function(fit, sum, quantile = NULL, history = NULL, refit = NULL) {
  found <- ask(fit, "rolling_backtest", sum = levels_of(sum), quantile = quantile, history = history, refit = refit)
  found[c("scores", "forecasts")] <- lapply(found[c("scores", "forecasts")], list2DF)
  structure(found, class = "max_pca_rolling")
}

chi <- function(fit, variables = NULL, level = NULL, rows_per_year = NULL) {
  found <- ask(fit, "chi", variables = variables, level = levels_of(level), rows_per_year = rows_per_year)
  for (name in setdiff(names(found), c("variables", "notes"))) {
    dimnames(found[[name]]) <- list(found$variables, found$variables)
  }
  structure(found, class = "max_pca_chi")
}

# A data frame with a row for each of some lists, and a column for each of the figures `names`.
figures_of <- function(lists, names) {
  list2DF(sapply(names, function(name) vapply(lists, `[[`, numeric(1), name), simplify = FALSE))
}
