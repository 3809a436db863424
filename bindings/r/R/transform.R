# The standard scales, and the max-times product.

max_product <- function(left, right) {
  left <- as_table(left)
  right <- as_table(right)
  with_names(call_library("max_product", left = left, right = right), rownames(left), colnames(right))
}

standardize <- function(data, scale) {
  data <- values_of(data)
  with_names(call_library("standardize", values = data, scale = scale), rownames(data), colnames(data))
}

to_pareto <- function(data) standardize(data, "pareto")

to_frechet <- function(data) standardize(data, "frechet")

to_data_units <- function(standard, data, scale = c("pareto", "frechet")) {
  data <- values_of(data)
  standard <- columns_of(standard, colnames(data))
  with_names(call_library("unstandardize", standard = standard, values = data, scale = match.arg(scale)),
             rownames(standard), colnames(data))
}
