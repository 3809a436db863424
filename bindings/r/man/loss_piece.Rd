\name{loss_piece}
\alias{loss_piece}
\alias{print.max_pca_loss_piece}
\title{Losses in pieces, for many jobs}
\description{
  Draws some of the years of \code{\link{losses}}, so that many processes or machines can share them. Given all
  pieces, \code{losses} returns what it would have found alone.
}
\usage{
loss_piece(fit, damage, years, out = NULL, of_years = NULL, periods = NULL,
           keep_events = NULL, at = NULL, rows_per_year = NULL, seed = NULL)
}
\arguments{
  \item{fit, damage, at, rows_per_year, seed}{As for \code{\link{losses}}, and the same for all pieces.}
  \item{years}{The piece, as \code{c(first, last)}.}
  \item{out}{A file to write it to, which the program and Python can merge as well.}
  \item{of_years, periods}{Those of the whole run. With \code{of_years}, the piece does its share of the work on the
    intervals, which the merge otherwise does alone.}
  \item{keep_events}{\code{TRUE} keeps each event, which the merge needs for its \code{ord}.}
}
\value{
  A list with \code{first_year}, \code{last_year}, the number of \code{events}, and the bytes of its file as
  \code{stored}. It has no figures of its own.
}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
damage <- data.frame(variable = "*", level = c(1800, 5000), loss = c(0, 100))
pieces <- lapply(c(0, 5000), function(before) loss_piece(fit, damage, before + c(1, 5000)))
losses(fit, damage, years = 10000, interval = FALSE, pieces = pieces)
}
