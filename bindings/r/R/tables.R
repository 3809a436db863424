# Matrices, data frames and time series: how each goes into the library, and comes back as its kind.

is_numbers <- function(column) is.numeric(column) || all(is.na(column))

# A matrix of doubles, from a matrix, a data frame or a vector.
as_table <- function(data) {
  if (inherits(data, "zoo")) data <- zoo::coredata(data)
  if (is.character(data) && length(data) == 1) refuse("a file must be read first, with read_records()")
  if (length(dim(data)) > 2) refuse("the data must have two dimensions, with a column for each variable")
  if (is.data.frame(data)) {
    usable <- vapply(data, is_numbers, logical(1))
    if (!all(usable)) refuse("these columns are not numeric: ", toString(names(data)[!usable]))
    # One column of another type would make as.matrix round all others, or misread their bits.
    other <- vapply(data, function(column) is.object(column) || is.character(column), logical(1))
    data[other] <- lapply(data[other], function(column) structure(as.double(column), dim = dim(column)))
  }
  data <- as.matrix(data)
  if (!is_numbers(data)) refuse("the data must be numeric")
  if (stats::is.ts(data)) data <- array(data, dim(data), dimnames(data))
  storage.mode(data) <- "double"
  data
}

# The place of a frame's column of ensemble members, or none. It keeps apart rows of one time, or divides them into runs.
member_column <- function(data) {
  known <- c("member", "member_id", "ensemble_member", "realization", "realisation")
  place <- if (is.data.frame(data)) utils::head(which(tolower(names(data)) %in% known), 1)
  if (length(place) == 0) return(integer())
  read <- attr(data, "maxpca")
  if (!is.null(read)) return(place[!is.null(read$context[["members"]])])
  members <- data[[place]]
  if (is.numeric(members) && any(members %% 1 != 0, na.rm = TRUE)) return(integer())
  dates <- Position(holds_times, data)
  count <- length(unique(members))
  in_runs <- length(rle(as.character(members))$lengths) == count
  place[2 * count <= nrow(data) && (in_runs || (!is.na(dates) && anyDuplicated(data[[dates]]) > 0))]
}

members_in <- function(data) {
  place <- member_column(data)
  if (length(place) == 0) return(list())
  if (anyNA(data[[place]])) refuse("row ", which(is.na(data[[place]]))[1], " has no member; drop it, or give it one")
  list(members = as.character(data[[place]]))
}

# The columns of a frame that describe its rows: its dates, its members, and the labels that read_records found.
describing_columns <- function(data) {
  if (!is.data.frame(data)) return(integer())
  dates <- Position(holds_times, data, nomatch = 0)
  labels <- which(names(data) %in% attr(data, "maxpca")$labels)
  union(dates[dates > 0], c(labels, member_column(data)))
}

values_of <- function(data) {
  describing <- describing_columns(data)
  if (length(describing) > 0) data[describing] <- NULL
  as_table(data)
}

# The values of a table, each column with a name, and all else that the library knows a dataset by.
dataset_of <- function(data) {
  values <- values_of(data)
  if (is.null(colnames(values))) colnames(values) <- sprintf("V%d", seq_len(ncol(values)))
  if (anyDuplicated(colnames(values))) {
    refuse("the columns' names must differ, but ", colnames(values)[anyDuplicated(colnames(values))], " is repeated")
  }
  read <- attr(data, "maxpca")
  is_as_read <- length(read$describing) > 0 && identical(as.list(data)[names(read$describing)], read$describing)
  context <- if (is_as_read) read$context else c(times_in(data), members_in(data), list(may_hold_labels = is.null(read)))
  for (name in c("stations", "notes", "peak_lists")) context[name] <- list(read$context[[name]])
  if (!is.null(rownames(values))) {
    context$labels <- c(context[["labels"]], list(list(name = ".row", kind = "text", cells = rownames(values))))
  }
  c(list(values = values, names = colnames(values)), context)
}

# The library's dataset as a matrix with names, and what is left of it.
split_dataset <- function(dataset) {
  is_row_names <- vapply(dataset$labels, function(label) label$name == ".row", logical(1))
  values <- dataset$values
  dimnames(values) <- list(if (any(is_row_names)) dataset$labels[is_row_names][[1]]$cells, dataset$names)
  dataset$labels <- dataset$labels[!is_row_names]
  list(values = values, context = dataset[setdiff(names(dataset), c("values", "names", "rows"))])
}

# A data frame of the times, the labels and some values. It remembers what its columns cannot hold.
frame_of <- function(values, context) {
  describing <- time_column(context)
  for (label in context$labels) {
    if (is.null(context$seconds) || !label$kind %in% c("date", "year")) {
      describing <- c(describing, stats::setNames(list(label$cells), if (nzchar(label$name)) label$name else "label"))
    }
  }
  names(describing) <- utils::tail(make.unique(c(colnames(values), names(describing))), length(describing))
  frame <- list2DF(c(describing, as.data.frame(values, optional = TRUE)), nrow(values))
  structure(frame, maxpca = list(describing = describing, labels = names(describing), context = context))
}

# New values for some `rows` of a table, as a table of its kind.
like <- function(data, values, rows = seq_len(NROW(data))) {
  if (inherits(data, "xts")) return(xts::xts(values, zoo::index(data)[rows]))
  if (inherits(data, "zoo")) return(zoo::zoo(values, zoo::index(data)[rows]))
  if (stats::is.ts(data) && all(diff(rows) == 1)) {
    return(stats::ts(values, stats::time(data)[rows[1]], frequency = stats::frequency(data)))
  }
  if (!is.data.frame(data)) return(values)
  frame <- data[rows, describing_columns(data), drop = FALSE]
  frame[colnames(values)] <- as.data.frame(values)
  if (.row_names_info(data) < 0) rownames(frame) <- NULL
  structure(frame, maxpca = attr(data, "maxpca"))
}

# The columns `wanted` of new data, by name where it has names.
columns_of <- function(data, wanted) {
  if (is.null(dim(data)) && length(wanted) > 1) data <- t(data)
  if (is.null(colnames(data)) || is.null(wanted)) return(values_of(data))
  given <- as_utf8(colnames(data))
  wanted <- as_utf8(wanted)
  if (!all(wanted %in% given)) refuse("the data lack these variables: ", toString(setdiff(wanted, given)))
  repeated <- intersect(wanted, given[duplicated(given)])
  if (length(repeated) > 0) refuse("the data have these variables twice: ", toString(repeated))
  as_table((if (is.data.frame(data)) as.data.frame(data) else data)[, match(wanted, given), drop = FALSE])
}

with_names <- function(values, rows, columns) {
  if (!is.null(rows) || !is.null(columns)) dimnames(values) <- list(rows, columns)
  values
}

# From a path, or from a data frame with the columns name, lat, lon and downstream.
stations_of <- function(stations) {
  if (is.null(stations)) return(NULL)
  if (is.character(stations)) return(path_of(stations))
  others <- c(station = "name", latitude = "lat", longitude = "lon")
  for (other in names(others)) if (is.null(stations[[others[other]]])) stations[[others[other]]] <- stations[[other]]
  if (!all(c("name", "lat", "lon") %in% names(stations))) {
    refuse("`stations` must be a file, or a data frame with the columns name, lat and lon")
  }
  as_names <- function(cells) if (is.numeric(cells)) ifelse(is.na(cells), "", sprintf("%.15g", cells)) else cells
  list(name = as_names(stations[["name"]]), lat = stations[["lat"]], lon = stations[["lon"]],
       downstream = if (!all(is.na(stations[["downstream"]]))) as_names(stations[["downstream"]]))
}
