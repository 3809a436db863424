#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

#include <maxpca/detail/huge_pages.hpp>
#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/limits.hpp>
#include <maxpca/margins/ranks.hpp>

namespace maxpca::io::detail {

inline std::vector<double> entries_of(const Vector<double>& vector) {
  return {vector.data(), vector.data() + vector.size()};
}

/// A matrix as an array of rows. NaN becomes null.
inline std::vector<std::vector<double>> rows_of(const Matrix<double>& matrix) {
  std::vector<std::vector<double>> rows;
  for (Index i = 0; i < matrix.rows(); ++i) {
    rows.push_back(entries_of(matrix.row(i)));
  }
  return rows;
}

/// A JSON value that knows its place in the file, for the message if it is not what it should be.
class JsonField {
 public:
  explicit JsonField(const nlohmann::json& value, std::string place = "")
      : value_(value), place_(std::move(place)) {}

  [[noreturn]] void fail(const std::string& fault) const {
    throw Error("the model is damaged: " + (place_.empty() ? "" : "'" + place_ + "' ") + fault);
  }

  JsonField operator[](const std::string& key) const {
    if (!value_.is_object()) fail("must be an object");
    const JsonField missing(value_, place_.empty() ? key : place_ + "." + key);
    if (!value_.contains(key)) missing.fail("is missing");
    return JsonField(value_[key], missing.place_);
  }

  std::vector<JsonField> items() const {
    if (!value_.is_array()) fail("must be an array");
    std::vector<JsonField> fields;
    for (const nlohmann::json& item : value_) {
      fields.emplace_back(item, place_ + "[" + std::to_string(fields.size()) + "]");
    }
    return fields;
  }

  double number() const {
    if (!value_.is_number()) fail("must be a number");
    return value_.get<double>();
  }

  std::uint64_t whole_number() const {
    if (!value_.is_number_unsigned()) fail("must be a whole number, 0 or more");
    return value_.get<std::uint64_t>();
  }

  Index index() const {
    if (whole_number() > std::numeric_limits<std::int32_t>::max()) fail("must be below 2^31");
    return static_cast<Index>(whole_number());
  }

  /// An array of what `index` reads.
  template <typename Whole>
  std::vector<Whole> indices() const {
    if (!value_.is_array()) fail("must be an array");
    std::vector<Whole> values;
    values.reserve(value_.size());
    for (const nlohmann::json& item : value_) {
      if (!item.is_number_unsigned() ||
          item.get<std::uint64_t>() > std::numeric_limits<std::int32_t>::max()) {
        fail("must hold whole numbers from 0 to below 2^31, but entry " +
             std::to_string(values.size()) + " is none");
      }
      values.push_back(item.get<Whole>());
    }
    return values;
  }

  bool is_null() const { return value_.is_null(); }
  bool has(const std::string& key) const { return value_.contains(key); }

  bool boolean() const {
    if (!value_.is_boolean()) fail("must be true or false");
    return value_.get<bool>();
  }

  const std::string& text() const {
    if (!value_.is_string()) fail("must be a text");
    return value_.get_ref<const std::string&>();
  }

  /// The one of `choices` whose name_of this is.
  template <typename Enum>
  Enum choice(std::initializer_list<Enum> choices) const {
    for (const Enum candidate : choices) {
      if (text() == name_of(candidate)) return candidate;
    }
    fail("has the unknown value " + in_quotes(text()));
  }

  /// An array of numbers, with NaN for null.
  std::vector<double> numbers() const {
    if (!value_.is_array()) fail("must be an array");
    std::vector<double> values;
    values.reserve(value_.size());
    for (const nlohmann::json& item : value_) {
      if (!item.is_number() && !item.is_null()) {
        fail("must hold numbers, but entry " + std::to_string(values.size()) + " is none");
      }
      values.push_back(item.is_null() ? maxpca::detail::gap : item.get<double>());
    }
    return values;
  }

  Vector<double> vector() const {
    const std::vector<double> values = numbers();
    return Eigen::Map<const Vector<double>>(values.data(), static_cast<Index>(values.size()));
  }

  Matrix<double> matrix() const {
    const std::vector<JsonField> rows = items();
    if (rows.empty()) fail("must have a row");
    const std::size_t width = rows.front().numbers().size();
    for (const JsonField& row : rows) {
      if (row.value_.is_array() && row.value_.size() == width) continue;
      row.numbers();  // It names a plainer fault first.
      row.fail("must be as long as the first row");
    }
    Matrix<double> cells = maxpca::detail::matrix_to_fill<double>(static_cast<Index>(rows.size()),
                                                                  static_cast<Index>(width));
    Index i = 0;
    for (const JsonField& row : rows) cells.row(i++) = row.vector();
    return cells;
  }

  /// Builds something from this field, and blames the field for a rule that it breaks.
  template <typename Build>
  auto checked(Build build) const {
    try {
      return build();
    } catch (const std::invalid_argument& error) {
      fail(std::string(place_.empty() ? "" : "breaks a rule: ") + error.what());
    }
  }

 private:
  const nlohmann::json& value_;
  std::string place_;
};

}  // namespace maxpca::io::detail
