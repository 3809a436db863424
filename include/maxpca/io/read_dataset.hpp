#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/tables/dates.hpp>
#include <maxpca/io/tables/detail/wanted.hpp>

namespace maxpca::io {

/// How to read a dataset. What is left unset is found from the file.
struct ReadOptions : TableOptions {
  /// For dates that read both ways, as 01/02/2024 does.
  std::optional<DateOrder> date_order;

  /// The variables of a model that the data is for, in place of `columns`. They are found by name,
  /// in any order and letter case, or by position where neither side had a header.
  std::vector<std::string> model_variables;
};

namespace detail {

inline Dataset dataset_of(Table table, const std::string& source, std::optional<DateOrder> order) {
  Dataset data(std::move(table.values), std::move(table.names));
  data.labels = std::move(table.labels);
  data.notes = std::move(table.remarks);
  data.source = source;
  data.lines = std::move(table.lines);
  const auto dates =
      std::find_if(data.labels.begin(), data.labels.end(),
                   [](const LabelColumn& label) { return label.kind == LabelKind::date; });
  try {
    if (dates != data.labels.end()) data.times = day_numbers(*dates, order);
  } catch (const Error& error) {
    data.time_fault = error.message();
  }
  return data;
}

}  // namespace detail

/// Reads a table as it was saved; docs/tables.md lists what is recognised. Throws an Error that
/// names the file and the place of a fault.
///
///     const maxpca::Dataset floods = maxpca::io::read_dataset("floods.csv");
inline Dataset read_dataset(const Input& input, const ReadOptions& options = {}) {
  const std::string bytes = input.bytes();
  Table table = options.model_variables.empty()
                    ? detail::naming(input.name(), [&] { return parse_table(bytes, options); })
                    : detail::parse_wanted(bytes, input.name(), options, options.model_variables);
  return detail::dataset_of(std::move(table), input.name(), options.date_order);
}

}  // namespace maxpca::io
