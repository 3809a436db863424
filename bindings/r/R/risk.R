# How likely joint extremes are, new events, and the report.

question <- function(all = NULL, any = NULL, at_least = NULL, sum = NULL, above = NULL, quantile = NULL,
                     below = NULL, given = NULL, weights = NULL, within_year = NULL, life = NULL) {
  structure(list(all = levels_of(all), any = levels_of(any), at_least = at_least, sum = levels_of(sum), above = above,
                 quantile = quantile, below = levels_of(below), given = levels_of(given), weights = levels_of(weights),
                 within_year = within_year, life = life), class = "max_pca_question")
}

# The compiled part reads names from a list alone.
levels_of <- function(levels) if (is.null(names(levels))) levels else as.list(levels)

questions_of <- function(questions) {
  if (inherits(questions, "max_pca_question")) return(list(questions))
  if (!all(vapply(questions, inherits, logical(1), "max_pca_question"))) {
    refuse("`questions` must be a list of results of question()")
  }
  questions
}

risk <- function(fit, ..., confidence = NULL, rows_per_year = NULL, seed = NULL, at = NULL, versus = NULL,
                 months = NULL, interval = NULL) {
  asked <- if (...length() == 1 && inherits(..1, "max_pca_question")) ..1 else question(...)
  risks(fit, asked, confidence, rows_per_year, seed, at, versus, months, interval)[[1]]
}

risks <- function(fit, questions, confidence = NULL, rows_per_year = NULL, seed = NULL, at = NULL, versus = NULL,
                  months = NULL, interval = NULL) {
  questions <- questions_of(questions)
  answers <- ask(fit, "risk", questions = unname(questions), confidence = confidence, rows_per_year = rows_per_year,
                 seed = seed, at = at, versus = versus, months = months, interval = interval)
  lapply(stats::setNames(answers, names(questions)), function(answer) {
    tables <- c("drivers", "levels", "contributions")
    answer[tables] <- lapply(answer[tables], list2DF)
    structure(answer, class = "max_pca_risk")
  })
}

return_levels <- function(fit, variable, years = NULL, confidence = NULL, rows_per_year = NULL, at = NULL, months = NULL) {
  found <- ask(fit, "return_levels", variable = variable, years = years, confidence = confidence,
               rows_per_year = rows_per_year, at = at, months = months)
  found[c("levels", "record")] <- lapply(found[c("levels", "record")], list2DF)
  structure(found, class = "max_pca_levels")
}

level_table <- function(fit, years = NULL, confidence = NULL, rows_per_year = NULL, at = NULL, months = NULL) {
  found <- ask(fit, "level_table", years = years, confidence = confidence, rows_per_year = rows_per_year, at = at,
               months = months)
  rows <- list(variable = rep(fit$variables, each = length(found$return_period)),
               return_period = rep(found$return_period, length(fit$variables)))
  structure(list2DF(c(rows, lapply(found[c("level", "low", "high")], as.vector))), notes = found$notes)
}

simulate.max_pca <- function(object, nsim = NULL, seed = NULL, years = NULL, above = NULL, given = NULL,
                             rows_per_year = NULL, block_years = NULL, at = NULL, draws = NULL, ...) {
  refuse_more(...)
  if (is.null(seed) && (length(years) > 1 || is.character(years))) {
    refuse("a piece of a catalogue needs a `seed`, the same as the other pieces have")
  }
  seed <- seed_or_drawn(seed)
  drawn <- ask(object, "simulate", rows = nsim, years = years, above = levels_of(above), given = levels_of(given),
               rows_per_year = rows_per_year, block_years = block_years, at = at, draws = draws, seed = seed)
  first <- drawn[c("event_id", if (!is.null(years)) c("year", "month", "day"))]
  last <- if (length(drawn$driver) > 0 || !is.null(years)) drawn["driver"]
  structure(around(first, drawn$values, object, last), seed = seed, notes = drawn$notes)
}

# A frame of a fit's variables between other columns. A variable keeps its name, and a column of ours gives way.
around <- function(first, values, fit, last = NULL) {
  values <- as.data.frame(with_names(values, NULL, fit$variables), optional = TRUE)
  aside <- function(own) stats::setNames(own, paste0(names(own), ifelse(names(own) %in% names(values), "_", "")))
  list2DF(c(aside(first), values, if (!is.null(last)) aside(last)))
}

occurrence_table <- function(events) {
  own <- function(name) if (paste0(name, "_") %in% names(events)) events[[paste0(name, "_")]] else events[[name]]
  if (is.null(own("year"))) refuse("only a catalogue has dates; simulate with `years`")
  if (any(own("event_id") > .Machine$integer.max)) {
    refuse("an occurrence table holds ids up to ", .Machine$integer.max, ", but this piece has larger ones; ",
           "draw so long a catalogue at once")
  }
  data.frame(event_id = own("event_id"), period_no = own("year"), occ_year = own("year"), occ_month = own("month"),
             occ_day = own("day"))
}

write_report <- function(fit, file, questions = list(), stations = NULL, folds = NULL, damage = NULL) {
  questions <- questions_of(questions)
  ask(fit, "report", path = path_of(file), questions = unname(questions), titles = names(questions),
      stations = stations_of(stations), folds = folds, damage = damage_of(damage))
  invisible(file)
}
