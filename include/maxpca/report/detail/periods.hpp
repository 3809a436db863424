#pragma once

#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/risk/answer.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail::report {

/// A number to some digits, written out with commas from a thousandth up to a billion.
inline std::string rounded(double value, int digits = 2) {
  if (std::isinf(value)) return value > 0 ? "∞" : "−∞";
  if (!(std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < 1e9)) {
    return text::significant(value, digits);
  }
  const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - digits);
  std::string whole = text::fixed(std::round(std::abs(value) / unit) * unit, 0);
  for (std::size_t end = whole.size(); end > 3;) whole.insert(end -= 3, ",");
  return (value < 0 ? "-" : "") + whole;
}

inline std::string with_interval(const Figure& figure, const std::string& unit = "") {
  return rounded(figure.value, 3) + unit + " (" + rounded(figure.interval.lower, 3) + " to " +
         rounded(figure.interval.upper, 3) + ")";
}

/// How the page speaks of rarity: in years where the rows in a year are known, and else in rows.
class Periods {
 public:
  /// Rows that are years apart leave no 10-year level to speak of.
  explicit Periods(std::optional<double> rows_per_year)
      : in_years_(rows_per_year.value_or(0) >= 0.5), rows_(in_years_ ? *rows_per_year : 1) {}

  std::string unit() const { return in_years_ ? "year" : "row"; }

  double of(double chance) const { return 1 / (chance * rows_); }
  double chance(double period) const { return 1 / (period * rows_); }

  /// The periods of the two levels that the page reports on.
  std::vector<double> usual() const {
    return in_years_ ? std::vector<double>{10, 100} : std::vector<double>{100, 1000};
  }

  /// "10-year".
  std::string adjective(double period) const { return rounded(period) + "-" + unit(); }

  /// "120 years".
  std::string length(double period) const {
    const std::string number = rounded(period);
    return number + " " + unit() + (number == "1" ? "" : "s");
  }

  std::string axis_title() const { return "return period (" + unit() + "s)"; }

 private:
  bool in_years_;
  double rows_;  // In a unit.
};

}  // namespace maxpca::detail::report
