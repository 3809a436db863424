# The plot methods.

# Calls `draw` with some settings, of which the user's `...` replace those that they name.
draw_with <- function(.draw, .settings, ...) do.call(.draw, utils::modifyList(.settings, list(...)), quote = TRUE)

shades <- function() grDevices::hcl.colors(50, "YlGnBu", rev = TRUE)

plot.max_pca <- function(x, which = c("decoder", "encoder", "map"), ...) {
  which <- match.arg(which)
  if (which == "map") return(plot_maps(x, ...))
  entries <- if (which == "decoder") x$decoder else t(x$encoder)
  before <- graphics::par(mar = c(7, 4, 3, 1))
  on.exit(graphics::par(before))
  draw_with(graphics::image, list(x = seq_len(nrow(entries)), y = seq_len(ncol(entries)), z = pmin(entries, 1),
                                  zlim = c(0, 1), col = shades(), axes = FALSE, xlab = "", ylab = "component",
                                  main = paste("The", which, "(light 0, dark 1)")), ...)
  graphics::axis(1, seq_len(nrow(entries)), x$variables, las = 2, cex.axis = 0.8)
  graphics::axis(2, seq_len(ncol(entries)), las = 1)
  invisible(x)
}

plot_maps <- function(fit, stations = fit[["stations"]], ...) {
  places <- match(fit$variables, stations[["name"]])
  if (anyNA(places)) {
    refuse("a map needs `stations` with the name, lat and lon of ", toString(fit$variables[is.na(places)], width = 60))
  }
  before <- graphics::par(mfrow = rev(grDevices::n2mfrow(fit$rank)), mar = c(4, 4, 2, 1))
  on.exit(graphics::par(before))
  for (component in seq_len(fit$rank)) {
    colours <- shades()[1 + round(49 * pmin(fit$decoder[, component], 1))]
    draw_with(graphics::plot, list(x = stations[["lon"]][places], y = stations[["lat"]][places], pch = 21, bg = colours,
                                   col = "grey50", cex = min(1.5, 30 / sqrt(length(places))), xlab = "longitude",
                                   ylab = "latitude", main = paste("Led by", leading_variables(fit)[component])), ...)
  }
  invisible(fit)
}

plot.max_pca_path <- function(x, ...) {
  curve <- summary(x)
  held_out <- curve[["held_out_loss"]]
  draw_with(graphics::plot, list(x = curve$rank, y = curve$loss, type = "b", xlab = "rank", ylab = "loss",
                                 ylim = c(0, max(curve$loss, held_out))), ...)
  if (!is.null(held_out)) {
    graphics::lines(curve$rank, held_out, type = "b", lty = 3, pch = 0)
    graphics::legend("topright", c("fitted rows", "held-out rows"), lty = c(1, 3), pch = c(1, 0), bty = "n")
  }
  if (!is.na(x$suggested_rank)) graphics::abline(v = x$suggested_rank, lty = 2)
  invisible(x)
}

plot.max_pca_chi <- function(x, ...) {
  pairs <- upper.tri(x$empirical)
  draw_with(graphics::plot, list(x = x$empirical[pairs], y = x$reconstructed[pairs], xlim = 0:1, ylim = 0:1, pch = 20,
                                 xlab = expression(chi ~ "in the data"), ylab = expression(chi ~ "as rebuilt")), ...)
  graphics::abline(0, 1, col = "grey50")
  invisible(x)
}

plot.max_pca_levels <- function(x, ...) {
  curve <- x$levels[order(x$levels$period), ]
  draw_with(graphics::plot, list(x = c(curve$period, x$record$period), y = c(curve$level, x$record$level), type = "n",
                                 log = "x", xlab = sprintf("return period (%s)", x$unit), ylab = x$variable), ...)
  graphics::polygon(c(curve$period, rev(curve$period)), c(curve$lower, rev(curve$upper)), col = "grey85", border = NA)
  graphics::lines(curve$period, curve$level)
  graphics::points(x$record$period, x$record$level)
  invisible(x)
}
