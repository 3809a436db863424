\name{prepare}
\alias{prepare}
\alias{decluster}
\title{Seasons, returns and events}
\description{
  \code{prepare} chooses a season or a period of a series, or turns prices into returns.

  \code{decluster} turns a series into nearly independent events, each with the largest values of its window
  and the time of its most extreme row. To fit the events, rather give \code{window} to \code{\link{max_pca}},
  which then knows exactly how many of them a year has.
}
\usage{
prepare(data, months = NULL, from = NULL, to = NULL, returns = FALSE, na = NULL,
        peak_lists = NULL)
decluster(data, window, side = NULL, low = NULL)
}
\arguments{
  \item{data, window, side, low}{As for \code{\link{max_pca}}.}
  \item{months}{The season to keep, as in \code{6:8} or \code{c(12, 1, 2)}. A return period then counts only what
    happens in these months.}
  \item{from, to}{The first and the last year, month or day to keep, as in 1961, \code{"1961-04"} or a date.}
  \item{returns}{Whether to turn prices into log returns.}
  \item{na}{Values that mean a gap, such as -999.}
  \item{peak_lists}{Whether each variable lists only its peaks, so that a gap within its record means that it had
    none. By default this is found from the times and the gaps.}
}
\value{The same kind of table as \code{data}.}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
summers <- prepare(floods, months = 6:8, from = 2005)
head(decluster(summers, 7))
}
