\name{write_model}
\alias{write_model}
\alias{read_model}
\alias{write_report}
\title{Model files and the report}
\description{
  A model file opens in R, in Python and in the program, in every later version. It serves for risk, new
  events and new data. To keep the checks that fit again, such as \code{\link{bootstrap}}, use \code{saveRDS}.

  \code{write_report} writes one self-contained HTML page of findings, risk and plots, to pass around.
}
\usage{
write_model(fit, file)
read_model(file)
write_report(fit, file, questions = list(), stations = NULL, folds = NULL,
             damage = NULL)
}
\arguments{
  \item{fit}{A result of \code{\link{max_pca}}.}
  \item{file}{The path of the file.}
  \item{questions}{A list of results of \code{\link{question}} to answer on the page. Its names are their titles.}
  \item{stations}{For maps, if the data had no positions: a file or a data frame with the columns
    \code{name}, \code{lat}, \code{lon} and optionally \code{downstream}.}
  \item{damage}{Damage curves as for \code{\link{losses}}, whose loss curves the page then draws.}
  \item{folds}{The blocks of rows for the held-out curve; by default 3.}
}
\value{\code{read_model} returns a fit without its data. The others return \code{file}, invisibly.}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
fit <- max_pca(floods, 2)
read_model(write_model(fit, tempfile(fileext = ".json")))
write_report(fit, tempfile(fileext = ".html"), list("All three" = question(all = "10y")))
}
