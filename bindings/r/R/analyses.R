# A fit is a plain list, so that saveRDS and other processes can take it. The library's analysis is
# made from it again when it is needed. The last two are kept, since each learns its joint law once.

recent <- new.env()

cache_key_of <- function(fit) unclass(fit)[c("decoder", "encoder", "options", "data", "context", "stored")]

remember <- function(fit, analysis) {
  others <- Filter(function(entry) !identical(entry$analysis, analysis), recent$entries)
  recent$entries <- c(list(list(key = cache_key_of(fit), analysis = analysis)), utils::head(others, 1))
  fit
}

check_fit <- function(fit) {
  if (!inherits(fit, "max_pca")) refuse("`fit` must be a result of max_pca() or read_model()")
}

# Runs a call of the library on a fit.
ask <- function(.fit, .name, ...) {
  check_fit(.fit)
  key <- cache_key_of(.fit)
  analysis <- Find(function(entry) identical(entry$key, key), recent$entries)$analysis
  if (is.null(analysis)) analysis <- resume(.fit)
  remember(.fit, analysis)
  call_library(.name, analysis = analysis, ...)
}

resume <- function(fit) {
  if (!is.null(fit[["stored"]])) return(call_library("resume", stored = fit$stored))
  if (is.null(fit[["context"]])) fit <- from_first_release(fit)
  call_library("resume", data = c(list(values = fit$data, names = fit$variables), fit$context), options = fit$options,
               fit = unclass(fit)[c("decoder", "encoder", "loss", "explained", "search")])
}

# Version 0.1 kept the values alone. They are screened now, which also gives their warnings.
from_first_release <- function(fit) {
  options <- c(fit$options, list(rank = fit$rank, ranks = if (length(fit[["ranks"]]) > 1) fit$ranks))
  if (is.null(options[["exceedances"]])) options["threshold"] <- list(fit$threshold)
  screened <- data_of(call_library("analyse", data = dataset_of(fit$data), options = options))
  fit[c("options", "data", "context", "search")] <- c(list(options), screened, list(list(status = fit$status)))
  fit
}
