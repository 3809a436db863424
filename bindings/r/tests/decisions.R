source("helpers.inc")
options(warn = 0)

# A loss of 1 whenever Ulm passes its 2-year level costs a half a year.
level <- return_levels(fit, "Ulm", 2)$levels$level
step <- data.frame(variable = "Ulm", level = level + c(0, 1e-6), loss = 0:1)
found <- losses(fit, step, years = 20000, interval = FALSE)
stopifnot(abs(found$average_annual_loss - 0.5) < 0.02, found$curve$occurrence == 1 | found$curve$return_period < 3)
stopifnot(fails_with(losses(fit, transform(step, loss = -loss)), "row 2 of the damage curves"))

design <- design_events(fit, sum = c(Passau = 1, Ulm = 1), above = 6000)
stopifnot(all.equal(design$Passau + design$Ulm, rep(6000, nrow(design))), sum(design$weight) <= 1 + 1e-9)

rated <- rarity(fit, floods, top = 2)
stopifnot(rated$time == format(floods$date[rated$row]), rated$return_period[1] >= rated$return_period[2])

yearly <- risk(fit, all = c(Ulm = "10y"), within_year = TRUE, life = 30)
stopifnot(all.equal(yearly$probability, 1 - exp(-0.1)), all.equal(yearly$life_probability, 1 - exp(-3)))
weighted <- risk(fit, any = "10y", at_least = "60%", weights = c(Ulm = 9, "*" = 1))
stopifnot(abs(weighted$return_period / 10 - 1) < 0.03)
total <- risk(fit, sum = c(Passau = 1, Ulm = 1), quantile = 0.999)
stopifnot(all.equal(sum(total$contributions$contribution), total$expected_shortfall))
stopifnot(abs(median(simulate(fit, draws = 4000)$Ulm) / median(floods$Ulm) - 1) < 0.03)
