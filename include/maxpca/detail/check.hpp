#pragma once

#include <cmath>
#include <cstdio>
#include <initializer_list>
#include <limits>
#include <set>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// A text or a number in a message. It is formatted only if needed, and by one function for all
/// messages: code for each of them would be a tenth of a program's compile time.
class Part {
 public:
  Part(const char* text) : text_(text) {}
  Part(double number) : format_("%g"), number_(number) {}
  template <typename Whole, typename = std::enable_if_t<std::is_integral_v<Whole>>>
  Part(Whole number) : format_("%.0f"), number_(static_cast<double>(number)) {}

  std::string text() const {
    if (text_ != nullptr) return text_;
    if (std::isnan(number_)) return "NaN";
    char digits[32];
    std::snprintf(digits, sizeof digits, format_, number_);
    return digits;
  }

 private:
  const char* text_ = nullptr;
  const char* format_ = "";
  double number_ = 0;
};

inline std::string join(std::initializer_list<Part> parts) {
  std::string text;
  for (const Part& part : parts) text += part.text();
  return text;
}

[[noreturn]] inline void refuse(std::initializer_list<Part> rule) {
  throw std::invalid_argument(join(rule));
}

/// Throws std::invalid_argument with the joined parts, which state the rule, unless it holds.
template <typename... Parts>
void require(bool holds, Parts... parts) {
  if (!holds) refuse({parts...});
}

inline void check_rank(Index rank, Index variables) {
  require(rank >= 1 && rank <= variables, "rank must be between 1 and the number of variables (",
          variables, "), got ", rank);
}

inline void check_variable(Index variable, Index variables) {
  require(variable >= 0 && variable < variables, "a variable's index must be between 0 and ",
          variables - 1, ", got ", variable);
}

inline void check_at_least(Index value, Index least, const char* name) {
  require(value >= least, name, " must be at least ", least, ", got ", value);
}

inline void check_columns(Index columns, Index expected, const char* name) {
  require(columns == expected, name, " must have ", expected,
          " columns (a row is an observation), got ", columns);
}

inline void check_names(const std::vector<std::string>& names, Index variables) {
  require(size_of(names) == variables, "there must be a name for each variable (", variables,
          "), got ", names.size());
  std::set<std::string> seen;
  for (const std::string& name : names) {
    require(seen.insert(name).second, "the variables' names must differ, but '", name.c_str(),
            "' is there twice");
  }
}

inline void check_rows_per_year(double rows_per_year) {
  require(rows_per_year > 0 && std::isfinite(rows_per_year),
          "the rows per year must be positive and finite, got ", rows_per_year);
}

/// Throws at the first entry that is not `valid`, and names its place.
template <typename Scalar, typename Predicate>
void check_entries(const View<Scalar>& matrix, const char* name, const char* rule,
                   Predicate valid) {
  for (Index column = 0; column < matrix.cols(); ++column) {
    for (Index row = 0; row < matrix.rows(); ++row) {
      if (valid(matrix(row, column))) continue;
      refuse({name, " must be ", rule, ", got ", matrix(row, column), " at row ", row, ", column ",
              column, " (counting from 0)"});
    }
  }
}

template <typename Scalar>
void check_non_negative(const View<Scalar>& matrix, const char* name) {
  check_entries<Scalar>(matrix, name, "finite and non-negative", [](Scalar entry) {
    return entry >= 0 && entry <= std::numeric_limits<Scalar>::max();
  });
}

}  // namespace maxpca::detail
