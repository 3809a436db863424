# From rows to codes, and back.

encode <- function(fit, data = fit$data, scale = c("pareto", "frechet", "data")) {
  applied(fit, "encode", data, fit$variables, rownames(fit$encoder), match.arg(scale))
}

decode <- function(fit, codes, scale = c("pareto", "frechet", "data")) {
  applied(fit, "decode", codes, rownames(fit$encoder), fit$variables, match.arg(scale))
}

reconstruct <- function(fit, data = fit$data, scale = c("data", "pareto", "frechet")) {
  applied(fit, "reconstruct", data, fit$variables, fit$variables, match.arg(scale))
}

predict.max_pca <- function(object, newdata = NULL, type = c("codes", "reconstruction"), scale = NULL, ...) {
  refuse_more(...)
  method <- if (match.arg(type) == "codes") encode else reconstruct
  if (!is.null(newdata)) return(like(newdata, method(object, newdata, scale)))
  values <- method(object, scale = scale)
  if (is.null(object[["context"]]$seconds)) values else frame_of(values, object$context)
}

# The matrix with the columns `to` that a call makes of the columns `from` of a table.
applied <- function(fit, name, data, from, to, scale) {
  check_fit(fit)
  if (is.null(data)) refuse("a model from a file holds no data, so they must be given")
  values <- columns_of(data, from)
  if (ncol(values) != length(from)) refuse("the data must have ", length(from), " columns, got ", ncol(values))
  rows <- list(values = values, names = from)
  if (isTRUE(fit[["anomalies"]]) && name != "decode") {
    dated <- if (identical(data, fit$data)) fit$context else dataset_of(data)
    rows <- c(rows, dated[setdiff(names(dated), c(names(rows), "stations"))])
  }
  with_names(ask(fit, name, data = rows, scale = scale), rownames(values), to)
}

# A method must take `...`, but a misspelt argument must not vanish there.
refuse_more <- function(...) {
  if (...length() > 0) refuse("there is no argument `", c(...names(), "in that place")[1], "`")
}
