headline <- function(fit) {
  sprintf("Max-stable PCA of %d variables, from %d exceedances of level %.4g\n%s\n",
          length(fit$variables), fit$exceedances, fit$threshold,
          sprintf("Rank %d explains %.1f%% (loss %.5g)", fit$rank, 100 * fit$explained, fit$loss))
}

leading_variables <- function(fit) fit$variables[apply(fit$encoder, 1, which.max)]

print.max_pca <- function(x, ...) {
  cat(headline(x), "Leading variables: ", toString(leading_variables(x)), "\n", sep = "")
  invisible(x)
}

summary.max_pca <- function(object, ...) {
  strongest <- function(entries) {
    top <- utils::head(sort(entries[entries > 0], decreasing = TRUE), 4)
    toString(sprintf("%s %.2f", names(top), top))
  }
  structure(list(headline = headline(object),
                 components = data.frame(read_from = leading_variables(object),
                                         drives = apply(object$decoder, 2, strongest)),
                 explained = sort(1 - object$error_by_variable / object$scales)),
            class = "summary.max_pca")
}

print.summary.max_pca <- function(x, ...) {
  cat(x$headline, "\n", sep = "")
  print(x$components, right = FALSE)
  cat("\nWorst explained:\n")
  print(round(utils::head(x$explained, 5), 3))
  invisible(x)
}

plot.max_pca <- function(x, which = c("decoder", "encoder"), ...) {
  which <- match.arg(which)
  entries <- if (which == "decoder") x$decoder else t(x$encoder)
  before <- graphics::par(mar = c(7, 4, 3, 1))
  on.exit(graphics::par(before))
  graphics::image(seq_len(nrow(entries)), seq_len(ncol(entries)), pmin(entries, 1), zlim = c(0, 1),
                  col = grDevices::hcl.colors(50, "YlGnBu", rev = TRUE), axes = FALSE, xlab = "",
                  ylab = "component", main = paste("The", which, "(light 0, dark 1)"), ...)
  graphics::axis(1, seq_len(nrow(entries)), x$variables, las = 2, cex.axis = 0.8)
  graphics::axis(2, seq_len(ncol(entries)), las = 1)
  invisible(x)
}

summary.max_pca_path <- function(object, ...) {
  column <- function(name) vapply(object$fits, function(fit) as.numeric(fit[[name]]), numeric(1))
  data.frame(rank = column("rank"), loss = column("loss"), explained = column("explained"))
}

print.max_pca_path <- function(x, ...) {
  print(summary(x), row.names = FALSE)
  verdict <- if (is.na(x$suggested_rank)) "No clear rank" else paste("Suggested rank", x$suggested_rank)
  cat(verdict, ": ", x$reason, ".\n", sep = "")
  invisible(x)
}

plot.max_pca_path <- function(x, ...) {
  curve <- summary(x)
  graphics::plot(curve$rank, curve$loss, type = "b", xlab = "rank", ylab = "loss",
                 ylim = c(0, max(curve$loss)), ...)
  if (!is.na(x$suggested_rank)) graphics::abline(v = x$suggested_rank, lty = 2)
  invisible(x)
}
