\name{bootstrap}
\alias{bootstrap}
\alias{stability}
\alias{compare_baselines}
\alias{backtest}
\alias{chi}
\title{How far to trust a fit}
\description{
  \code{bootstrap} gives intervals for the loss and the components, from fits to resampled rows.

  \code{stability} fits again at other thresholds. Where the fits agree, the choice does not matter.

  \code{compare_baselines} sets three other methods for extremes beside the fit. It needs data without gaps.

  \code{backtest} tries the risk figures out of sample: each quarter of the rows forecasts joint events in the rest.

  \code{chi} says for each pair how often one is extreme when the other is, in the data and as rebuilt.
}
\usage{
bootstrap(fit, replicates = NULL, block_length = NULL, confidence = NULL)
stability(fit, thresholds = NULL)
compare_baselines(fit)
backtest(fit)
chi(fit, variables = NULL, level = NULL, rows_per_year = NULL)
}
\arguments{
  \item{fit}{A result of \code{\link{max_pca}}. A model from a file has no data, and serves \code{chi} alone.}
  \item{replicates, confidence}{By default there are 200 replicates, and the intervals hold 90\%.}
  \item{block_length}{For a series that is not declustered, draw runs of rows that are longer than an event.}
  \item{thresholds}{By default those with half to twice as many extreme rows as the fit's.}
  \item{variables}{The names of those to pair; by default all.}
  \item{level}{A level such as \code{"10y"} or \code{"0.1\%"}, at which the joint law is set beside the record.}
  \item{rows_per_year}{For a level in years, if the data had no times.}
}
\value{
  Each result is a list that prints its main table.

  A bootstrap has the intervals \code{loss} and \code{explained}, the matrices \code{decoder_lower},
  \code{decoder_upper}, \code{encoder_lower} and \code{encoder_upper}, and in \code{leading_share} how often each
  variable leads each component. \code{stability} gives a \code{table} and the \code{fits}.
  \code{compare_baselines} gives the \code{errors}, and each method's components. \code{backtest} gives the
  \code{scores} of the law that \code{\link{risk}} answers by, of the max-stable law and of a Gaussian copula,
  and in \code{kinds} their deviances for close variables, distant ones, and any or many in an area.
  \code{chi} gives the matrices \code{empirical} and \code{reconstructed}, and with a level also
  \code{law} and \code{observed}.
}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
bootstrap(fit, 20)
stability(fit)
compare_baselines(fit)
backtest(fit)
chi(fit)
}
