max_product <- function(left, right) {
  left <- as_table(left)
  right <- as_table(right)
  as_result(.Call(C_multiply, left, right), rownames(left), colnames(right))
}

standardize <- function(data, scale) {
  data <- as_table(data)
  as_result(.Call(C_standardize, data, scale), rownames(data), colnames(data))
}

to_pareto <- function(data) standardize(data, "pareto")

to_frechet <- function(data) standardize(data, "frechet")

to_data_units <- function(standard, data, scale = c("pareto", "frechet")) {
  data <- as_table(data)
  standard <- columns_of(standard, colnames(data))
  as_result(.Call(C_unstandardize, standard, data, match.arg(scale)), rownames(standard),
            colnames(data))
}
