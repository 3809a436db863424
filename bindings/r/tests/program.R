# R gives the figures of the program, and each opens the other's model files.
source("helpers.inc")
if (!nzchar(Sys.getenv("MAXPCA_PROGRAM"))) {
  message("skipped: MAXPCA_PROGRAM is not set")
  quit()
}
figure <- function(key, ...) {
  json <- system2(Sys.getenv("MAXPCA_PROGRAM"), shQuote(c(..., "--json")), stdout = TRUE, stderr = FALSE)
  as.double(sub(".*:", "", regmatches(json, regexpr(sprintf('"%s":[^,]*', key), json))))
}
# A build with other flags than the program's rounds differently.
same <- function(ours, theirs) isTRUE(all.equal(ours, theirs, tolerance = 1e-9))

ours <- max_pca(floods, 2, window = 3, seed = 7)
models <- c(write_model(ours, tempfile()), tempfile())
stopifnot(same(ours$loss, figure("loss", "fit", file, "--rank", 2, "--window", 3, "--seed", 7, "--out", models[2])))
for (model in models) {
  theirs <- figure("probability", "risk", model, "--all", "Passau=20y,Linz=0.1%")
  for (fit in list(ours, read_model(model))) stopifnot(same(risk(fit, all = c(Passau = "20y", Linz = "0.1%"))$probability, theirs))
}
