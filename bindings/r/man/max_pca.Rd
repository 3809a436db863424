\name{max_pca}
\alias{max_pca}
\alias{max_pca_path}
\alias{print.max_pca}
\alias{print.max_pca_path}
\alias{summary.max_pca}
\alias{summary.max_pca_path}
\title{Find the drivers of joint extremes}
\description{
  \code{max_pca} finds a few components that explain the extreme rows of a table. \code{max_pca_path}
  does so for several numbers of components, and suggests one of them. Both results have \code{print},
  \code{summary} and \code{\link[=plot.max_pca]{plot}} methods.
}
\usage{
max_pca(data, rank = NULL, threshold = NULL, exceedances = NULL, norm = NULL,
        solver = NULL, starts = NULL, seed = NULL, threads = NULL, window = NULL,
        side = NULL, rows_per_year = NULL, missing = NULL, tail_level = NULL,
        codes = NULL, hops = NULL, low = NULL, lone_tails = NULL, known_levels = NULL,
        seasons = NULL, covariate = NULL, effect = NULL, volatility = NULL,
        anomalies = NULL, wet_years = NULL)
max_pca_path(data, ranks = NULL, threshold = NULL, exceedances = NULL, norm = NULL,
             solver = NULL, starts = NULL, seed = NULL, threads = NULL, window = NULL,
             side = NULL, rows_per_year = NULL, missing = NULL, tail_level = NULL,
             codes = NULL, hops = NULL, folds = NULL, low = NULL,
             lone_tails = NULL, known_levels = NULL, seasons = NULL,
             covariate = NULL, effect = NULL, volatility = NULL, anomalies = NULL,
             wet_years = NULL)
}
\arguments{
  \item{data}{A data frame, a matrix, or a zoo or xts series, in its own units and with a row for each
    observation. \code{NA} is a gap. The times come from a frame's first column of dates, or from the index.}
  \item{rank}{The number of components. By default it is the one that the path suggests.}
  \item{ranks}{Consecutive numbers of components; by default up to 12.}
  \item{threshold, exceedances}{Which rows are extreme: those whose size on the Pareto scale is above a
    level, or so many of the largest. The default level is the root of the number of rows. If that takes
    over three quarters of the rows, the largest tenth is taken instead.}
  \item{norm}{How a row's size is measured: \code{"max"}, \code{"sum"} or \code{"euclidean"}. The default is
    the maximum, or the sum for very many variables.}
  \item{solver}{\code{"slsqp"} is the paper's solver, for small problems. The default is \code{"auto"}.}
  \item{starts, hops}{More random starts, and more hops out of a local minimum, make the search longer
    and surer.}
  \item{seed}{Fixes the result; by default it is 1. A fit does not use R's own random numbers.}
  \item{threads}{By default all processors are used. Their number changes no result.}
  \item{window}{Turns a series into events of this length first: a number of days, a text such as
    \code{"36h"}, or a difftime. Daily data need it, or else one flood counts as several.}
  \item{side}{\code{"lower"} studies minima, such as losses or droughts. The default is \code{"upper"}.}
  \item{rows_per_year}{For levels in years and return periods. By default it follows from the times.
    The frequency of a \code{ts} is not used, since its unit need not be a year.}
  \item{missing}{Gaps are passed over (\code{"mask"}, the default), cost their rows (\code{"drop_rows"}), or
    are an \code{"error"}.}
  \item{tail_level}{Each variable's tail is fitted to the top \code{1 / tail_level} of its values; by default
    at most 7.5\%.}
  \item{low}{The names of the variables whose extremes are their low values, while those of the others are high.}
  \item{lone_tails}{\code{TRUE} fits each tail to its own record alone. By default similar variables share what
    they say of a tail's shape, and a short record learns from long ones.}
  \item{known_levels}{Levels that take the place of the fitted ones, such as an official flood curve: a file or a
    data frame with the columns \code{variable}, \code{return_period} and \code{level}. A period of \code{Inf}
    gives a bound that is never passed.}
  \item{wet_years}{\code{FALSE} gives all years the same rate of events, even where the record shows wet and dry ones.}
  \item{seasons}{\code{FALSE} keeps the figures on risk from allowing for the seasons that a record with dates shows.}
  \item{covariate}{Each variable shifts or scales with this: a data frame of years or dates and their values, a
    file of those, or \code{"time"} for a plain trend. \code{\link{risk}} then takes \code{at} and \code{versus}.}
  \item{effect}{\code{"shift"} or \code{"scale"} says how the covariate acts. By default each variable has what suits it.}
  \item{volatility}{\code{TRUE} allows for calm and turbulent spells by a GARCH filter, so that the figures on risk
    are for the next row; see \code{\link{update_volatility}}.}
  \item{anomalies}{\code{TRUE} fits the components to how rare each value is for its season and conditions.}
  \item{codes}{\code{"best"} gives each row the codes that rebuild it best, which suits gaps and many
    variables. The default, \code{"encoder"}, is the paper's.}
  \item{folds}{If given, each rank also gets its loss on rows that it has not seen, in so many blocks.}
}
\value{
  A fit is a plain list, which \code{saveRDS} keeps whole.
  \item{decoder}{A column for each component: how strongly it drives each variable.}
  \item{encoder}{A row for each component: how strongly it reads each variable.}
  \item{rank, leading_variables}{The number of components, and the variable that each reads most.}
  \item{loss, error_by_variable}{The error in rebuilding the extreme rows.}
  \item{explained, explained_by_variable}{The share of them that is rebuilt.}
  \item{recurrence}{How well each component recurs in the best starts. Below 0.8, another seed may change it.}
  \item{threshold, exceedances, norm, rows_per_year}{What the fit took, whether it was given or found.}
  \item{data, variables, set_aside}{The rows that were fitted, their variables, and those that were left
    out as empty or constant.}
  \item{effects}{With a covariate, each variable's shift, or the log of its factor, for each unit of that.}
  \item{notes}{All that was noticed about the data, with the warnings.}
  A path has \code{fits}, \code{suggested_rank} (\code{NA} if there is no clear one) and its \code{reason}.
}
\examples{
rivers <- rbind(Passau = c(1, 0), Linz = c(0.8, 0.2), Ulm = c(0, 1))
floods <- data.frame(date = as.Date("2001-01-01") + 0:3649,
                     500 * sample_max_linear(3650, rivers, beta = 0.7, seed = 1)^0.2)
max_pca_path(floods)
fit <- max_pca(floods, 2, window = 3)
summary(fit)
}
