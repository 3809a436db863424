#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/data/detail/members.hpp>
#include <maxpca/data/error.hpp>
#include <maxpca/detail/check.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/detail/rows.hpp>
#include <maxpca/margins/ranks.hpp>
#include <maxpca/text.hpp>

// Checks a dataset, and chooses among its rows.
namespace maxpca::detail {

/// Refuses a dataset, naming the file that it came from.
[[noreturn]] inline void refuse_data(const Dataset& data, const Message& cause) {
  throw DataError(data.source.empty() ? cause : data.source + ": " + cause, data.notes);
}

/// The time of a dated row, with its member if it has one.
inline std::string row_time(const Dataset& data, Index row) {
  return data.times.iso(row) + (data.members.empty() ? "" : " of member " + at(data.members, row));
}

/// Where a user finds a row.
inline std::string row_place(const Dataset& data, Index row) {
  if (!data.lines.empty()) return "line " + std::to_string(at(data.lines, row));
  return "row " + std::to_string(row + 1) +
         (data.times.empty() ? "" : " (" + row_time(data, row) + ")");
}

/// Adds a note that lists some variables between two texts, if there are any.
inline void note_variables(std::vector<Note>& notes, NoteKind kind, const std::string& before,
                           const std::vector<std::string>& names, const Message& after = {}) {
  if (!names.empty()) notes.push_back({kind, before + text::listed(names) + after, names});
}

/// A variable's values, without its gaps.
inline std::vector<double> observed_values(const Dataset& data, Index variable) {
  const auto column = entries(data.values.col(variable));
  std::vector<double> record(column.begin(), column.end());
  record.erase(std::remove_if(record.begin(), record.end(), [](double x) { return std::isnan(x); }),
               record.end());
  return record;
}

inline void check_consistent(const Dataset& data) {
  check_names(data.names, data.variables());
  const auto check_length = [&](Index length, const std::string& what) {
    require(length == data.rows(), what.c_str(), " must have an entry for each row (", data.rows(),
            "), got ", length);
  };
  for (const LabelColumn& label : data.labels) {
    check_length(size_of(label.cells), "the label " + label.name);
  }
  if (!data.times.empty()) check_length(size_of(data.times.seconds), "the times");
  if (!data.times.offsets.empty()) check_length(size_of(data.times.offsets), "the times' offsets");
  if (!data.lines.empty()) check_length(size_of(data.lines), "the lines");
  if (!data.members.empty()) check_length(size_of(data.members), "the members");
  if (data.rows_per_year) check_rows_per_year(*data.rows_per_year);
  check_stations(data.stations);
  const auto values = entries(data.values);
  const Index cell =
      std::find_if(values.begin(), values.end(), [](double x) { return std::isinf(x); }) -
      values.begin();
  if (cell == data.values.size()) return;
  refuse_data(data, row_place(data, cell % data.rows()) + ", column " +
                        data.name(cell / data.rows()) +
                        " is infinite; a value must be finite or a gap");
}

template <typename Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// Keeps the items at the given places. A list that is not in use stays empty.
template <typename Item>
void keep_items(std::vector<Item>& items, const std::vector<Index>& kept) {
  if (items.empty()) return;
  std::vector<Item> rest;
  rest.reserve(kept.size());
  for (const Index place : kept) rest.push_back(std::move(at(items, place)));
  items = std::move(rest);
}

/// Cuts all that describes the rows down to those given, and leaves the values to the caller.
inline void keep_descriptions(Dataset& data, const std::vector<Index>& rows) {
  keep_items(data.times.seconds, rows);
  keep_items(data.times.offsets, rows);
  keep_items(data.lines, rows);
  keep_items(data.kept_rows, rows);
  keep_items(data.members, rows);
  for (LabelColumn& label : data.labels) keep_items(label.cells, rows);
}

inline void keep_rows(Dataset& data, const std::vector<Index>& rows) {
  data.values = select_rows<double>(data.values, rows);
  keep_descriptions(data, rows);
}

/// Keeps the given variables, in that order.
inline void keep_columns(Dataset& data, const std::vector<Index>& columns) {
  if (std::is_sorted(columns.begin(), columns.end())) {
    for (Index k = 0; k < size_of(columns); ++k) {
      if (at(columns, k) != k) data.values.col(k) = data.values.col(at(columns, k));
    }
    data.values.conservativeResize(Eigen::NoChange, size_of(columns));
  } else {
    Matrix<double> values(data.rows(), size_of(columns));
    for (Index k = 0; k < values.cols(); ++k) values.col(k) = data.values.col(at(columns, k));
    data.values = std::move(values);
  }
  keep_items(data.names, columns);
}

/// Drops the rows with a gap, or refuses them, unless gaps are to be masked.
inline void apply_missing(Dataset& data, Missing missing) {
  if (missing == Missing::mask) return;
  const Index rows = data.rows();
  const std::vector<Index> kept = complete_rows<double>(data.values);
  if (size_of(kept) == rows) return;
  if (missing == Missing::error) {
    Index cell = 0;
    while (!std::isnan(data.values(cell))) ++cell;
    refuse_data(data, row_place(data, cell % rows) + ", column " + data.name(cell / rows) +
                          " is a gap, which " + mention(Option::missing, "error") + " forbids");
  }
  if (kept.empty()) {
    refuse_data(data, "every row has a gap, so " + mention(Option::missing, "drop_rows") +
                          " leaves none; use " + mention(Option::missing, "mask"));
  }
  keep_rows(data, kept);
  data.notes.push_back({NoteKind::dropped_rows, "dropped " +
                                                    text::counted(rows - size_of(kept), "row") +
                                                    " with a gap, of " + std::to_string(rows)});
}

/// Cuts a dataset down to the wanted variables, in their order.
inline void keep_variables(Dataset& data, const std::vector<std::string>& wanted) {
  if (data.names == wanted) return;
  std::map<std::string, Index> columns;
  for (Index k = 0; k < data.variables(); ++k) columns.emplace(data.name(k), k);
  std::vector<Index> kept;
  std::vector<std::string> absent;
  for (const std::string& name : wanted) {
    const auto found = columns.find(name);
    found != columns.end() ? kept.push_back(found->second) : absent.push_back(name);
  }
  if (!absent.empty()) refuse_data(data, "the data lack these variables: " + text::listed(absent));
  keep_columns(data, kept);
}

}  // namespace maxpca::detail
