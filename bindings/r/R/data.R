# From files and series to the events that a fit takes.

read_records <- function(files, variable = NULL, columns = NULL, exclude = NULL, labels = NULL, na = NULL,
                         long_form = NULL, separator = NULL, decimal = NULL, encoding = NULL, header = NULL,
                         units_row = NULL, date_order = NULL, skip = NULL, skip_footer = NULL,
                         months = NULL, from = NULL, to = NULL, returns = FALSE, join = NULL,
                         utc_midnights = NULL, peak_lists = NULL, members = NULL) {
  if (is.numeric(members)) members <- as.character(members)
  options <- mget(setdiff(names(formals(read_records)), "files"))
  read <- split_dataset(call_library("read", paths = lapply(unname(files), path_of), options = options))
  frame_of(read$values, read$context)
}

prepare <- function(data, months = NULL, from = NULL, to = NULL, returns = FALSE, na = NULL, peak_lists = NULL) {
  changed(data, "prepare", months = months, from = from, to = to, returns = returns, na = na, peak_lists = peak_lists)
}

decluster <- function(data, window, side = NULL, low = NULL) {
  changed(data, "decluster", window = window_of(window), side = completed(side, c("upper", "lower")), low = low)
}

# The table that a call makes of some of its rows.
changed <- function(.data, .name, ...) {
  dataset <- call_library(.name, data = dataset_of(.data), ...)
  parts <- split_dataset(dataset)
  result <- like(.data, parts$values, dataset$rows)
  if (!is.data.frame(result)) return(result)
  describing <- as.list(result)[seq_along(describing_columns(.data))]
  structure(result, maxpca = list(describing = describing, labels = names(describing), context = parts$context))
}
