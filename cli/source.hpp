#pragma once

#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/tables/table.hpp>
#include <maxpca/margins/ranks.hpp>

// Tables on their way into and out of the program.
namespace cli {

using maxpca::Index;
using maxpca::io::Table;
using Matrix = maxpca::Matrix<double>;
using Vector = maxpca::Vector<double>;

struct TableSource {
  std::string path;
  maxpca::io::TableOptions options;

  /// For messages.
  std::string name() const { return path == "-" ? "standard input" : path; }
};

/// Reads the table, and passes on what the reader has to say.
Table read_source(const TableSource& source);

// Its three steps, for those that try more than one way to parse.
std::string read_bytes(const TableSource& source);
Table parse_source(const std::string& bytes, const TableSource& source);
Table announced(Table table);

/// Tell the user, and keep the message with the table.
void note(Table& table, const std::string& message);
void warn(Table& table, const std::string& message);

/// Applies --missing drop-rows or error.
void apply_missing(Table& table, maxpca::Missing missing, const std::string& source);

/// Writes a table to standard output.
void print_table(const Table& table);

/// Keeps the items at the given places.
template <typename Item>
void keep_items(std::vector<Item>& items, const std::vector<Index>& kept) {
  std::vector<Item> rest;
  rest.reserve(kept.size());
  for (const Index place : kept) rest.push_back(std::move(maxpca::detail::at(items, place)));
  items = std::move(rest);
}

}  // namespace cli
