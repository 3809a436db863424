max_pca <- function(data, rank = NULL, threshold = NULL, exceedances = NULL, norm = NULL, solver = NULL,
                    starts = NULL, seed = NULL, threads = NULL, window = NULL, side = NULL,
                    rows_per_year = NULL, missing = NULL, tail_level = NULL, codes = NULL, hops = NULL,
                    low = NULL, lone_tails = NULL, known_levels = NULL, seasons = NULL, covariate = NULL,
                    effect = NULL, volatility = NULL, anomalies = NULL, wet_years = NULL) {
  options <- options_of(mget(setdiff(names(formals(max_pca)), "data")))
  analysis <- call_library("analyse", data = dataset_of(data), options = options)
  remember(fit_of(analysis, options, data_of(analysis)), analysis)
}

max_pca_path <- function(data, ranks = NULL, threshold = NULL, exceedances = NULL, norm = NULL, solver = NULL,
                         starts = NULL, seed = NULL, threads = NULL, window = NULL, side = NULL,
                         rows_per_year = NULL, missing = NULL, tail_level = NULL, codes = NULL, hops = NULL,
                         folds = NULL, low = NULL, lone_tails = NULL, known_levels = NULL, seasons = NULL,
                         covariate = NULL, effect = NULL, volatility = NULL, anomalies = NULL, wet_years = NULL) {
  options <- options_of(mget(setdiff(names(formals(max_pca_path)), c("data", "folds"))))
  analysis <- call_library("analyse", data = dataset_of(data), options = options)
  path <- call_library("path", analysis = analysis, folds = folds)
  fits <- lapply(path$analyses, fit_of, options, data_of(analysis))
  ranks <- vapply(fits, function(fit) fit$rank, integer(1))
  fits <- lapply(fits, function(fit) {
    fit$options[c("rank", "ranks")] <- list(fit$rank, ranks)
    replace(fit, "ranks", list(ranks))
  })
  suggested <- if (is.null(path$suggested_rank)) NA_integer_ else path$suggested_rank
  structure(list(fits = fits, reason = path$reason, suggested_rank = suggested, held_out = path$held_out,
                 set_aside = fits[[1]]$set_aside, notes = fits[[1]]$notes), class = "max_pca_path")
}

write_model <- function(fit, file) {
  ask(fit, "save", path = path_of(file))
  invisible(file)
}

read_model <- function(file) stored_fit(call_library("load", path = path_of(file)))

update_volatility <- function(fit, data) stored_fit(ask(fit, "update", data = dataset_of(data)))

stored_fit <- function(analysis) remember(fit_of(analysis, list(), call_library("state", analysis = analysis)), analysis)

options_of <- function(given) {
  choices <- list(norm = c("max", "sum", "euclidean"), solver = c("auto", "slsqp"), side = c("upper", "lower"))
  given[names(choices)] <- Map(completed, given[names(choices)], choices)
  given["window"] <- list(window_of(given$window))
  given["covariate"] <- list(covariate_of(given$covariate))
  given["known_levels"] <- list(known_levels_of(given$known_levels))
  given
}

# A file is read at once, so that a fit keeps its levels.
known_levels_of <- function(known) {
  if (is.null(known)) return(NULL)
  if (is.character(known)) return(call_library("read_known_levels", path = path_of(known)))
  columns <- c("variable", "return_period", "level")
  if (!all(columns %in% names(known))) {
    refuse("`known_levels` must be a file, or a data frame with the columns variable, return_period and level")
  }
  as.list(known)[columns]
}

covariate_of <- function(covariate) {
  if (is.null(covariate) || identical(covariate, "time")) return(covariate)
  if (is.character(covariate)) return(call_library("read_covariate", path = path_of(covariate)))
  if (is.numeric(covariate) && !is.null(names(covariate))) covariate <- list(time = names(covariate), covariate = covariate)
  if (!is.list(covariate) || length(covariate) != 2 || !is.numeric(covariate[[2]])) {
    refuse("`covariate` must be \"time\", a file, or a data frame of years or dates and their values")
  }
  list(name = c(names(covariate)[2], "covariate")[1], times = substr(as.character(covariate[[1]]), 1, 10),
       values = as.double(covariate[[2]]))
}

data_of <- function(analysis) {
  stats::setNames(split_dataset(call_library("state", analysis = analysis)$data), c("data", "context"))
}

fit_of <- function(analysis, options, source) {
  fit <- call_library("summary", analysis = analysis)
  components <- paste0("component_", seq_len(fit$rank))
  dimnames(fit$encoder) <- list(components, fit$variables)
  dimnames(fit$decoder) <- list(fit$variables, components)
  if (!is.null(fit$effects)) fit$effects <- list2DF(fit$effects)
  for (name in c("error_by_variable", "explained_by_variable", "scales")) names(fit[[name]]) <- fit$variables
  structure(c(fit, source, list(status = fit$search$status, options = options, ranks = fit$rank)), class = "max_pca")
}
