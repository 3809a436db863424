\name{read_records}
\alias{read_records}
\title{Read tables, station files and NetCDF grids}
\description{
  Reads files as they were published, and joins several of them on their times. The layout is found from
  the files, so most calls need no option.
}
\usage{
read_records(files, variable = NULL, columns = NULL, exclude = NULL, labels = NULL,
             na = NULL, long_form = NULL, separator = NULL, decimal = NULL,
             encoding = NULL, header = NULL, units_row = NULL, date_order = NULL,
             skip = NULL, skip_footer = NULL, months = NULL, from = NULL, to = NULL,
             returns = FALSE, join = NULL, utc_midnights = NULL, peak_lists = NULL,
             members = NULL)
}
\arguments{
  \item{files}{The paths of files or folders.}
  \item{variable}{The quantity to take where the stations have several, such as \code{"PRCP"}.}
  \item{columns, exclude, labels}{The columns that are the variables, that are left out, or that only describe
    the rows. Each is given by its name or its position.}
  \item{na}{More values that mean a gap, such as -999.}
  \item{long_form}{The three columns of a long table that hold the station, the time and the value.}
  \item{separator}{\code{"comma"}, \code{"semicolon"}, \code{"tab"}, \code{"spaces"} or \code{"pipe"}.}
  \item{decimal}{\code{"point"} or \code{"comma"}.}
  \item{encoding}{\code{"utf-8"}, \code{"utf-16le"}, \code{"utf-16be"} or \code{"windows-1252"}.}
  \item{header, units_row}{Whether a row names the columns, and whether a row of units follows it.}
  \item{date_order}{\code{"ymd"}, \code{"dmy"} or \code{"mdy"}, for dates such as 01/02/2024.}
  \item{skip, skip_footer}{The numbers of lines above and below the table.}
  \item{join}{Which times of different series share a row: \code{"exact"}, \code{"day"}, \code{"water_year"} or
    \code{"year"}. By default, those that mean the same hour, day, flood or year do.}
  \item{utc_midnights}{Whether daily stamps in UTC are local midnights, as 15:00 is in Tokyo.}
  \item{members}{The dimension or the column of an ensemble's members, which become further years. Most are
    recognised without it. With \code{"none"} there is no ensemble, and such a dimension gives more variables.}
  \item{months, from, to, returns, peak_lists}{See \code{\link{prepare}}.}
}
\value{
  A data frame with the dates, any labels as text, and a column for each variable. The dates of a climate
  model's calendar are text too, and an ensemble has the label \code{member}.
  The stations' positions and the reader's notes are in an attribute, from
  which \code{\link{max_pca}} takes them.
}
\examples{
file <- tempfile(fileext = ".csv")
writeLines(c("Datum;Ulm;Linz", "13.08.2002;612,5;-999", "14.08.2002;540,0;5810"), file)
read_records(file, na = -999)
}
