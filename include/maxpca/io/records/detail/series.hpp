#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/io/detail/stamps.hpp>
#include <maxpca/io/limits.hpp>

// What every reader makes of a file, and the join makes a dataset of.
namespace maxpca::io::detail {

using Code = std::uint32_t;

/// What the rows of a file are joined on. A year or a step is held as a plain number.
enum class Key { time, year, step };

/// What a file says that its values are.
enum class Listing { unknown, peaks, annual_peaks };

/// The different times of one file.
struct Clock {
  std::string source;
  std::vector<Moment> moments;
  Key key = Key::time;
  std::optional<Calendar> calendar = {};  ///< If the file declares one.
  Listing listing = Listing::unknown;
  std::optional<std::string> vague =
      {};  ///< The first date without a month or a day, and its line.
};

/// When and where in a file some values stand. The columns of a table share them.
struct Rows {
  std::shared_ptr<const Clock> clock;
  std::vector<Code> moments = {};  ///< Places in the clock.
  std::vector<Code> lines = {};    ///< Empty for a file that has none.

  const Moment& moment(std::size_t row) const { return clock->moments[moments[row]]; }

  std::string place(std::size_t row) const {
    return clock->source + ", " +
           (lines.empty() ? "time step " + std::to_string(moments[row] + 1) : at_line(lines[row]));
  }
};

/// The values of one quantity at one station, from one file.
struct Series {
  std::string station;   ///< Its id in the file, or empty if the file does not tell.
  std::string quantity;  ///< What is measured, in the words that files share.
  std::string column;    ///< The file's own name for that.
  std::shared_ptr<const Rows> rows;
  std::vector<double> values = {};
  std::optional<std::pair<double, double>> position = {};  ///< The latitude and the longitude.
  std::string units = {};
  bool singled_out = false;   ///< Whether the user left it alone of its table's columns.
  std::string variable = {};  ///< Its name in the dataset, once that is chosen.
  std::string member = {};    ///< Empty unless it is of an ensemble.
};

using SeriesList = std::vector<Series>;

/// Refuses a table beyond the limits, before any room is made for it.
inline void check_table_size(double rows, double variables) {
  const std::string size = "the table would have " + text::fixed(rows, 0) + " rows of " +
                           text::fixed(variables, 0) + " variables";
  if (variables > max_columns) {
    throw Error(size + ", which is more than the limit of " + counted(max_columns, "column"));
  }
  if (rows * variables > max_cells) {
    throw Error(size + ", which is more than the limit of " + counted(max_cells, "cell"));
  }
}

}  // namespace maxpca::io::detail
