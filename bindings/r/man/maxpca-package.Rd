\name{maxpca-package}
\alias{maxpca-package}
\alias{maxpca}
\title{Principal component analysis of extremes}
\description{
  From many gauges or assets, maxpca finds the few drivers of their joint extremes, and says how likely
  a joint flood or crash is. Start at \code{\link{max_pca}}, or at \code{vignette("maxpca")}.
}
\section{Warnings and errors}{
  A reason to doubt a result is a warning of the class \code{maxpca_warning}. It also has a class for
  its kind, such as \code{maxpca_few_exceedances}, and stays in the result's \code{notes}. Bad input is
  an error of the class \code{maxpca_error}. If the system refused a file, it is also a
  \code{maxpca_file_error}.
}
\section{Long work}{
  All work can be interrupted. An interactive session shows a progress bar. Set the option
  \code{maxpca.progress} to \code{TRUE} or \code{FALSE} to decide that yourself, or to a function that
  takes the name of the task and the share that is done.
}
\examples{
data <- sample_logistic(1000, 3, 0.5, seed = 1)
tryCatch(max_pca(data, 2, exceedances = 5), maxpca_few_exceedances = conditionMessage)
}
