\name{risk}
\alias{risk}
\alias{risks}
\alias{question}
\alias{print.max_pca_risk}
\title{How likely a joint extreme is}
\description{
  \code{risk} gives the chance of an event in one row of the data, with its return period, intervals, and a
  check against the record. \code{risks} answers a list of questions at once.
}
\usage{
risk(fit, ..., confidence = NULL, rows_per_year = NULL, seed = NULL,
      at = NULL, versus = NULL, months = NULL, interval = NULL)
risks(fit, questions, confidence = NULL, rows_per_year = NULL, seed = NULL,
      at = NULL, versus = NULL, months = NULL, interval = NULL)
question(all = NULL, any = NULL, at_least = NULL, sum = NULL, above = NULL,
         quantile = NULL, below = NULL, given = NULL, weights = NULL,
         within_year = NULL, life = NULL)
}
\arguments{
  \item{fit}{A result of \code{\link{max_pca}} or \code{\link{read_model}}.}
  \item{...}{A question, or the arguments of one.}
  \item{questions}{A list of questions.}
  \item{confidence}{Of the intervals; by default 0.9.}
  \item{rows_per_year}{For levels in years and return periods, if the data had no times.}
  \item{seed}{By default it is the fit's.}
  \item{at}{For a fit with a covariate: a year such as 2020, a date, or a value of the covariate such as 1.5. The
    default is \code{"latest"}, which is the record's last year or, with volatility, the next row.}
  \item{versus}{Other conditions to compare with.}
  \item{months}{Counts only what happens in these, as in \code{6:8} or \code{c(12, 1, 2)}.}
  \item{interval}{\code{FALSE} leaves the intervals out, which is quicker.}
  \item{all}{The event is that all of these levels are passed.}
  \item{any, at_least}{The event is that one of these levels is passed, or at least so many, or a share such as
    \code{"30\%"}.}
  \item{weights}{They make that a share of people or value. \code{"area"} takes the areas of a grid's cells.}
  \item{within_year}{\code{TRUE} asks for the chance that the levels are passed in the same year, by one event or by
    several.}
  \item{life}{Adds \code{life_probability}, the chance that the event happens at least once in so many years.}
  \item{sum}{The weights of a sum in data units, by the names of their variables.}
  \item{above}{The event is that the sum passes this level.}
  \item{quantile}{Asks for the sum's value at risk and expected shortfall, as at 0.999.}
  \item{below}{The event also needs that none of these levels is passed.}
  \item{given}{The answer is for the rows in which all of these levels are passed.}
}
\details{
  Levels are a vector or a list with the names of their variables. A level is a number in the data's
  units, \code{"0.1\%"} for the level that is passed in that share of the rows, or \code{"100y"} for a return
  level. A single level without a name holds for every variable. In a fit of the lower tail, to pass a level
  is to fall below it.

  The figures assume that the record's law changes with nothing but the season and any covariate or volatility,
  and that its tails go on as they were fitted. If the check warns that the law understates or overstates the event, do not rely on them.
}
\value{
  An answer is a list. A figure that does not apply to the question is \code{NULL}.
  \item{probability, interval}{The chance in one row, and what the limited record leaves open about it.}
  \item{return_period, value_at_risk, expected_shortfall}{Each has its interval beside it, as in
    \code{return_period_interval}. The period is in years.}
  \item{contributions}{Each term's part in the expected shortfall.}
  \item{check}{How often the record has the event at lower levels, and how often the law expects it.}
  \item{levels, drivers}{Each level in data units and as a chance, and the share of each of the law's drivers
    in the event, with the component that it resembles.}
  \item{conditions}{The conditions and months that the figures are for.}
  \item{probability_ratio, versus}{How many times as likely the event is as under the conditions \code{versus},
    and its figures there. Each level then has its \code{change}.}
  \item{notes}{What else to know, with the warnings.}
}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
risk(fit, all = list(Passau = "100y", Linz = 2500))
answers <- risks(fit, list(one = question(any = "10y"), two = question(any = "10y", at_least = 2)))
sapply(answers, function(answer) answer$return_period)
}
