# What was released keeps working: the code of its manual, its functions' arguments and its results' names.
# To pin a release, copy its code to released/VERSION/ and, with its package installed, run
#   Rscript released.R released/VERSION/names.txt
source("helpers.inc")

# A line for each function, method and kind of result: its name, and then its arguments or its parts.
public_names <- function() {
  space <- asNamespace("maxpca")
  methods <- getNamespaceInfo(space, "S3methods")
  functions <- sort(c(getNamespaceExports(space), paste(methods[, 1], methods[, 2], sep = ".")), method = "radix")
  arguments <- lapply(mget(functions, space), formals)
  is_required <- function(formals) vapply(formals, identical, logical(1), quote(expr = )) & names(formals) != "..."
  results <- suppressWarnings(list(
    max_pca = fit, max_pca_path = max_pca_path(floods, 1:2), risk = risk(fit, all = c(Ulm = "10y")),
    return_levels = return_levels(fit, "Ulm", 10), chi = chi(fit), bootstrap = bootstrap(fit, 5),
    stability = stability(fit), compare_baselines = compare_baselines(fit), simulate = simulate(fit, years = 5)
  ), classes = "maxpca_warning")
  labelled <- function(label, parts) stats::setNames(parts, paste0(label, ":", names(parts)))
  c(labelled("arguments", lapply(arguments, names)),
    labelled("required", lapply(arguments, function(formals) names(formals)[is_required(formals)])),
    labelled("result", lapply(results, names)))
}

current <- public_names()
if (length(commandArgs(TRUE)) == 1) {
  writeLines(trimws(paste(names(current), vapply(current, paste, "", collapse = " "))), commandArgs(TRUE))
  quit()
}

check_names <- function(file) {
  for (words in strsplit(readLines(file), " ")) {
    old <- words[-1]
    new <- current[[words[1]]]
    # Arguments keep their places up to the dots. New ones may come before the dots, or at the end.
    placed <- old[cumsum(old == "...") == 0]
    holds <- switch(sub(":.*", "", words[1]),
                    arguments = all(old %in% new) && identical(new[seq_along(placed)], placed),
                    required = all(new %in% old),
                    result = all(old %in% new))
    if (is.null(new) || !holds) stop(words[1], " was (", toString(old), "), and is (", toString(new), ")")
  }
}

# Runs a file as a user would, with its results printed, and returns what it made. A later release may have more
# to warn of.
run <- function(file) {
  made <- new.env(parent = globalenv())
  suppressWarnings(capture.output(source(file, made, print.eval = TRUE)), classes = "maxpca_warning")
  made
}

releases <- normalizePath(list.dirs("released", recursive = FALSE))
stopifnot(length(releases) >= 1)
setwd(tempdir())
write.csv(floods, "floods.csv", row.names = FALSE)
pdf(NULL)
for (release in releases) {
  check_names(file.path(release, "names.txt"))
  unlink("floods.html")
  stopifnot(run(file.path(release, "manual.R"))$fit$rank == 2, file.size("floods.html") > 10000)

  # The vignette says that the two headwaters are found.
  made <- run(file.path(release, "vignette.R"))
  stopifnot(made$path$suggested_rank == 2, setequal(made$fit$leading_variables, c("North", "South")))

  made <- run(file.path(release, "examples.R"))
  stopifnot(made$answers$one$return_period < made$answers$two$return_period, max(made$events$year) <= 100)
}
