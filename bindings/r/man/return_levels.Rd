\name{return_levels}
\alias{return_levels}
\alias{level_table}
\alias{print.max_pca_levels}
\title{Return levels}
\description{
  \code{return_levels} gives the levels that one variable passes once in some numbers of years, with their
  intervals. \code{level_table} does so for all variables.
}
\usage{
return_levels(fit, variable, years = NULL, confidence = NULL, rows_per_year = NULL,
              at = NULL, months = NULL)
level_table(fit, years = NULL, confidence = NULL, rows_per_year = NULL,
              at = NULL, months = NULL)
}
\arguments{
  \item{fit}{A result of \code{\link{max_pca}} or \code{\link{read_model}}.}
  \item{variable}{Its name.}
  \item{years}{The return periods. By default they form a curve, up to ten times the record's length. For
    the table they are 2, 5, 10, 20, 50 and 100.}
  \item{confidence, rows_per_year, at, months}{As for \code{\link{risk}}.}
}
\value{
  \code{return_levels} gives a list with the data frames \code{levels} and \code{record}. The latter holds the
  observed values. \code{level_table} gives a data frame with the columns \code{variable}, \code{return_period},
  \code{level}, \code{low} and \code{high}.
}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
return_levels(fit, "Passau", c(10, 100))
level_table(fit, 100)
}
