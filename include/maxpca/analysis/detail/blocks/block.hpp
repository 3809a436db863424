#pragma once

#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/blocks/packet.hpp>
#include <maxpca/margins/margins.hpp>
#include <maxpca/select/decluster.hpp>

namespace maxpca::detail {

/// How a table's rows become those that are fitted. In each step a new row is the extreme of a
/// window of the old ones, so steps serve to sort, to decluster and to drop rows alike.
struct RowPlan {
  std::vector<std::vector<EventWindow>> steps;
  Dataset rows;  ///< What describes the result; it has no variables.
  Side side = Side::upper;

  auto fields() {
    return std::tie(steps, side, rows.labels, rows.times, rows.rows_per_year, rows.source,
                    rows.lines, rows.kept_rows, rows.members);
  }
};

/// What all jobs of a round are told.
template <typename Job>
struct BlockOrder {
  RowPlan plan;
  Job job;

  auto fields() { return std::tie(plan, job); }
};

/// What one job is told of each of its columns. Few jobs need more than the first three.
struct BlockVariable {
  Index number = 0;  ///< Among the variables that are fitted.
  std::string name;
  bool is_low = false;
  bool is_helper = false;  ///< Whether it only serves the job's other columns.
  std::optional<LongRun::Extension> extension = {};
  std::optional<MarginParts> parts = {};
  std::vector<double> weights = {};  ///< For each component.

  auto fields() { return std::tie(number, name, is_low, is_helper, extension, parts, weights); }
};

/// The margins of a dataset whose variable k is known to have `parts_of(k)`.
template <typename PartsOf>
Margins margins_with(const Dataset& data, const Sides& sides, PartsOf parts_of) {
  std::vector<Margin> margins;
  for (Index k = 0; k < data.variables(); ++k) {
    std::vector<double> record = observed_values(data, k);
    const double sign = sides.sign(k);
    for (double& value : record) value *= sign;
    margins.emplace_back(std::move(record), parts_of(k));
  }
  return {std::move(margins), sides.side(), sides.low()};
}

/// Some columns of a table, with their rows as they are fitted.
struct ColumnBlock {
  ColumnBlock(RowPlan plan, const std::string& request, Matrix<double> values)
      : variables(unpacked<std::vector<BlockVariable>>(request)),
        sides(plan.side, places_where(&BlockVariable::is_low)),
        data(std::move(plan.rows)) {
    check_columns(values.cols(), size_of(variables), "the values of a job");
    sides.turn(values);
    for (const std::vector<EventWindow>& step : plan.steps) {
      for (const EventWindow& window : step)
        require(window.last < values.rows(), "the values of a job must have all rows");
      values = maxima_in<double>(values, step);
    }
    sides.turn(values);
    data.values = std::move(values);
    for (const BlockVariable& variable : variables) data.names.push_back(variable.name);
  }

  template <typename Test>
  std::vector<Index> places_where(Test test) const {
    std::vector<Index> places;
    for (Index k = 0; k < size_of(variables); ++k) {
      if (std::invoke(test, at(variables, k))) places.push_back(k);
    }
    return places;
  }

  std::vector<Index> numbers() const {
    std::vector<Index> found;
    found.reserve(variables.size());
    for (const BlockVariable& variable : variables) found.push_back(variable.number);
    return found;
  }

  /// The variables must have come with their parts.
  Margins margins() const {
    return margins_with(data, sides, [&](Index k) { return at(variables, k).parts.value(); });
  }

  std::vector<BlockVariable> variables;
  Sides sides;
  Dataset data;
};

}  // namespace maxpca::detail
