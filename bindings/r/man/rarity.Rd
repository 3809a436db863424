\name{rarity}
\alias{rarity}
\title{How rare each event was}
\description{
  Gives each row of some data a return period as a whole, such that rows which are rated rarer than 100 years come
  once in 100 years. If the fit has a window, a series is first gathered into events.
}
\usage{
rarity(fit, data, top = NULL, at = NULL, rows_per_year = NULL)
}
\arguments{
  \item{fit}{A result of \code{\link{max_pca}} or \code{\link{read_model}}.}
  \item{data}{A table with the fit's variables, which are found by name.}
  \item{top}{Keeps so many of the rarest, the rarest first.}
  \item{at}{With a covariate or volatility, the conditions of all rows. By default each has those of its own time.}
  \item{rows_per_year}{If the fitted data had no times.}
}
\value{
  A data frame with each event's row, its return period in years, its driver, the variables that made it rare, and
  each variable's own return period.
}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
rarity(max_pca(floods, 2), floods, top = 3)
}
