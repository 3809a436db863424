source("helpers.inc")

# A covariate shifts the levels by its effect.
years <- 1961:2020
heat <- data.frame(date = as.Date(paste0(years, "-07-01")), a = 0.05 * seq_along(years) + rnorm(60),
                   b = 0.05 * seq_along(years) + rnorm(60))
warming <- data.frame(year = 1950:2030, warming = (1950:2030 - 1950) / 50)
fit <- suppressWarnings(max_pca(heat, 1, covariate = warming))
stopifnot(abs(mean(fit$effects$slope) - 2.5) < 0.7)
level <- function(at) suppressWarnings(level_table(fit, 10, at = at))$level
stopifnot(all.equal(level(2020) - level(0.4), fit$effects$slope))
answer <- suppressWarnings(risk(fit, all = c(a = 2), at = 2020, versus = 1970))
stopifnot(answer$probability_ratio > 1, all.equal(answer$levels$change, fit$effects$slope[1]))
stopifnot(fails_with(max_pca(heat, 1, covariate = warming[1:30, ]), "no value for 1980"))

# An update passes over the rows that the fit has seen.
returns <- data.frame(date = as.Date("2020-01-01") + 0:599, a = rnorm(600), b = rnorm(600))
fit <- suppressWarnings(max_pca(returns[1:590, ], 1, volatility = TRUE))
answer <- suppressWarnings(risk(update_volatility(fit, returns), all = c(a = 2)))
stopifnot(answer$conditions == "the row after 2021-08-22")
stopifnot(nrow(suppressWarnings(rolling_backtest(fit, c(a = 1), 0.9))$forecasts) == 295)

# The components of anomalies take dated rows.
fit <- suppressWarnings(max_pca(transform(floods, Ulm = Ulm * (2 + cos(seq_along(Ulm) * 2 * pi / 365.25))), 2, anomalies = TRUE))
stopifnot(nrow(suppressWarnings(encode(fit))) == 3650, fails_with(encode(fit, values), "need dates"))
