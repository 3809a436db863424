\name{return_levels}
\alias{return_levels}
\alias{print.max_pca_levels}
\title{The return levels of one variable}
\description{Gives the levels that a variable passes once in some numbers of years, with their intervals.}
\usage{return_levels(fit, variable, years = NULL, confidence = NULL, rows_per_year = NULL)}
\arguments{
  \item{fit}{A result of \code{\link{max_pca}} or \code{\link{read_model}}.}
  \item{variable}{Its name.}
  \item{years}{The return periods. By default they form a curve, up to ten times the record's length.}
  \item{confidence, rows_per_year}{As for \code{\link{risk}}.}
}
\value{A list with the data frames \code{levels} and \code{record}. The latter holds the observed values.}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
return_levels(max_pca(floods, 2), "Passau", c(10, 100))
}
