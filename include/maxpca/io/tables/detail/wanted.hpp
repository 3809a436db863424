#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/input.hpp>
#include <maxpca/io/tables/table.hpp>

// Reads a table for a model, whose variables it must hold.
namespace maxpca::io::detail {

/// The wanted columns, if a header names them all. A row that holds their names is that header,
/// even where the names are station numbers that look like data.
inline std::optional<Table> parse_by_name(std::string_view bytes, TableOptions options,
                                          const std::vector<std::string>& wanted) {
  if (options.header == false) return std::nullopt;
  options.header = true;
  options.columns = wanted;
  try {
    Table table = parse_table(bytes, options);
    // The reader takes a name such as "3" for a position if no column has it.
    const auto same = [](const std::string& a, const std::string& b) {
      return lower(a) == lower(b);
    };
    if (std::equal(wanted.begin(), wanted.end(), table.names.begin(), table.names.end(), same))
      return table;
  } catch (const Error& error) {
    if (!error.message().mentions(Option::columns)) throw;
  }
  return std::nullopt;
}

/// A table without a header suits a model that was fitted to one, if it has just as many variables.
inline void check_by_position(const Table& table, const std::string& source,
                              const std::vector<std::string>& wanted) {
  const auto is_numbered = [](const std::string& name) {
    return starts_with(name, "V") && all_digits(name.substr(1));
  };
  if (table.has_header || !std::all_of(wanted.begin(), wanted.end(), is_numbered)) {
    std::set<std::string> found;
    for (const std::string& name : table.names) found.insert(lower(name));
    std::vector<std::string> absent;
    for (const std::string& name : wanted) {
      if (found.count(lower(name)) == 0) absent.push_back(name);
    }
    throw Error(source + " lacks the model's variables: " + text::listed(absent));
  }
  if (table.names.size() != wanted.size()) {
    throw Error(source + " has no header and " + counted(table.names.size(), "variable") +
                ", but the model has " + std::to_string(wanted.size()) + "; give the others as " +
                mention(Option::labels) + " or " + mention(Option::exclude));
  }
}

inline Table parse_wanted(std::string_view bytes, const std::string& source,
                          const TableOptions& options, const std::vector<std::string>& wanted) {
  std::optional<Table> table =
      naming(source, [&] { return parse_by_name(bytes, options, wanted); });
  if (!table) {
    table = naming(source, [&] { return parse_table(bytes, options); });
    check_by_position(*table, source, wanted);
  }
  table->names = wanted;
  return std::move(*table);
}

}  // namespace maxpca::io::detail
