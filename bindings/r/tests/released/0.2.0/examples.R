# The code of the help pages' examples in version 0.2.0 (commit 401d4bc). It is never edited.

# bootstrap
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
bootstrap(fit, 20)
stability(fit)
compare_baselines(fit)
backtest(fit)
chi(fit)

# encode
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
head(predict(fit, floods))
all.equal(decode(fit, encode(fit)), reconstruct(fit))

# max_pca
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
max_pca_path(floods)
fit <- max_pca(floods, 2, window = 3)
summary(fit)

# maxpca-package
data <- sample_logistic(1000, 3, 0.5, seed = 1)
tryCatch(max_pca(data, 2, exceedances = 5), maxpca_few_exceedances = conditionMessage)

# plot.max_pca
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
plot(fit)
places <- data.frame(name = fit$variables, lat = c(48.6, 48.3, 48.4), lon = c(13.5, 14.3, 10))
plot(fit, "map", stations = places)
plot(max_pca_path(floods, folds = 3))
plot(chi(fit))
plot(return_levels(fit, "Ulm"))

# prepare
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
summers <- prepare(floods, months = 6:8, from = 2005)
head(decluster(summers, 7))

# read_records
file <- tempfile(fileext = ".csv")
writeLines(c("Datum;Ulm;Linz", "13.08.2002;612,5;-999", "14.08.2002;540,0;5810"), file)
read_records(file, na = -999)

# return_levels
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
return_levels(max_pca(floods, 2), "Passau", c(10, 100))

# risk
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
risk(fit, all = list(Passau = "100y", Linz = 2500))
answers <- risks(fit, list(one = question(any = "10y"), two = question(any = "10y", at_least = 2)))
sapply(answers, function(answer) answer$return_period)

# sample_logistic
sample_logistic(3, 4, 0.5)
sample_max_linear(3, rbind(a = c(1, 0), b = c(0, 1), c = c(0.5, 0.5)))
sample_husler_reiss(3, rbind(c(0, 1), c(1, 0)))
sample_measure(3, rbind(c(1, 0), c(0.5, 0.5), c(0, 1)), c(0.5, 1, 0.5))

# simulate.max_pca
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
events <- simulate(fit, years = 100, seed = 1)
head(events)
head(occurrence_table(events))
simulate(fit, 5, given = c(Passau = "100y"))

# to_pareto
data <- cbind(Ulm = c(300, 100, 200))
to_pareto(data)
to_data_units(to_frechet(data), data, "frechet")
max_product(rbind(c(1, 2)), c(3, 4))

# write_model
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
read_model(write_model(fit, tempfile(fileext = ".json")))
write_report(fit, tempfile(fileext = ".html"), list("All three" = question(all = "10y")))
