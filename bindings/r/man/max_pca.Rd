\name{max_pca}
\alias{max_pca}
\alias{max_pca_path}
\alias{encode}
\alias{reconstruct}
\alias{write_report}
\title{Max-stable principal component analysis}
\description{
  Fits one rank or a path of ranks to raw data, and applies a fit to new data. Fits and paths have
  \code{print}, \code{summary} and \code{plot} methods. \code{write_report} writes a page of plots.

  Each warning about the data has a class, such as \code{maxpca_few_exceedances}.
}
\usage{
max_pca(data, rank, ...)
max_pca_path(data, ranks = NULL, threshold = NULL, exceedances = NULL,
             norm = c("max", "sum", "euclidean"), solver = c("auto", "slsqp"),
             starts = NULL, seed = 1, threads = 0)
encode(fit, data = fit$data, scale = c("pareto", "frechet"))
reconstruct(fit, data = fit$data, scale = c("data", "pareto", "frechet"))
write_report(fit, file)
}
\arguments{
  \item{data}{A matrix or data frame in its own units, with a row for each observation. \code{NA} is
    a gap. New data is matched to a fit by column name.}
  \item{rank, ranks}{The number of components, or consecutive numbers (by default up to 12).}
  \item{...}{The options of \code{max_pca_path}.}
  \item{threshold, exceedances}{The level on the Pareto scale above which a row is extreme, or the
    number of extreme rows. The default level for the maximum norm is the root of the number of rows.
    If that takes over three quarters of the rows, the largest tenth is taken instead, with a message.}
  \item{norm}{How a row's size is measured. The default is the maximum, or the sum where that tenth needs it.}
  \item{solver}{\code{"slsqp"} is the paper's solver, for small problems.}
  \item{starts}{The number of random starts. The whole search grows with it.}
  \item{seed}{Fixes the result. R's own random numbers are not used.}
  \item{threads}{0 takes all. They do not change the result.}
  \item{fit}{A result of \code{max_pca}.}
  \item{file}{The HTML page to write.}
  \item{scale}{The scale of the result.}
}
\value{
  A fit is a list with \code{loss}, \code{explained}, \code{encoder}, \code{decoder},
  \code{error_by_variable}, \code{threshold} and \code{exceedances}. A path has \code{fits},
  \code{suggested_rank} (\code{NA} if there is no clear one) and its \code{reason}.
}
\examples{
factors <- matrix(1 / rexp(2000), ncol = 2)
data <- max_product(factors, rbind(c(1, 0, 0.7), c(0, 1, 0.3)))
fit <- max_pca(data, 2)
summary(fit)
head(reconstruct(fit))
}
