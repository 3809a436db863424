max_pca <- function(data, rank, ...) {
  max_pca_path(data, as_count(rank, "rank"), ...)$fits[[1]]
}

max_pca_path <- function(data, ranks = NULL, threshold = NULL, exceedances = NULL,
                         norm = c("max", "sum", "euclidean"), solver = c("auto", "slsqp"),
                         starts = NULL, seed = 1, threads = 0) {
  data <- named_table(data)
  if (!is.null(ranks)) {
    if (length(ranks) == 0 || any(diff(ranks) != 1)) stop("ranks must be consecutive, as in 1:12")
    ranks <- vapply(ranks, as_count, integer(1), "rank")
  }
  if (!is.null(threshold) && !is.null(exceedances)) stop("give threshold or exceedances, not both")
  options <- list(threshold = threshold, exceedances = as_count(exceedances, "exceedances"),
                  norm = if (!missing(norm)) match.arg(norm), solver = match.arg(solver),
                  starts = as_count(starts, "starts"), seed = as_count(seed, "seed", 0),
                  threads = as_count(threads, "threads", 0))
  path <- .Call(C_fit, data, ranks, options)
  signal_notes(path$notes)
  data <- data[, !colnames(data) %in% path$set_aside, drop = FALSE]
  ranks <- vapply(path$fits, function(fit) nrow(fit$encoder), integer(1))
  path$fits <- lapply(path$fits, function(fit) {
    variables <- colnames(data)
    components <- paste0("component_", seq_len(nrow(fit$encoder)))
    dimnames(fit$encoder) <- list(components, variables)
    dimnames(fit$decoder) <- list(variables, components)
    names(fit$error_by_variable) <- names(fit$scales) <- variables
    structure(c(fit, list(rank = length(components), variables = variables, data = data,
                          options = options, ranks = ranks)), class = "max_pca")
  })
  structure(path, class = "max_pca_path")
}

write_report <- function(fit, file) {
  stopifnot(inherits(fit, "max_pca"), is.character(file), length(file) == 1)
  fit$ranks <- if (is.null(fit[["ranks"]])) fit$rank else fit$ranks  # A saved fit may lack them.
  signal_notes(.Call(C_write_report, fit, path.expand(file)))
  invisible(file)
}

encode <- function(fit, data = fit$data, scale = c("pareto", "frechet")) {
  stopifnot(inherits(fit, "max_pca"))
  data <- columns_of(data, fit$variables)
  as_result(.Call(C_encode, fit, data, match.arg(scale)), rownames(data), rownames(fit$encoder))
}

reconstruct <- function(fit, data = fit$data, scale = c("data", "pareto", "frechet")) {
  stopifnot(inherits(fit, "max_pca"))
  data <- columns_of(data, fit$variables)
  as_result(.Call(C_reconstruct, fit, data, match.arg(scale)), rownames(data), fit$variables)
}
