source("helpers.inc")

# The table has each variable's own curve.
table <- level_table(fit, c(10, 100))
stopifnot(identical(names(table), c("variable", "return_period", "level", "low", "high")), nrow(table) == 8)
stopifnot(identical(table$level[table$variable == "Ulm"], return_levels(fit, "Ulm", c(10, 100))$levels$level))

# Known levels come from a frame or a file.
official <- data.frame(variable = "Ulm", return_period = c(100, Inf), level = c(4000, 9000))
write.csv(official, file, row.names = FALSE)
for (known in list(official, file)) {
  levels <- suppressWarnings(return_levels(max_pca(floods, 2, known_levels = known), "Ulm", c(100, 1e9)))$levels$level
  stopifnot(all.equal(levels[1], 4000), levels[2] <= 9000)
}
stopifnot(fails_with(max_pca(floods, 2, known_levels = list(Ulm = 4000)), "variable, return_period and level"))

# A low variable mirrors a high one.
turned <- transform(floods, Ulm = -Ulm)
low <- max_pca(turned, 2, low = "Ulm")
stopifnot(identical(risk(low, all = c(Ulm = -2000))$probability, risk(fit, all = c(Ulm = 2000))$probability))
stopifnot(identical(decluster(turned, 3, low = "Ulm")$Ulm, -decluster(floods, 3)$Ulm))

# A lone tail ignores the other variables, and each block of years has tails of its own.
lone <- function(data) level_table(max_pca(data, 1, lone_tails = TRUE), 100)$level[1]
stopifnot(identical(lone(floods), lone(floods[1:3])))
largest <- function(...) max(suppressWarnings(simulate(fit, years = 30, seed = 1, ...))$Ulm)
stopifnot(largest(block_years = 10) != largest())
