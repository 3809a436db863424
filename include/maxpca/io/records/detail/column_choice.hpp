#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/io/tables/detail/scan.hpp>

namespace maxpca::io::detail {

/// Divides the columns that the user lists between the files and their join.
class ColumnChoice {
 public:
  /// The options for one table, without the items that are no columns of it.
  TableOptions within(TableOptions options, const Scan& scan) {
    if (options.columns.empty() && options.exclude.empty() && options.labels.empty()) {
      return options;
    }
    Remarks ignored;
    const std::vector<std::string> names =
        select_columns(scan.layout, scan.body, {}, ignored).names;
    ColumnFinder finder(names);
    for (std::vector<std::string>* items : {&options.columns, &options.exclude, &options.labels}) {
      items->erase(std::remove_if(items->begin(), items->end(),
                                  [&](const std::string& item) { return !finder.has(item); }),
                   items->end());
      met_.insert(items->begin(), items->end());
    }
    return options;
  }

  /// Applies to the joined variables what was no column of any file.
  void apply(const TableOptions& options, Dataset& data) const {
    ColumnFinder finder(data.names);
    finder(unmet(options.labels), Option::labels);
    std::vector<std::string> asked = unmet(options.columns);
    // Of files side by side, each has met only its own columns, and one may have met none.
    const auto is_variable = [&](const std::string& item) {
      return std::count(data.names.begin(), data.names.end(), item) > 0;
    };
    for (const std::string& item : options.columns) {
      if (met_.count(item) > 0 && is_variable(item)) asked.push_back(item);
    }
    if (asked.size() == options.columns.size()) asked = options.columns;
    const std::vector<std::size_t> wanted = finder(asked, Option::columns);
    const std::vector<std::size_t> excluded = finder(unmet(options.exclude), Option::exclude);
    if (wanted.empty() && excluded.empty()) return;
    std::set<std::size_t> done(excluded.begin(), excluded.end());
    std::vector<Index> kept;
    for (std::size_t i = 0; i < (wanted.empty() ? data.names.size() : wanted.size()); ++i) {
      const std::size_t k = wanted.empty() ? i : wanted[i];
      if (done.insert(k).second) kept.push_back(static_cast<Index>(k));
    }
    if (kept.empty()) throw Error(mention(Option::exclude) + " leaves no variable");
    maxpca::detail::keep_columns(data, kept);
  }

 private:
  std::vector<std::string> unmet(std::vector<std::string> items) const {
    items.erase(std::remove_if(items.begin(), items.end(),
                               [&](const std::string& item) { return met_.count(item) > 0; }),
                items.end());
    return items;
  }

  std::set<std::string> met_;
};

}  // namespace maxpca::io::detail
