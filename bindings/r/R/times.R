# R's dates and times as the library's, and back.

holds_times <- function(column) {
  if (inherits(column, c("Date", "POSIXt", "yearmon", "yearqtr"))) return(TRUE)
  if (!is.character(column) && !is.factor(column)) return(FALSE)
  first <- utils::head(column[!is.na(column)], 1)
  length(first) == 1 && call_library("is_date", text = first)
}

# The fields of a dataset that give its times; none if the table has none.
times_in <- function(data) {
  if (inherits(data, "zoo") && holds_times(zoo::index(data))) return(times_of(zoo::index(data), "index"))
  place <- if (is.data.frame(data)) Position(holds_times, data) else NA
  if (is.na(place)) list() else times_of(data[[place]], names(data)[place])
}

times_of <- function(times, name) {
  if (anyNA(times)) refuse("row ", which(is.na(times))[1], " has no time; drop it, or give it one")
  if (inherits(times, c("yearmon", "yearqtr"))) times <- zoo::as.Date(times)
  if (inherits(times, "Date")) return(list(seconds = 86400 * floor(as.double(times))))
  if (!inherits(times, "POSIXt")) return(list(written = list(name = name, cells = times)))
  clock <- as.POSIXlt(times)
  local <- 86400 * as.double(as.Date(clock)) + 3600 * clock$hour + 60 * clock$min + floor(clock$sec)
  list(seconds = local, offsets = local - floor(as.double(as.POSIXct(times))))
}

# A list of one column, or of none. R has no class for a climate model's calendar, so that is text.
time_column <- function(context) {
  seconds <- context$seconds
  if (is.null(seconds)) return(list())
  if (!is.null(context$iso)) return(list(date = context$iso))
  if (all(seconds %% 86400 == 0)) list(date = .Date(seconds / 86400)) else list(time = .POSIXct(as.double(seconds), "UTC"))
}
