library(maxpca)
options(warn = 2)

fails_with <- function(call, text) grepl(text, tryCatch({ call; "" }, maxpca_error = conditionMessage), fixed = TRUE)

rivers <- rbind(Passau = c(1, 0), Regensburg = c(0.7, 0.3), Ulm = c(0, 1), Linz = c(0.6, 0.4))
set.seed(1)
values <- 500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2 * exp(rnorm(4 * 3650, sd = 0.01))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649, round(values, 3))
values <- as.matrix(floods[-1])
fit <- max_pca(floods, 2)
file <- tempfile(fileext = ".csv")
write.csv(floods, file, row.names = FALSE)
