# The code of the vignette in version 0.2.0 (commit 401d4bc). It is never edited.
library(maxpca)
shares <- rbind(North = c(1, 0), South = c(0, 1), Mill = c(0.8, 0.2),
                Bridge = c(0.5, 0.5), Town = c(0.3, 0.7))
days <- seq(as.Date("1991-01-01"), as.Date("2020-12-31"), by = "day")
set.seed(1)
flows <- 100 * sample_max_linear(length(days), shares, beta = 0.7)^0.2
floods <- data.frame(date = days, flows * exp(rnorm(length(flows), sd = 0.02)))
head(floods, 3)

path <- max_pca_path(floods, window = 3)
plot(path)
path$suggested_rank

fit <- max_pca(floods, 2, window = 3)
summary(fit)
bootstrap(fit, 50)

risk(fit, all = list(Bridge = "50y", Town = 650))
plot(return_levels(fit, "Town"))

head(simulate(fit, years = 1000), 3)
write_model(fit, file.path(tempdir(), "model.json"))
write_report(fit, file.path(tempdir(), "floods.html"))
