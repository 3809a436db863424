#include "text.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include <maxpca/detail/listed.hpp>
#include <maxpca/io/detail/text.hpp>

namespace cli {
namespace {

std::string printed(const char* format, int precision, double value) {
  if (std::isnan(value)) return "NA";
  char digits[400];
  std::snprintf(digits, sizeof digits, format, precision, value);
  return digits;
}

/// The number of characters in UTF-8 text.
std::size_t length_of(const std::string& text) {
  const auto begins_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), begins_character));
}

}  // namespace

std::string fixed(double value, int decimals) { return printed("%.*f", decimals, value); }
std::string significant(double value, int digits) { return printed("%.*g", digits, value); }
std::string percent(double share) { return fixed(100 * share, 1) + "%"; }

std::string counted(std::ptrdiff_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
  return maxpca::detail::listed(items, most);
}

std::string printable(const std::string& text) { return maxpca::io::detail::printable(text); }

TextTable::TextTable(std::string alignment, std::vector<std::string> header)
    : alignment_(std::move(alignment)) {
  add(std::move(header));
}

void TextTable::add(std::vector<std::string> row) {
  for (std::string& cell : row) cell = printable(cell);
  row.resize(alignment_.size());
  rows_.push_back(std::move(row));
}

std::ostream& operator<<(std::ostream& out, const TextTable& table) {
  std::vector<std::size_t> widths(table.alignment_.size());
  for (const auto& row : table.rows_) {
    for (std::size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], length_of(row[j]));
  }
  for (const auto& row : table.rows_) {
    std::string line;
    for (std::size_t j = 0; j < row.size(); ++j) {
      const std::string padding(widths[j] - length_of(row[j]), ' ');
      line += "  " + (table.alignment_[j] == 'l' ? row[j] + padding : padding + row[j]);
    }
    out << line.erase(line.find_last_not_of(' ') + 1) << '\n';
  }
  return out;
}

}  // namespace cli
