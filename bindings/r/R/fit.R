max_pca <- function(data, rank, ...) {
  max_pca_path(data, as_count(rank, "rank"), ...)$fits[[1]]
}

max_pca_path <- function(data, ranks = NULL, threshold = NULL, exceedances = NULL,
                         norm = c("max", "sum", "euclidean"), solver = c("auto", "slsqp"),
                         starts = NULL, seed = 1, threads = 0) {
  data <- usable_columns(data)
  if (is.null(ranks)) ranks <- seq_len(min(12, ncol(data)))
  if (length(ranks) == 0 || any(diff(ranks) != 1)) stop("ranks must be consecutive, as in 1:12")
  if (!is.null(threshold) && !is.null(exceedances)) stop("give threshold or exceedances, not both")
  options <- list(threshold = threshold, exceedances = as_count(exceedances, "exceedances"),
                  norm = match.arg(norm), solver = match.arg(solver),
                  starts = as_count(starts, "starts"), seed = as_count(seed, "seed", 0),
                  threads = as_count(threads, "threads", 0))
  path <- .Call(C_fit, data, as_count(min(ranks), "rank"), as_count(max(ranks), "rank"), options)
  path$fits <- lapply(path$fits, function(fit) {
    variables <- colnames(data)
    components <- paste0("component_", seq_len(nrow(fit$encoder)))
    dimnames(fit$encoder) <- list(components, variables)
    dimnames(fit$decoder) <- list(variables, components)
    names(fit$error_by_variable) <- names(fit$scales) <- variables
    structure(c(fit, list(rank = length(components), variables = variables, data = data,
                          options = options)), class = "max_pca")
  })
  structure(path, class = "max_pca_path")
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
