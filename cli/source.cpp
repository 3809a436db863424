#include "source.hpp"

#include <cmath>
#include <filesystem>
#include <iostream>
#include <stdexcept>

#include <maxpca/io/tables/csv_writer.hpp>
#include <maxpca/spectral/estimate.hpp>

#include "terminal.hpp"
#include "text.hpp"

namespace cli {

using maxpca::detail::at;

void note(Table& table, const std::string& message) {
  tell("note", table.notes.emplace_back(message));
}

void warn(Table& table, const std::string& message) {
  tell("warning", table.warnings.emplace_back(message));
}

std::string read_bytes(const TableSource& source) {
  return source.path == "-" ? maxpca::io::detail::read_bytes(std::cin)
                            : maxpca::io::detail::read_bytes(std::filesystem::path(source.path));
}

Table parse_source(const std::string& bytes, const TableSource& source) {
  try {
    return maxpca::io::parse_table(bytes, source.options);
  } catch (const maxpca::io::Error& error) {
    throw maxpca::io::Error(source.name() + ": " + error.what());
  }
}

Table announced(Table table) {
  for (const std::string& message : table.notes) tell("note", message);
  for (const std::string& message : table.warnings) tell("warning", message);
  return table;
}

Table read_source(const TableSource& source) {
  return announced(parse_source(read_bytes(source), source));
}

void print_table(const Table& table) {
  try {
    maxpca::io::write_csv(std::cout, table);
  } catch (const maxpca::io::Error&) {
    finish_output();  // It gives the system's reason.
    throw;
  }
}

void apply_missing(Table& table, maxpca::Missing missing, const std::string& source) {
  if (missing == maxpca::Missing::mask) return;
  const Index rows = table.values.rows();
  const std::vector<Index> kept = maxpca::detail::complete_rows<double>(table.values);
  const Index dropped = rows - maxpca::detail::size_of(kept);
  if (dropped == 0) return;
  if (missing == maxpca::Missing::error) {
    Index cell = 0;
    while (!std::isnan(table.values(cell % rows, cell / rows))) ++cell;
    throw std::runtime_error(source + ": line " + std::to_string(at(table.lines, cell % rows)) +
                             ", column " + at(table.names, cell / rows) +
                             " is a gap, which --missing error forbids");
  }
  if (kept.empty()) {
    throw std::runtime_error(source +
                             ": every row has a gap, so --missing drop-rows leaves none; "
                             "use --missing mask");
  }
  table.values = maxpca::detail::select_rows<double>(table.values, kept);
  keep_items(table.lines, kept);
  for (maxpca::io::LabelColumn& label : table.labels) keep_items(label.cells, kept);
  note(table, "dropped " + counted(dropped, "row") + " with a gap, of " + std::to_string(rows));
}

}  // namespace cli
