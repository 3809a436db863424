# The print and summary methods.

headline <- function(fit) {
  sprintf("Max-stable PCA of %d variables, from %d exceedances of level %.4g\n%s\n",
          length(fit$variables), fit$exceedances, fit$threshold,
          sprintf("Rank %d explains %.1f%% (loss %.5g)", fit$rank, 100 * fit$explained, fit$loss))
}

# A fit of version 0.1 does not name them.
leading_variables <- function(fit) {
  if (is.null(fit[["leading_variables"]])) fit$variables[apply(fit$encoder, 1, which.max)] else fit$leading_variables
}

# Prints each of `...`, which are sentences and tables, and then the notes of `x`.
show_parts <- function(x, ..., notes = x[["notes"]]) {
  for (part in list(...)) {
    if (is.character(part)) cat(sub("\n$", "", part), "\n", sep = "")
    if (is.data.frame(part) && nrow(part) > 0) print(part, row.names = FALSE, digits = 4)
  }
  for (note in notes) writeLines(strwrap(paste0(if (note$is_warning) "Warning: " else "Note: ", note$text, "."), exdent = 2))
  invisible(x)
}

print.max_pca <- function(x, ...) {
  show_parts(x, headline(x), paste("Leading variables:", toString(leading_variables(x))),
             notes = Filter(function(note) note$is_warning, x[["notes"]]))
}

summary.max_pca <- function(object, ...) {
  strongest <- function(entries) {
    top <- utils::head(sort(entries[entries > 0], decreasing = TRUE), 4)
    toString(sprintf("%s %.2f", names(top), top))
  }
  structure(list(headline = headline(object),
                 components = data.frame(read_from = leading_variables(object),
                                         drives = apply(object$decoder, 2, strongest)),
                 explained = sort(1 - object$error_by_variable / object$scales),
                 notes = object[["notes"]]),
            class = "summary.max_pca")
}

print.summary.max_pca <- function(x, ...) {
  cat(x$headline, "\n", sep = "")
  print(x$components, right = FALSE)
  cat("\nWorst explained:\n")
  print(round(utils::head(x$explained, 5), 3))
  show_parts(x)
}

summary.max_pca_path <- function(object, ...) {
  table <- figures_of(object$fits, c("rank", "loss", "explained"))
  for (name in names(object[["held_out"]])) table[[paste0("held_out_", name)]] <- object$held_out[[name]]
  table
}

print.max_pca_path <- function(x, ...) {
  verdict <- if (is.na(x$suggested_rank)) "No clear rank" else paste("Suggested rank", x$suggested_rank)
  show_parts(x, summary(x), paste0(verdict, ": ", x$reason, "."), notes = NULL)
}

print.max_pca_risk <- function(x, ...) show_parts(x, x$description, x$levels)

print.max_pca_levels <- function(x, ...) {
  show_parts(x, sprintf("Return levels of %s by the period in %s, with %g%% intervals", x$variable, x$unit,
                        100 * x$confidence), x$levels)
}

print.max_pca_bootstrap <- function(x, ...) {
  show_parts(x, sprintf("%g%% intervals from %d resamples", 100 * x$confidence, x$replicates),
             data.frame(figure = c("loss", "explained"), rbind(x$loss, x$explained)))
}

print.max_pca_stability <- function(x, ...) show_parts(x, x$table)

print.max_pca_comparison <- function(x, ...) {
  show_parts(x, "Error in rebuilding the extreme rows, scaled to norm 1", x$errors)
}

print.max_pca_backtest <- function(x, ...) {
  show_parts(x, sprintf("The %d events that were forecast happened %d times in all.", x$events, x$observed), x$scores,
             x$kinds, "A lower deviance is better. A ratio above 1 overstates the risk.")
}

print.max_pca_rolling <- function(x, ...) {
  show_parts(x, sprintf("Breaches of the value at risk at %g, where %.0f are expected", x$quantile, x$expected), x$scores,
             "A chance below 0.05 speaks against a method.")
}

print.max_pca_chi <- function(x, ...) {
  pairs <- which(upper.tri(x$empirical), arr.ind = TRUE)
  shown <- pairs[utils::head(order(-abs(x$empirical - x$reconstructed)[pairs]), 10), , drop = FALSE]
  show_parts(x, sprintf("Tail dependence of %d pairs. These are rebuilt worst:", nrow(pairs)),
             data.frame(first = x$variables[shown[, 1]], second = x$variables[shown[, 2]],
                        empirical = x$empirical[shown], reconstructed = x$reconstructed[shown]))
}
