#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/label_column.hpp>
#include <maxpca/io/tables/detail/columns/body.hpp>
#include <maxpca/io/tables/detail/columns/label_kinds.hpp>
#include <maxpca/io/tables/detail/layout/layout.hpp>
#include <maxpca/io/tables/table_options.hpp>

// Names the columns, and sorts them into variables, labels and those left out.
namespace maxpca::io::detail {

struct Selection {
  std::vector<std::string> names;  ///< Of all columns in the file; no two are the same.
  std::vector<std::optional<LabelKind>> kinds;
  std::vector<std::size_t> variables;
  std::vector<std::size_t> labels;
  std::vector<std::size_t> guessed_labels;  ///< Those that the user did not name.
};

inline const char* name_of(LabelKind kind) {
  constexpr const char* names[] = {"date", "year", "index", "text"};
  return names[static_cast<int>(kind)];
}

/// A column without a name gets V and its position, or its kind; a second `a` becomes `a_2`.
inline std::vector<std::string> unique_names(const Layout& layout,
                                             const std::vector<std::optional<LabelKind>>& kinds,
                                             Remarks& remarks) {
  std::set<std::string> taken(layout.names.begin(), layout.names.end());
  std::map<std::string, std::size_t> uses;
  std::map<std::string, std::size_t> suffixes;
  std::vector<std::string> names = layout.names;
  std::vector<std::string> renamed;
  for (std::size_t j = 0; j < names.size(); ++j) {
    const bool given = !names[j].empty();
    if (given && ++uses[names[j]] == 1) continue;
    const std::string stem = given                           ? names[j]
                             : layout.has_header && kinds[j] ? name_of(*kinds[j])
                                                             : "V" + std::to_string(j + 1);
    names[j] = stem;
    for (std::size_t& count = suffixes[stem]; !taken.insert(names[j]).second;) {
      names[j] = stem + '_' + std::to_string(++count + 1);
    }
    if (given) renamed.push_back(in_quotes(names[j]));
  }
  if (!renamed.empty()) {
    remarks.warn("some columns have the same name; the later ones are now " + listed(renamed));
  }
  return names;
}

/// Finds the columns that an option lists.
class ColumnFinder {
 public:
  explicit ColumnFinder(const std::vector<std::string>& names) : names_(names) {}

  std::vector<std::size_t> operator()(const std::vector<std::string>& items, Option option) {
    std::vector<std::size_t> columns;
    for (const std::string& item : items) {
      const auto [first, end] = find(trim(item));
      if (first == end) refuse(trim(item), option);
      for (std::size_t j = first; j < end; ++j) columns.push_back(j);
    }
    return columns;
  }

  bool has(const std::string& item) { return find(trim(item)).second > 0; }

 private:
  /// The first column and the one after the last; both are 0 if there is none.
  std::pair<std::size_t, std::size_t> find(std::string_view item) {
    for (std::size_t j = caseless_.size(); j < names_.size(); ++j) {
      exact_.emplace(names_[j], j);
      caseless_.emplace(lower(names_[j]), j);
    }
    if (const auto found = exact_.find(item); found != exact_.end()) {
      return {found->second, found->second + 1};
    }
    if (caseless_.count(lower(item)) == 1) {
      const std::size_t j = caseless_.find(lower(item))->second;
      return {j, j + 1};
    }
    const std::size_t colon = item.find(':');
    const std::size_t first = position(item.substr(0, colon));
    const std::size_t last = colon == npos ? first : position(item.substr(colon + 1));
    if (first == 0 || last < first || last > names_.size()) return {0, 0};
    return {first - 1, last};
  }

  [[noreturn]] void refuse(std::string_view item, Option option) const {
    std::vector<std::string> shown;
    for (const std::string& name : names_) shown.push_back(in_quotes(name));
    throw Error(mention(option) + ": there is no column " + in_quotes(item) + "; the table has " +
                counted(names_.size(), "column") + ": " + listed(shown));
  }

  /// 0 if `text` is no position.
  static std::size_t position(std::string_view text) {
    std::size_t value = 0;
    if (all_digits(text)) std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
  }

  const std::vector<std::string>& names_;
  std::map<std::string_view, std::size_t> exact_;
  std::multimap<std::string, std::size_t> caseless_;
};

inline Selection select_columns(const Layout& layout, const Body& body, const TableOptions& options,
                                Remarks& remarks) {
  Selection selection;
  selection.kinds = find_label_kinds(layout, body);
  selection.names = unique_names(layout, selection.kinds, remarks);

  enum class Wish { none, variable, label, out };
  std::vector<Wish> wishes(selection.names.size(), Wish::none);
  ColumnFinder find(selection.names);
  for (const std::size_t j : find(options.labels, Option::labels)) wishes[j] = Wish::label;
  for (const std::size_t j : find(options.exclude, Option::exclude)) wishes[j] = Wish::out;
  for (const std::size_t j : find(options.columns, Option::columns)) {
    if (wishes[j] == Wish::out) continue;
    if (wishes[j] != Wish::none) {
      throw Error(mention(Option::columns) + ": " + in_quotes(selection.names[j]) +
                  (wishes[j] == Wish::label ? " is in " + mention(Option::labels) + " too"
                                            : " is given twice"));
    }
    wishes[j] = Wish::variable;
    selection.variables.push_back(j);
  }

  const auto is_void = [&](std::size_t j) {
    return layout.names[j].empty() &&
           body.summary[j].numbers() + body.summary[j].others.count == 0 &&
           !body.summary[j].spelt_gaps;
  };
  // Without a header, an empty column between others is a variable that was never measured.
  std::size_t first = 0;
  std::size_t end = wishes.size();
  while (end > 0 && is_void(end - 1)) --end;
  while (first < end && is_void(first)) ++first;
  for (std::size_t j = 0; j < wishes.size(); ++j) {
    std::optional<LabelKind>& kind = selection.kinds[j];
    if (wishes[j] == Wish::label) {
      if (!kind) kind = body.summary[j].others.count > 0 ? LabelKind::text : LabelKind::index;
      selection.labels.push_back(j);
    } else if (wishes[j] != Wish::none ||
               (is_void(j) && (layout.has_header || j < first || j >= end))) {
      continue;
    } else if (kind) {
      selection.labels.push_back(j);
      selection.guessed_labels.push_back(j);
    } else if (options.columns.empty()) {
      selection.variables.push_back(j);
    }
  }
  return selection;
}

}  // namespace maxpca::io::detail
