#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include <maxpca/text.hpp>

namespace cli {

using maxpca::text::counted;
using maxpca::text::fixed;
using maxpca::text::listed;
using maxpca::text::percent;
using maxpca::text::printable;
using maxpca::text::significant;

/// The pieces between the commas.
std::vector<std::string> split_at_commas(const std::string& text);

/// With hyphens in place of underscores.
std::string hyphenated(std::string name);

/// Without the white space around it.
std::string trimmed(const std::string& text);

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
