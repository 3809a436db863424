\name{sample_logistic}
\alias{sample_logistic}
\alias{sample_max_linear}
\alias{sample_husler_reiss}
\alias{sample_measure}
\encoding{UTF-8}
\title{Samples from known max-stable laws}
\description{These draw data whose true dependence is known, to try a method on. All have Fréchet margins.}
\usage{
sample_logistic(nsim, dimension, beta, seed = NULL)
sample_max_linear(nsim, coefficients, beta = NULL, seed = NULL)
sample_husler_reiss(nsim, variogram, seed = NULL)
sample_measure(nsim, atoms, weights = NULL, seed = NULL)
}
\arguments{
  \item{nsim, dimension}{The numbers of rows and of variables.}
  \item{beta}{In the logistic law all variables depend alike: fully for \code{beta} near 0, and not at all for 1.}
  \item{coefficients}{A row for each variable and a column for each factor. A variable is the largest of the
    factors, each times its coefficient. The factors are independent or, with \code{beta}, logistic.}
  \item{variogram}{A symmetric matrix. Two variables depend less the larger their entry is.}
  \item{atoms, weights}{Each row of \code{atoms} is the shape of one kind of event, and has a weight; by default 1.}
  \item{seed}{A seed gives the rows that the program and Python draw with it. Without one, the rows follow
    \code{set.seed}.}
}
\value{A matrix with a row for each draw.}
\examples{
sample_logistic(3, 4, 0.5)
sample_max_linear(3, rbind(a = c(1, 0), b = c(0, 1), c = c(0.5, 0.5)))
sample_husler_reiss(3, rbind(c(0, 1), c(1, 0)))
sample_measure(3, rbind(c(1, 0), c(0.5, 0.5), c(0, 1)), c(0.5, 1, 0.5))
}
