#pragma once

#include <string>
#include <utility>
#include <vector>

#include <maxpca/text.hpp>

#include "options/types.hpp"

// The options that the program and the bridge share. A table is made for one struct of options,
// whose fields it sets and whose values are the defaults. That struct must outlive it.
namespace options {

struct Option {
  Option(std::string key, Type value_type, std::string sentences)
      : name(std::move(key)), type(std::move(value_type)), help(std::move(sentences)) {}

  Option& required() {
    is_required = true;
    return *this;
  }

  /// It may be given only together with another option.
  Option& needs(std::string other) {
    needed.push_back(std::move(other));
    return *this;
  }

  /// It may not be given together with an earlier option.
  Option& excludes(std::string other) {
    excluded.push_back(std::move(other));
    return *this;
  }

  /// The library refuses a breach of `needs` and `excludes` too, so the bridge leaves it to that.
  Option& checked_by_library() {
    is_checked_by_library = true;
    return *this;
  }

  std::string name;  ///< The bridge's key, as in "block_length". Its flag is --block-length.
  Type type;
  std::string help;
  std::string group;  ///< Its heading in the help, if many subcommands share it.
  bool is_required = false;
  std::vector<std::string> needed;
  std::vector<std::string> excluded;
  bool is_checked_by_library = false;
};

/// Options in the order in which they are shown and set.
using Table = std::vector<Option>;

inline Table operator+(Table table, Table more) {
  for (Option& option : more) table.push_back(std::move(option));
  return table;
}

inline Table grouped(const std::string& heading, Table table) {
  for (Option& option : table) option.group = heading;
  return table;
}

/// The last sentence of an option's help.
inline std::string default_is(const std::string& value) { return " The default is " + value + '.'; }

}  // namespace options
