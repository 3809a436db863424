\name{plot.max_pca}
\alias{plot.max_pca}
\alias{plot.max_pca_path}
\alias{plot.max_pca_chi}
\alias{plot.max_pca_levels}
\title{Plots of a fit}
\description{
  A fit is drawn as its components, and a path as the loss against the rank. The result of \code{\link{chi}}
  is drawn as each pair's tail dependence in the model against that in the data, and that of
  \code{\link{return_levels}} as a curve with its band and the record.
}
\usage{
\method{plot}{max_pca}(x, which = c("decoder", "encoder", "map"), ...)
\method{plot}{max_pca_path}(x, ...)
\method{plot}{max_pca_chi}(x, ...)
\method{plot}{max_pca_levels}(x, ...)
}
\arguments{
  \item{x}{The result to draw.}
  \item{which}{Draw what the components drive, what they read, or a map of what each drives.}
  \item{...}{Graphical parameters. If the data had no positions, a map also needs \code{stations}: a data
    frame with the columns \code{name}, \code{lat} and \code{lon}.}
}
\value{\code{x}, invisibly.}
\examples{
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
}
