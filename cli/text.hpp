#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

namespace cli {

std::string fixed(double value, int decimals);
std::string significant(double value, int digits = 5);
std::string percent(double share);

/// "1 row", "2 rows".
std::string counted(std::ptrdiff_t count, const std::string& noun);

/// "a, b, c and 4 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 12);

/// The text without what a terminal would take for a command.
std::string printable(const std::string& text);

/// Columns of text, aligned for a terminal.
class TextTable {
 public:
  /// `alignment` has an 'l' or an 'r' for each column.
  TextTable(std::string alignment, std::vector<std::string> header);
  void add(std::vector<std::string> row);
  friend std::ostream& operator<<(std::ostream& out, const TextTable& table);

 private:
  std::string alignment_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace cli
