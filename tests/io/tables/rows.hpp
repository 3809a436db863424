#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/tables/table.hpp>

// Tables in forms that are easy to compare and to print.
namespace tables {

using Rows = std::vector<std::vector<double>>;
using Texts = std::vector<std::string>;

/// Stands for NaN in `rows`, as NaN equals nothing.
inline constexpr double gap = -7.7e77;

inline Rows rows(const maxpca::io::Table& table) {
  Rows result(static_cast<std::size_t>(table.values.rows()));
  for (Eigen::Index i = 0; i < table.values.rows(); ++i) {
    for (const double x : table.values.row(i)) {
      result[static_cast<std::size_t>(i)].push_back(std::isnan(x) ? gap : x);
    }
  }
  return result;
}

inline Rows rows(std::string_view text, const maxpca::io::TableOptions& options = {}) {
  return rows(maxpca::io::parse_table(text, options));
}

inline Texts names(std::string_view text, const maxpca::io::TableOptions& options = {}) {
  return maxpca::io::parse_table(text, options).names;
}

inline std::string joined(const Texts& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  return text;
}

/// `header`, and below it the lines that `row` makes of 0, 1, ...
template <class Row>
std::string generated(const std::string& header, int count, Row row) {
  std::string text = header.empty() ? "" : header + '\n';
  for (int i = 0; i < count; ++i) text += row(i) + '\n';
  return text;
}

/// Two cells with decimals that follow no order.
inline std::string measured(int i) {
  return std::to_string(10 + i * 37 % 23) + ".5," + std::to_string(20 + i * 11 % 17) + ".25";
}

}  // namespace tables
