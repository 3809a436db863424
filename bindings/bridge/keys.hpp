#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <set>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "option_values.hpp"
#include "options/option.hpp"

// A record's keys are checked before any work is done, and its options set from their table.
namespace bridge {

/// The fewest letters that must be added, dropped or changed to turn one word into another.
inline std::size_t edit_distance(const std::string& from, const std::string& to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t changed = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({changed, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

[[noreturn]] inline void refuse_key(const std::string& key, const Texts& known) {
  const auto nearest =
      std::min_element(known.begin(), known.end(), [&](const auto& one, const auto& other) {
        return edit_distance(key, one) < edit_distance(key, other);
      });
  throw Failure("there is no argument `" + maxpca::text::printable(key) + '`' +
                (known.empty() ? "" : "; the nearest is `" + *nearest + '`'));
}

/// Refuses a key that is given twice, or that is neither one of `keys` nor in the table.
inline void check_keys(const Arguments& given, Texts keys, const options::Table& table = {}) {
  for (const options::Option& option : table) keys.push_back(option.name);
  std::set<std::string> seen;
  for (const Field& field : given.fields()) {
    if (std::find(keys.begin(), keys.end(), field.name) == keys.end()) refuse_key(field.name, keys);
    if (!seen.insert(field.name).second) throw Failure(given.spelt(field.name) + " is given twice");
  }
}

inline void check_companions(const Arguments& given, const options::Option& option) {
  const std::string shown = given.spelt(option.name);
  for (const std::string& other : option.needed) {
    if (!given.has(other)) throw Failure(shown + " needs " + given.spelt(other));
  }
  for (const std::string& other : option.excluded) {
    if (given.has(other))
      throw Failure("give " + given.spelt(other) + " or " + shown + ", not both");
  }
}

/// Sets the fields of those options that are given.
inline void read_options(const Arguments& given, const options::Table& table) {
  for (const options::Option& option : table) {
    if (given.has(option.name)) {
      if (!option.is_checked_by_library) check_companions(given, option);
      std::visit(OptionReader(given, option.name), option.type);
    } else if (option.is_required) {
      given.refuse(option.name, "given", {});
    }
  }
}

/// Sets the options of a table, and refuses any further key but the `keys` that the caller reads.
inline void accept(const Arguments& given, Texts keys, const options::Table& table = {}) {
  check_keys(given, std::move(keys), table);
  read_options(given, table);
}

}  // namespace bridge
