# A numeric matrix of doubles, from a matrix, a data frame or a vector.
as_table <- function(data) {
  if (is.data.frame(data)) {
    usable <- vapply(data, function(column) is.numeric(column) || all(is.na(column)), logical(1))
    if (!all(usable)) {
      stop("these columns are not numeric: ", toString(names(data)[!usable]), call. = FALSE)
    }
  }
  data <- as.matrix(data)
  if (!is.numeric(data) && !all(is.na(data))) stop("the data must be numeric", call. = FALSE)
  storage.mode(data) <- "double"
  data
}

as_count <- function(value, name, least = 1) {
  if (is.null(value)) return(NULL)
  whole <- is.numeric(value) && length(value) == 1 && is.finite(value) && value == round(value)
  if (!whole || value < least || value > .Machine$integer.max) {
    stop(name, " must be a whole number, at least ", least, call. = FALSE)
  }
  as.integer(value)
}

# A table in which each column has a name of its own.
named_table <- function(data) {
  data <- as_table(data)
  if (is.null(colnames(data))) colnames(data) <- paste0("V", seq_len(ncol(data)))
  if (anyDuplicated(colnames(data))) stop("the columns' names must differ", call. = FALSE)
  data
}

# Signals the library's warnings. Each has a class such as maxpca_few_exceedances.
signal_notes <- function(notes) {
  for (note in Filter(function(note) note$is_warning, notes)) {
    warning(warningCondition(note$text, class = paste0("maxpca_", note$kind)))
  }
}

# The columns `wanted` of new data, by name where it has names.
columns_of <- function(data, wanted) {
  if (is.null(dim(data)) && length(wanted) > 1) data <- t(data)
  if (is.null(colnames(data)) || is.null(wanted)) return(as_table(data))
  absent <- setdiff(wanted, colnames(data))
  if (length(absent) > 0) stop("the data lack these variables: ", toString(absent), call. = FALSE)
  as_table(data[, wanted, drop = FALSE])
}

# A result from C++, with its names, and with NA for a gap.
as_result <- function(values, rows, columns) {
  values[is.nan(values)] <- NA
  if (!is.null(rows) || !is.null(columns)) dimnames(values) <- list(rows, columns)
  values
}
