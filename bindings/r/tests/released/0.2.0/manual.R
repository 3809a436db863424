# The code of docs/r.md in version 0.2.0 (commit 401d4bc). It is never edited.
library(maxpca)
floods <- read_records("floods.csv")         # or any data frame with a column of dates
plot(max_pca_path(floods, window = 3))       # how many drivers?
fit <- max_pca(floods, 2, window = 3)
summary(fit)
risk(fit, all = list(Passau = "100y", Regensburg = 2500))
head(simulate(fit, years = 1000))
write_report(fit, "floods.html")
