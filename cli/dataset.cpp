#include "dataset.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

using maxpca::detail::at;

/// Removes the columns that cannot be ranked, and returns their names.
std::vector<std::string> set_aside_degenerate(Table& table) {
  std::vector<std::string> empty;
  std::vector<std::string> constant;
  std::vector<Index> kept;
  for (Index k = 0; k < table.values.cols(); ++k) {
    const auto column = table.values.col(k);
    const auto first =
        std::find_if(column.begin(), column.end(), [](double x) { return !std::isnan(x); });
    if (std::any_of(first, column.end(), [&](double x) { return x < *first || x > *first; })) {
      table.values.col(maxpca::detail::size_of(kept)) = column;
      kept.push_back(k);
    } else {
      (first == column.end() ? empty : constant).push_back(at(table.names, k));
    }
  }
  table.values.conservativeResize(Eigen::NoChange, maxpca::detail::size_of(kept));
  keep_items(table.names, kept);
  if (!empty.empty()) warn(table, "set aside as empty: " + listed(empty, 50));
  if (!constant.empty()) warn(table, "set aside as constant: " + listed(constant, 50));
  empty.insert(empty.end(), constant.begin(), constant.end());
  return empty;
}

/// Tied values share the highest rank, so a large tie in the tail counts as many extreme events.
bool has_tied_tail(const double* column, Index rows, double level) {
  std::vector<double> values;
  std::copy_if(column, column + rows, std::back_inserter(values),
               [](double x) { return !std::isnan(x); });
  const Index count = maxpca::detail::size_of(values);
  const Index tail =
      std::clamp<Index>(static_cast<Index>(static_cast<double>(count) / level), 1, count);
  std::nth_element(values.begin(), values.begin() + tail - 1, values.end(), std::greater<>());
  const double last = at(values, tail - 1);
  values.erase(std::remove_if(values.begin(), values.end(), [&](double x) { return x < last; }),
               values.end());
  std::sort(values.begin(), values.end());
  const auto large = static_cast<std::size_t>(std::max<Index>(4, tail / 4 + 1));
  for (std::size_t i = large; i <= values.size(); ++i) {
    if (values[i - 1] == values[i - large]) return true;
  }
  return false;
}

void warn_of_weak_estimate(Dataset& data) {
  Table& table = data.table;
  if (data.measure.size() < 30) {
    warn(table, "only " + counted(data.measure.size(), "exceedance") +
                    ": the fit is uncertain; a lower --threshold gives more");
  }
  if (4 * data.measure.size() > 3 * table.values.rows()) {
    warn(table, std::to_string(data.measure.size()) + " of " + counted(table.values.rows(), "row") +
                    " count as extreme; a higher --threshold, or --exceedances, takes fewer");
  }
  const double level = data.measure.marginal_level();
  std::vector<std::string> tied;
  std::vector<std::string> brief;
  for (Index k = 0; k < data.variables(); ++k) {
    const auto observed = (!table.values.col(k).array().isNaN()).count();
    if (static_cast<double>(observed) <= level) {
      brief.push_back(data.name(k));
    } else if (has_tied_tail(&table.values(0, k), table.values.rows(), std::max(level, 1.0))) {
      tied.push_back(data.name(k));
    }
  }
  if (!brief.empty()) {
    warn(table, "too few values ever to pass the threshold: " + listed(brief));
  }
  if (!tied.empty()) {
    warn(table, "many tied values reach into the tail of " + listed(tied) +
                    "; ties share the highest rank, which overstates them");
  }
}

}  // namespace

maxpca::EstimateOptions Study::estimate() const {
  maxpca::Threshold threshold;
  if (level) threshold = maxpca::Threshold::level(*level);
  if (exceedances) threshold = maxpca::Threshold::exceedances(*exceedances);
  return {threshold, norm, maxpca::Missing::mask, search.threads};
}

Dataset load_dataset(const Study& study) {
  const std::string source = study.source.name();
  Table table = read_source(study.source);
  std::vector<std::string> set_aside;
  const auto screen = [&] {
    if (table.values.rows() < 2) {
      throw std::runtime_error(source + ": ranks need at least 2 rows, got " +
                               std::to_string(table.values.rows()));
    }
    for (std::string& name : set_aside_degenerate(table)) set_aside.push_back(std::move(name));
    if (table.names.empty()) {
      throw std::runtime_error(source + ": no variable is left: all are constant or empty");
    }
  };
  screen();
  apply_missing(table, study.missing, source);
  screen();  // Dropping rows can leave a column constant.

  if (study.lower_tail) table.values = -table.values;
  auto measure = maxpca::estimate_spectral_measure(table.values, study.estimate());
  const Index gaps = table.values.array().isNaN().count();
  Dataset data{std::move(table), std::move(set_aside), gaps, std::move(measure)};
  if (gaps > 0) {
    note(data.table,
         "masked " + counted(gaps, "missing cell") + ", " + percent(data.gap_share()) + " of all");
  }
  warn_of_weak_estimate(data);
  return data;
}

}  // namespace cli
