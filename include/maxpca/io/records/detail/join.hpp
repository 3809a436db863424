#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <maxpca/io/records/detail/member_rows.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

namespace maxpca::io::detail {

/// Lays named series side by side, a row for each time that any of them has, and in an
/// ensemble for each member.
class Join {
 public:
  Join(SeriesList& all, const ReadOptions& options, Remarks& remarks)
      : all_(all), remarks_(remarks), axis_(all, options, remarks), rows_(all, axis_) {
    std::map<std::string, std::size_t> columns;
    double values = 0;
    for (Series& series : all) {
      const auto [place, is_new] = columns.try_emplace(series.variable, parts_.size());
      if (is_new) parts_.emplace_back();
      parts_[place->second].push_back(&series);
      values += static_cast<double>(series.values.size());
    }
    const auto rows = static_cast<double>(rows_.size());
    const double cells = rows * static_cast<double>(parts_.size());
    check_table_size(rows, static_cast<double>(parts_.size()));
    if (cells > max_sparse_cells && cells > 100 * values) {
      throw Error(
          "the table would have " + counted(rows_.size(), "row") + " of " +
          counted(parts_.size(), "variable") +
          ", and over 99% gaps, which is beyond the limit; the stations hardly share a time");
    }
  }

  /// Empties the series as it goes, so that the values are not held twice.
  Dataset dataset() {
    Dataset data;
    data.values.resize(static_cast<Index>(rows_.size()), static_cast<Index>(parts_.size()));
    for (const std::vector<Series*>& parts : parts_) {
      fill(parts, data.values.col(maxpca::detail::size_of(data.names)).data());
      data.names.push_back(parts[0]->variable);
      const auto placed = std::find_if(parts.begin(), parts.end(),
                                       [](const Series* series) { return series->position; });
      if (placed != parts.end()) {
        data.stations.push_back(
            {data.names.back(), (*placed)->position->first, (*placed)->position->second});
      }
      for (Series* series : parts) std::vector<double>().swap(series->values);
    }
    axis_.describe(data, remarks_);
    span_ = counted(axis_.size(), "time") + ", from " + data.labels[0].cells.front() + " to " +
            data.labels[0].cells.back();
    rows_.describe(data, all_);
    return data;
  }

  /// The times of that dataset, in words.
  const std::string& span() const { return span_; }

 private:
  void fill(const std::vector<Series*>& parts, double* column) {
    std::fill_n(column, rows_.size(), NAN);
    for (const Series* series : parts) {
      if (series->units != parts[0]->units && !series->units.empty() && !parts[0]->units.empty()) {
        throw Error(series->variable + " is in " + in_quotes(parts[0]->units) + " in " +
                    parts[0]->rows->clock->source + " but in " + in_quotes(series->units) + " in " +
                    series->rows->clock->source);
      }
      const std::vector<Code>& places = axis_.places(*series->rows->clock);
      double* own = column + rows_.first_of(*series);
      for (std::size_t i = 0; i < series->values.size(); ++i) {
        double& cell = own[places[series->rows->moments[i]]];
        if (std::isnan(series->values[i])) continue;
        if (!std::isnan(cell) && (cell != series->values[i] || repeats_within(parts, *series))) {
          meet(parts, *series, i);
        }
        cell = series->values[i];
      }
    }
  }

  /// Files may overlap with the same values, but one that repeats itself gets a warning.
  bool repeats_within(const std::vector<Series*>& parts, const Series& series) const {
    return !warned_ && series.rows->clock == parts[0]->rows->clock;
  }

  /// Reports a value that falls where an earlier one is.
  void meet(const std::vector<Series*>& parts, const Series& later, std::size_t i) {
    const auto row_of = [&](const Series& series, std::size_t k) {
      return axis_.places(*series.rows->clock)[series.rows->moments[k]];
    };
    const Message what = later.variable + " has ";
    const Message when = " at " + axis_.text(row_of(later, i)) +
                         (later.member.empty() ? "" : " of member " + later.member) + ": ";
    const auto shown = [](const Series& series, std::size_t k) {
      std::string value;
      append_number(value, series.values[k]);
      return value + " in " + series.rows->place(k);
    };
    for (const Series* earlier : parts) {
      if (earlier->member != later.member) continue;
      for (std::size_t k = 0; k < earlier->values.size(); ++k) {
        if (std::isnan(earlier->values[k]) || row_of(*earlier, k) != row_of(later, i)) continue;
        const std::string places = shown(*earlier, k) + ", and " + shown(later, i);
        if (earlier->values[k] != later.values[i]) {
          throw Error(what + "two values" + when + places + advice(*earlier, later));
        }
        remarks_.notes.push_back({NoteKind::repeated_time, what + "the same value twice" + when +
                                                               places + "; it counts once"});
        warned_ = true;
        return;
      }
    }
  }

  /// Tables with the same columns may be stations with several quantities.
  Message advice(const Series& earlier, const Series& later) const {
    if (earlier.column != later.column && !later.quantity.empty()) {
      return "; choose " + earlier.column + " or " + later.column + " with " +
             mention(Option::variable);
    }
    if (later.variable != later.column || earlier.rows->clock == later.rows->clock) return {};
    std::vector<std::string> columns;
    for (const std::vector<Series*>& parts : parts_) columns.push_back(parts[0]->variable);
    return "; if each file is a station, choose one of its quantities with " +
           mention(Option::variable) + ": " + text::listed(columns, 100);
  }

  const SeriesList& all_;
  Remarks& remarks_;
  JointAxis axis_;
  MemberRows rows_;
  std::string span_;
  std::vector<std::vector<Series*>> parts_;  ///< The series of each variable.
  bool warned_ = false;
};

}  // namespace maxpca::io::detail
