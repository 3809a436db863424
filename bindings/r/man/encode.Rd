\name{encode}
\alias{encode}
\alias{decode}
\alias{reconstruct}
\alias{predict.max_pca}
\title{From rows to codes, and back}
\description{
  The codes of a row say how strongly each component acts in it. \code{encode} finds them, \code{decode}
  turns codes into rows in data units, and \code{reconstruct} does both. The components describe the
  extremes, so it is the large values that come back well.
}
\usage{
encode(fit, data = fit$data, scale = c("pareto", "frechet", "data"))
decode(fit, codes, scale = c("pareto", "frechet", "data"))
reconstruct(fit, data = fit$data, scale = c("data", "pareto", "frechet"))
\method{predict}{max_pca}(object, newdata = NULL, type = c("codes", "reconstruction"),
        scale = NULL, ...)
}
\arguments{
  \item{fit, object}{A result of \code{\link{max_pca}} or \code{\link{read_model}}.}
  \item{data, newdata}{Rows in data units; by default those that were fitted. Their columns are matched
    to the fit by name, or by position if they have none.}
  \item{codes}{A column for each component.}
  \item{scale}{The scale of the result or, for \code{decode}, of the codes. On the Pareto scale, 100 is passed in
    one row of a hundred. Codes on the scale \code{"data"} have the units of their leading variables.}
  \item{type}{Whether to encode or to reconstruct.}
  \item{...}{Not used.}
}
\value{A matrix. \code{predict} instead returns the kind of table that it is given, with its dates.}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
head(predict(fit, floods))
all.equal(decode(fit, encode(fit)), reconstruct(fit))
}
