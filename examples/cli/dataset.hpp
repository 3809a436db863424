#pragma once

#include <optional>
#include <string>
#include <vector>

#include <maxpca/fit/options.hpp>
#include <maxpca/io/table.hpp>
#include <maxpca/spectral/estimate.hpp>

namespace cli {

using Matrix = maxpca::Matrix<double>;
using Vector = maxpca::Vector<double>;

struct TableSource {
  std::string path;
  maxpca::io::TableOptions options;

  /// For messages.
  std::string name() const { return path == "-" ? "standard input" : path; }
};

/// Reads the table, and passes on what the reader has to say.
maxpca::io::Table read_source(const TableSource& source);

/// Writes a table to standard output.
void print_table(const maxpca::io::Table& table);

/// Applies --missing drop-rows or error.
void apply_missing(maxpca::io::Table& table, maxpca::Missing missing, const std::string& source);

/// What the user asked for, up to the rank.
struct Study {
  TableSource source;
  std::optional<double> level;
  std::optional<maxpca::Index> exceedances;
  maxpca::Norm norm = maxpca::Norm::max;
  maxpca::Missing missing = maxpca::Missing::mask;
  bool lower_tail = false;
  maxpca::FitOptions search;

  maxpca::EstimateOptions estimate() const;
};

/// A table that is ready to be fitted, and its measure.
struct Dataset {
  /// Without constant and empty columns, and negated for the lower tail. Its notes and warnings
  /// hold all that the user has been told.
  maxpca::io::Table table;
  std::vector<std::string> set_aside;
  maxpca::Index gaps;
  maxpca::EstimatedMeasure<double> measure;

  const std::string& name(maxpca::Index variable) const {
    return table.names[static_cast<std::size_t>(variable)];
  }
  maxpca::Index variables() const { return table.values.cols(); }
  double gap_share() const {
    return static_cast<double>(gaps) / static_cast<double>(table.values.size());
  }
};

Dataset load_dataset(const Study& study);

}  // namespace cli
