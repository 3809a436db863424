\name{simulate.max_pca}
\alias{simulate.max_pca}
\alias{occurrence_table}
\title{New events for a loss model}
\description{
  With \code{years}, \code{simulate} draws a catalogue: all the events of so many years. With \code{nsim} and
  \code{given}, it draws scenarios in which some levels are passed. Both follow the law that \code{\link{risk}}
  answers by. With \code{nsim} alone it draws from the components, whose events repeat the fitted shapes.

  \code{occurrence_table} gives a catalogue's dates in the form of the Oasis loss modelling framework.
}
\usage{
\method{simulate}{max_pca}(object, nsim = NULL, seed = NULL, years = NULL, above = NULL,
         given = NULL, rows_per_year = NULL, block_years = NULL, at = NULL,
         draws = NULL, ...)
occurrence_table(events)
}
\arguments{
  \item{object}{A result of \code{\link{max_pca}} or \code{\link{read_model}}.}
  \item{nsim}{The number of events.}
  \item{seed}{A seed gives the events that the program and Python draw with it. Without one, the events
    follow \code{set.seed}.}
  \item{years}{The length of the catalogue. A pair, \code{c(first, last)}, draws only those years of it, and needs a
    \code{seed}. In such a piece, an \code{event_id} is the year, followed by the event's place in that year.}
  \item{above}{A catalogue keeps the events in which any of these levels is passed; by default any
    variable's 1-year level. Levels are written as for \code{\link{risk}}.}
  \item{given}{The levels that all scenarios pass.}
  \item{rows_per_year}{For a catalogue, if the data had no times.}
  \item{block_years}{A catalogue draws the tails and the joint law anew for each block of so many years, and so
    carries their uncertainty.}
  \item{at}{The conditions of a catalogue or of scenarios, as for \code{\link{risk}}.}
  \item{draws}{The number of plain rows of the joint law, ordinary and extreme ones alike.}
  \item{...}{Not used.}
  \item{events}{A catalogue.}
}
\value{
  A data frame with an event in each row, in data units. Its column \code{driver} names the driver of the
  joint law that brought the event, or is \code{"local"}. The seed and the notes are attributes.
}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
events <- simulate(fit, years = 100, seed = 1)
head(events)
head(occurrence_table(events))
simulate(fit, years = c(99, 100), seed = 1)
simulate(fit, 5, given = c(Passau = "100y"))
}
