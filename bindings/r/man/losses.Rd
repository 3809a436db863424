\name{losses}
\alias{losses}
\alias{design_events}
\alias{print.max_pca_losses}
\title{Losses and design events}
\description{
  \code{losses} draws many years from the joint law, and gives the average annual loss and the losses that one
  year in so many passes. \code{design_events} gives the most likely values of all variables when a level, a sum
  or a loss is reached, for each driver that matters.
}
\usage{
losses(fit, damage, years = NULL, periods = NULL, interval = NULL, ord = NULL,
       at = NULL, confidence = NULL, rows_per_year = NULL, seed = NULL,
       pieces = NULL)
design_events(fit, all = NULL, sum = NULL, damage = NULL, return_period = NULL,
              quantile = NULL, above = NULL, at = NULL, rows_per_year = NULL,
              seed = NULL)
}
\arguments{
  \item{fit}{A result of \code{\link{max_pca}} or \code{\link{read_model}}.}
  \item{damage}{A file or a data frame with the columns variable, level and loss. Each variable's curve is straight
    between its points, and constant beyond them.}
  \item{years}{How many are drawn; by default 100,000.}
  \item{periods}{Those of the curve; by default the usual ones from 2 to 1,000 years.}
  \item{interval}{\code{FALSE} leaves the intervals out, which is quicker.}
  \item{ord}{A folder for the event, period and exceedance tables of Oasis's Open Results Data.}
  \item{at, confidence, rows_per_year}{As for \code{\link{risk}}.}
  \item{seed}{It fixes the random draws. Without one, they are the same in every call.}
  \item{pieces}{Results of \code{\link{loss_piece}}, or their files, from which the years are taken instead of being
    drawn. They must have each of the \code{years} once, and be of the same model, curves, seed and conditions.}
  \item{all, sum}{In place of \code{damage}: levels that are all reached, or the weights of a sum.}
  \item{return_period, quantile, above}{One of these says how large the sum or the loss is.}
}
\value{
  \code{losses} gives a list. It has \code{average_annual_loss} with its interval, its parts by \code{variables} and by
  \code{drivers}, and the \code{curve}. That has the loss of a year's largest event (\code{occurrence}) and of all its
  events (\code{aggregate}) at each return period, and the mean loss beyond each.

  \code{design_events} gives a data frame with the most likely event first. A \code{weight} is the share of the rows
  beyond the target that are of its kind. The sum or loss that is reached is the attribute \code{level}.
}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
damage <- data.frame(variable = "*", level = c(1800, 5000), loss = c(0, 100))
losses(fit, damage, years = 10000, interval = FALSE)
design_events(fit, damage = damage, return_period = 100)
}
