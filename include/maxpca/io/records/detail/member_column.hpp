#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/coder.hpp>
#include <maxpca/io/tables/detail/scan.hpp>

// The column of a table that says which member of an ensemble a row belongs to.
namespace maxpca::io::detail {

/// The column that the user names, or else one that is called so and has no other use; or npos.
inline std::size_t member_column(const Scan& scan, const Selection& selection,
                                 const ReadOptions& options) {
  if (options.members == no_members) return npos;
  ColumnFinder finder(selection.names);
  if (options.members) return finder({*options.members}, Option::members).front();
  std::vector<std::string> used = options.columns;
  used.insert(used.end(), options.exclude.begin(), options.exclude.end());
  if (const auto& form = options.long_form)
    used.insert(used.end(), {form->station, form->time, form->value});
  for (std::size_t j = 0; j < selection.names.size(); ++j) {
    const ColumnSummary& summary = scan.body.summary[j];
    if (!names_member(selection.names[j]) || summary.numbers() + summary.others.count == 0)
      continue;
    const auto takes_it = [&](const std::string& item) {
      if (!finder.has(item)) return false;
      const std::vector<std::size_t> columns = finder({item}, Option::columns);
      return std::count(columns.begin(), columns.end(), j) > 0;
    };
    if (whole_between(scan.body.column(j), 0, 1e9) && selection.variables != std::vector{j} &&
        std::none_of(used.begin(), used.end(), takes_it))
      return j;
  }
  return npos;
}

inline CodedColumn coded_column(const Scan& scan, std::size_t j) {
  Coder coder;
  coder.reserve(scan.body.rows());
  Record record;
  for (std::size_t row = 0; row < scan.body.rows(); ++row) {
    scan.split_row(row, j + 1, record);
    coder.add(unescaped(record.fields[j]));
  }
  return std::move(coder).finish();
}

inline Selection without_column(Selection selection, std::size_t j) {
  for (auto* list : {&selection.variables, &selection.labels, &selection.guessed_labels})
    list->erase(std::remove(list->begin(), list->end(), j), list->end());
  return selection;
}

/// Whether a column does what one of members does: it keeps apart rows of the same time, or it
/// divides the rows into runs.
inline bool acts_as_members(const CodedColumn& column, const CodedColumn& times) {
  const bool in_runs = std::is_sorted(column.codes.begin(), column.codes.end());
  return 2 * column.texts.size() <= column.codes.size() &&
         (in_runs || times.texts.size() < times.codes.size());
}

}  // namespace maxpca::io::detail
