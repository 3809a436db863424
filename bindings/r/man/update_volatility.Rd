\name{update_volatility}
\alias{update_volatility}
\alias{rolling_backtest}
\alias{print.max_pca_rolling}
\title{Follow and test tomorrow's value at risk}
\description{
  \code{update_volatility} lets a fit with \code{volatility = TRUE} follow new rows, without a new fit.

  \code{rolling_backtest} forecasts a sum's value at risk for each row from the rows before it, and counts the
  breaches.
}
\usage{
update_volatility(fit, data)
rolling_backtest(fit, sum, quantile = NULL, history = NULL, refit = NULL)
}
\arguments{
  \item{fit}{A result of \code{\link{max_pca}}. An update also takes one of \code{\link{read_model}}.}
  \item{data}{The new rows. Those that the fit has seen are passed over by their dates.}
  \item{sum}{The weights of the sum, by the names of their variables.}
  \item{quantile}{The share at which the value at risk is forecast; by default 0.99.}
  \item{history}{Each fit has this many of the latest rows; by default half of all, and at most 2,500.}
  \item{refit}{Each fit serves this many rows; by default 250.}
}
\value{
  An update is a fit like those of \code{\link{read_model}}.

  A backtest has the \code{forecasts}, the \code{expected} breaches, and the \code{scores} of the model and of
  filtered and plain historical simulation: their breaches, and the chances by Kupiec's test of their number and
  by Christoffersen's of their independence.
}
\examples{
set.seed(1)
size <- exp(stats::filter(rnorm(1000, sd = 0.1), 0.97, "recursive"))
returns <- data.frame(date = as.Date("2020-01-01") + 0:999,
                      a = c(size) * rnorm(1000), b = c(size) * rnorm(1000))
fit <- max_pca(returns[1:990, ], 1, side = "lower", volatility = TRUE)
risk(update_volatility(fit, returns), sum = c(a = 1, b = 1), quantile = 0.99)
rolling_backtest(fit, c(a = 1, b = 1), 0.95)
}
