\name{to_pareto}
\alias{to_pareto}
\alias{to_frechet}
\alias{to_data_units}
\alias{max_product}
\title{Standard scales and the max-times product}
\description{
  Rank transforms of each column, the way back, and the matrix product with maxima in place of sums.
  The transforms keep names and \code{NA}.
}
\usage{
to_pareto(data)
to_frechet(data)
to_data_units(standard, data, scale = c("pareto", "frechet"))
max_product(left, right)
}
\arguments{
  \item{data}{A matrix or data frame in its own units.}
  \item{standard}{Values on a standard scale, to be given the margins of \code{data}.}
  \item{scale}{The scale of \code{standard}.}
  \item{left, right}{Non-negative matrices. A vector is one column.}
}
\value{A matrix.}
\examples{
data <- cbind(Ulm = c(300, 100, 200))
to_pareto(data)
to_data_units(to_frechet(data), data, "frechet")
max_product(rbind(c(1, 2)), c(3, 4))
}
