#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <utility>

#include <maxpca/text.hpp>

namespace maxpca {

/// What a figure is asked for, of a model with a covariate or with volatility. By default these are
/// the latest conditions: those of the record's last year, or tomorrow's volatility.
struct Conditions {
  /// The covariate's mean in a year.
  static Conditions year(int number) { return date(std::to_string(number)); }

  /// The covariate's mean in a year, month or day, written as `2020`, `2020-07` or `2020-07-15`.
  static Conditions date(std::string written) { return {std::move(written), std::nullopt}; }

  /// A stated value of the covariate.
  static Conditions covariate(double stated) { return {"", stated}; }

  /// Those at the end of the record.
  static Conditions latest() { return {}; }

  /// Whether neither a time nor a value is given.
  bool are_latest() const { return time.empty() && !value; }

  std::string time;             ///< The year, month or day; or empty.
  std::optional<double> value;  ///< The covariate's value, in place of a time.
};

/// Reads conditions as users write them: `latest`, a year of four digits, a date, or any other
/// number as the covariate's value. `value=2020` is a value too. Any other text gives nothing.
inline std::optional<Conditions> parse_conditions(const std::string& written) {
  if (written == "latest") return Conditions::latest();
  const std::string form = "0000-00-00";
  bool is_date = written.size() == 4 || written.size() == 7 || written.size() == 10;
  for (std::size_t i = 0; is_date && i < written.size(); ++i) {
    is_date = form[i] == '0' ? written[i] >= '0' && written[i] <= '9' : written[i] == '-';
  }
  if (is_date) return Conditions::date(written);
  const std::string prefix = "value=";
  const auto value =
      text::number(written.rfind(prefix, 0) == 0 ? written.substr(prefix.size()) : written);
  return value ? std::optional(Conditions::covariate(*value)) : std::nullopt;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
