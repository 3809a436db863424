# Losses, the rarity of events, and design events.

damage_of <- function(damage) {
  if (is.null(damage)) return(NULL)
  if (is.character(damage)) return(path_of(damage))
  columns <- c("variable", "level", "loss")
  if (!all(columns %in% names(damage))) {
    refuse("`damage` must be a file, or a data frame with the columns variable, level and loss")
  }
  as.list(damage)[columns]
}

losses <- function(fit, damage, years = NULL, periods = NULL, interval = NULL, ord = NULL, at = NULL,
                   confidence = NULL, rows_per_year = NULL, seed = NULL, pieces = NULL) {
  found <- ask(fit, "losses", damage = damage_of(damage), years = years, periods = periods, interval = interval,
               ord = if (!is.null(ord)) path_of(ord), at = at, confidence = confidence, rows_per_year = rows_per_year,
               seed = seed, pieces = pieces_of(pieces))
  tables <- c("curve", "variables", "drivers")
  found[tables] <- lapply(found[tables], list2DF)
  structure(found, class = "max_pca_losses")
}

print.max_pca_losses <- function(x, ...) show_parts(x, x$description, x$curve[1:7])

loss_piece <- function(fit, damage, years, out = NULL, of_years = NULL, periods = NULL, keep_events = NULL, at = NULL,
                       rows_per_year = NULL, seed = NULL) {
  found <- ask(fit, "loss_piece", damage = damage_of(damage), years = years, out = if (!is.null(out)) path_of(out),
               of_years = of_years, periods = periods, keep_events = keep_events, at = at,
               rows_per_year = rows_per_year, seed = seed)
  structure(found, class = "max_pca_loss_piece")
}

print.max_pca_loss_piece <- function(x, ...) {
  show_parts(x, sprintf("A piece of losses: %.0f events in the years %d to %d", x$events, x$first_year, x$last_year))
}

pieces_of <- function(pieces) {
  if (is.null(pieces)) return(NULL)
  is_piece <- function(one) inherits(one, "max_pca_loss_piece")
  if (is_piece(pieces)) pieces <- list(pieces)
  lapply(unname(pieces), function(one) if (is_piece(one)) list(stored = one$stored) else list(path = path_of(one)))
}

rarity <- function(fit, data, top = NULL, at = NULL, rows_per_year = NULL) {
  found <- ask(fit, "rarity", data = dataset_of(data), top = top, at = at, rows_per_year = rows_per_year)
  first <- c(found[c("row", if (!is.null(found$time)) "time", "return_period", "driver")],
             list(made_rare_by = vapply(found$made_rare_by, paste, character(1), collapse = "; ")))
  structure(around(first, found$values, fit), notes = found$notes)
}

design_events <- function(fit, all = NULL, sum = NULL, damage = NULL, return_period = NULL, quantile = NULL,
                          above = NULL, at = NULL, rows_per_year = NULL, seed = NULL) {
  found <- ask(fit, "design", all = levels_of(all), sum = levels_of(sum), damage = damage_of(damage),
               return_period = return_period, quantile = quantile, above = above, at = at,
               rows_per_year = rows_per_year, seed = seed)
  structure(around(found[c("driver", "weight")], found$values, fit), level = found$level,
            probability = found$probability, return_period = found$return_period, notes = found$notes)
}
