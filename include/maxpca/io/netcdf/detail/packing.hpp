#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include <maxpca/io/detail/singles.hpp>
#include <maxpca/io/netcdf/detail/file.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

namespace maxpca::io::detail::netcdf {

/// Turns the stored numbers of a variable into its values, by sections 2.5.1 and 8.1 of the CF
/// conventions.
class Packing {
 public:
  Packing(const File& file, const Variable& variable, const std::vector<std::string>& na = {})
      : gaps_(file.numbers(variable, "_FillValue")) {
    if (gaps_.empty()) gaps_ = default_fill(variable.type);
    for (const double value : file.numbers(variable, "missing_value")) gaps_.push_back(value);
    if (const auto written = read_number(file.text(variable, "missing_value"))) {
      gaps_.push_back(written->value);
    }
    // An attribute is often written in double precision for a variable in single.
    for (double& gap : gaps_) gap = variable.type == NC_FLOAT ? to_single(gap) : gap;
    for (const std::string& word : na) {
      if (const auto number = read_number(trim(word))) asked_gaps_.push_back(number->value);
    }
    if (lower(file.text(variable, "_Unsigned")) == "true") {
      wrap_ = variable.type == NC_BYTE    ? 0x1p8
              : variable.type == NC_SHORT ? 0x1p16
              : variable.type == NC_INT   ? 0x1p32
                                          : 0;
    }
    const auto attribute = [&](const char* name, std::size_t place, double otherwise) {
      const std::vector<double> values = file.numbers(variable, name);
      return place < values.size() ? values[place] : otherwise;
    };
    const nc_type unpacked = std::max(file.attribute_type(variable, "scale_factor"),
                                      file.attribute_type(variable, "add_offset"));
    single_ = (unpacked == NC_NAT ? variable.type : unpacked) == NC_FLOAT &&
              variable.type != NC_INT && variable.type != NC_DOUBLE;
    scale_ = attribute("scale_factor", 0, 1);
    offset_ = attribute("add_offset", 0, 0);
    if (unpacked == NC_FLOAT) {
      scale_ = as_decimal(scale_);
      offset_ = as_decimal(offset_);
    }
    least_ = attribute("valid_range", 0, attribute("valid_min", 0, -HUGE_VAL));
    most_ = attribute("valid_range", 1, attribute("valid_max", 0, HUGE_VAL));
    // The conventions want the range in stored numbers, but some files give it in the values' own
    // type.
    for (const char* name : {"valid_range", "valid_min", "valid_max"}) {
      const nc_type type = file.attribute_type(variable, name);
      range_unpacked_ =
          range_unpacked_ || (unpacked != NC_NAT && is_real(type) && !is_real(variable.type));
    }
    if (range_unpacked_ ? single_ : variable.type == NC_FLOAT) {
      least_ = to_single(least_);
      most_ = to_single(most_);
    } else if (!range_unpacked_ && most_ < 0) {
      most_ += wrap_;
    }
  }

  /// NaN for a gap.
  double operator()(double stored) {
    if (std::isnan(stored) || std::count(gaps_.begin(), gaps_.end(), stored) > 0) return NAN;
    if (stored < 0) stored += wrap_;
    double value = stored * scale_ + offset_;
    if (single_) value = to_single(value);
    const double judged = range_unpacked_ ? value : stored;
    if (judged < least_ || judged > most_ || std::isinf(value)) {
      ++invalid;
      return NAN;
    }
    if (single_) value = as_decimal(value);
    const auto is_asked = [&](double gap) {
      return gap == value || (single_ && to_single(gap) == to_single(value));
    };
    return std::any_of(asked_gaps_.begin(), asked_gaps_.end(), is_asked) ? NAN : value;
  }

  std::size_t invalid = 0;  ///< The values so far that were infinite or outside the valid range.

 private:
  static bool is_real(nc_type type) { return type == NC_FLOAT || type == NC_DOUBLE; }

  static double to_single(double value) {
    return std::abs(value) <= std::numeric_limits<float>::max() ? static_cast<float>(value) : value;
  }

  /// What the library writes where nothing was stored. Bytes have too few values to spare one.
  static std::vector<double> default_fill(nc_type type) {
    switch (type) {
      case NC_SHORT:
        return {NC_FILL_SHORT};
      case NC_USHORT:
        return {NC_FILL_USHORT};
      case NC_INT:
        return {NC_FILL_INT};
      case NC_UINT:
        return {NC_FILL_UINT};
      case NC_INT64:
        return {static_cast<double>(NC_FILL_INT64)};
      case NC_UINT64:
        return {static_cast<double>(NC_FILL_UINT64)};
      case NC_FLOAT:
        return {NC_FILL_FLOAT};
      case NC_DOUBLE:
        return {NC_FILL_DOUBLE};
      default:
        return {};
    }
  }

  std::vector<double> gaps_;
  std::vector<double> asked_gaps_;
  double wrap_ = 0;  ///< What makes a negative number unsigned.
  double scale_;
  double offset_;
  double least_;
  double most_;
  bool range_unpacked_ = false;
  bool single_ = false;
};

/// All the values of a coordinate. Times are not taken `as_decimals`, since 1/8 of a day is exact
/// as it is.
inline std::vector<double> values_of(const File& file, const Variable& variable,
                                     bool as_decimals = true) {
  std::vector<double> values = file.numbers(variable);
  Packing unpack(file, variable);
  for (double& value : values) {
    value = unpack(value);
    if (!as_decimals && variable.type == NC_FLOAT) value = static_cast<float>(value);
  }
  return values;
}

}  // namespace maxpca::io::detail::netcdf
