#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/read_options.hpp>
#include <maxpca/io/tables/detail/layout/layout.hpp>

// Reads one wide table for a model, whose variables it must hold.
namespace maxpca::io::detail {

/// Those of `wanted` that are not among `names`, in any letter case.
inline std::vector<std::string> absent_from(const std::vector<std::string>& names,
                                            const std::vector<std::string>& wanted) {
  std::set<std::string> found;
  std::set<std::string> seen;
  for (const std::string& name : names) {
    // The reader calls a second "a" "a_2".
    std::string unique = name;
    for (int count = 2; !seen.insert(unique).second && count < 100; ++count) {
      unique = name + "_" + std::to_string(count);
    }
    found.insert(lower(name.empty() ? "V" + std::to_string(&name - names.data() + 1) : unique));
  }
  std::vector<std::string> absent;
  for (const std::string& name : wanted) {
    if (found.count(lower(name)) == 0) absent.push_back(name);
  }
  return absent;
}

/// The options that take the model's variables, if a header names them all. A row that holds their
/// names is that header, even where the names are station numbers that look like data.
inline std::optional<ReadOptions> options_for_model(std::string_view text, ReadOptions options) {
  if (options.header == false) return std::nullopt;
  options.header = true;
  options.columns = options.model_variables;
  Remarks ignored;
  try {
    if (!absent_from(find_layout(text, options, ignored).names, options.columns).empty())
      return std::nullopt;
  } catch (const Error&) {
    return std::nullopt;  // Reading it as any other table will mend the fault, or tell of it.
  }
  for (const auto* items : {&options.exclude, &options.labels}) {
    if (absent_from(*items, options.columns).size() < options.columns.size()) return std::nullopt;
  }
  return options;
}

/// A table without a header suits a model that was fitted to one, if it has just as many variables.
inline void name_by_position(Dataset& data, bool has_header,
                             const std::vector<std::string>& wanted) {
  const auto is_numbered = [](const std::string& name) {
    return starts_with(name, "V") && all_digits(name.substr(1));
  };
  if (has_header || !std::all_of(wanted.begin(), wanted.end(), is_numbered)) {
    const std::vector<std::string> absent = absent_from(data.names, wanted);
    if (absent.empty()) return;
    throw Error("the table lacks the model's variables: " + text::listed(absent));
  }
  if (data.names.size() != wanted.size()) {
    throw Error("the table has no header and " + counted(data.names.size(), "variable") +
                ", but the model has " + std::to_string(wanted.size()) + "; give the others as " +
                mention(Option::labels) + " or " + mention(Option::exclude));
  }
  data.names = wanted;
}

}  // namespace maxpca::io::detail
