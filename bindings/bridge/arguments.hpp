#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <maxpca/text.hpp>

#include "bridge.hpp"
#include "options/types.hpp"

namespace bridge {

/// The name of an argument in a language, between backticks.
inline std::string spelt(const Language& language, const std::string& name,
                         const std::string& rest = "") {
  const auto own = language.names.find(name);
  return "`" + (own == language.names.end() ? name : own->second) + rest + "`";
}

inline std::optional<double> number_in(const Value& value) {
  if (const auto* whole = value.as<std::int64_t>()) return static_cast<double>(*whole);
  if (const auto* number = value.as<double>()) return *number;
  return std::nullopt;
}

/// A single number or text counts as a list of one, since R cannot tell them apart.
inline List items_in(const Value& value) {
  if (const auto* items = value.as<List>()) return *items;
  if (const auto* wholes = value.as<Wholes>()) return {wholes->begin(), wholes->end()};
  if (const auto* numbers = value.as<Numbers>()) return {numbers->begin(), numbers->end()};
  if (const auto* texts = value.as<Texts>()) return {texts->begin(), texts->end()};
  return value.is_null() ? List() : List(1, value);
}

using options::Choices;

/// The values of an enumeration up to `last`, by the names that the library gives them.
template <typename Kind>
Choices<Kind> choices_to(Kind last) {
  Choices<Kind> choices;
  for (int place = 0; place <= static_cast<int>(last); ++place) {
    choices.emplace_back(name_of(static_cast<Kind>(place)), static_cast<Kind>(place));
  }
  return choices;
}

/// Reads named values as the types that the library takes, and refuses those that do not fit.
class Arguments {
 public:
  Arguments(Record fields, const Language& language)
      : fields_(std::move(fields)), language_(language) {}

  const Language& language() const { return language_; }
  const Record& fields() const { return fields_; }
  std::string spelt(const std::string& name) const { return bridge::spelt(language_, name); }

  const Value& operator[](const std::string& name) const {
    static const Value absent;
    const auto found = std::find_if(fields_.begin(), fields_.end(),
                                    [&](const Field& field) { return field.name == name; });
    return found == fields_.end() ? absent : found->value;
  }

  bool has(const std::string& name) const { return !(*this)[name].is_null(); }

  [[noreturn]] void refuse(const std::string& name, const std::string& rule,
                           const Value& value) const {
    constexpr std::size_t most_shown = 60;  // The text may be a whole file.
    std::string got;
    if (const auto number = number_in(value)) got = ", got " + maxpca::text::exact(*number);
    if (const auto* text = value.as<std::string>()) {
      got = ", got \"" + maxpca::text::printable(*text, most_shown) + '"';
    }
    throw Failure(spelt(name) + " must be " + rule + got);
  }

  /// Sets `target` if the argument is given, and otherwise leaves it its default.
  template <typename Kind>
  void read(const std::string& name, Kind& target) const {
    if (has(name)) convert(name, (*this)[name], target);
  }

  /// Which of some words an argument is.
  std::size_t place_among(const std::string& name, const Texts& words) const {
    const auto* given = (*this)[name].as<std::string>();
    Texts quoted;
    for (const std::string& word : words) {
      if (given != nullptr && *given == word) return quoted.size();
      quoted.push_back('"' + word + '"');
    }
    refuse(name, "one of " + maxpca::text::listed(quoted), (*this)[name]);
  }

  template <typename Kind>
  void choose(const std::string& name, Kind& target, const Choices<Kind>& choices) const {
    if (!has(name)) return;
    const auto words = column_of<Texts>(choices, &Choices<Kind>::value_type::first);
    target = choices[place_among(name, words)].second;
  }

  /// An argument that may be absent, and is then empty.
  template <typename Kind>
  Kind get(const std::string& name) const {
    Kind target{};
    read(name, target);
    return target;
  }

  template <typename Kind>
  Kind need(const std::string& name) const {
    if (!has(name)) refuse(name, "given", {});
    return get<Kind>(name);
  }

  Arguments part(const std::string& name) const { return {get<Record>(name), language_}; }

 private:
  template <typename Kind>
  void convert(const std::string& name, const Value& value, Kind& target) const {
    if constexpr (std::is_integral_v<Kind> && !std::is_same_v<Kind, bool>) {
      const std::int64_t whole = whole_in(name, value);
      if (whole < 0 && std::is_unsigned_v<Kind>) refuse(name, "0 or more", value);
      target = static_cast<Kind>(whole);
      if (static_cast<std::int64_t>(target) != whole) refuse(name, "a smaller number", value);
    } else if (const auto* content = value.as<Kind>()) {
      target = *content;
    } else {
      refuse(name, std::is_same_v<Kind, bool> ? "true or false" : "of another kind", value);
    }
  }

  void convert(const std::string& name, const Value& value, double& target) const {
    if (!number_in(value)) refuse(name, "a number", value);
    target = *number_in(value);
  }

  /// A whole number serves as well, as a column's position or a station's number does.
  void convert(const std::string& name, const Value& value, std::string& target) const {
    if (const auto* text = value.as<std::string>()) {
      target = *text;
    } else if (const auto number = number_in(value); number && std::isfinite(*number)) {
      target = maxpca::text::exact(*number);
    } else {
      refuse(name, "a text", value);
    }
  }

  void convert(const std::string& name, const Value& value, Record& target) const {
    if (const auto* fields = value.as<Record>()) {
      target = *fields;
    } else if (!items_in(value).empty()) {
      refuse(name, "a set of values that each have a name", value);
    }
  }

  void convert(const std::string& name, const Value& value, Eigen::MatrixXd& target) const {
    if (value.as<Grid>() == nullptr) refuse(name, "a matrix", value);
    target = std::move(**value.as<Grid>());
  }

  void convert(const std::string& /*name*/, const Value& value, List& target) const {
    target = items_in(value);
  }

  template <typename Item>
  void convert(const std::string& name, const Value& value, std::optional<Item>& target) const {
    convert(name, value, target.emplace());
  }

  template <typename Item>
  void convert(const std::string& name, const Value& value, std::vector<Item>& target) const {
    if constexpr (std::is_same_v<Item, std::int64_t> || std::is_same_v<Item, std::string>) {
      if (const auto* same = value.as<std::vector<Item>>()) {
        target = *same;
        return;
      }
    }
    target.clear();
    for (const Value& item : items_in(value)) convert(name, item, target.emplace_back());
  }

  std::int64_t whole_in(const std::string& name, const Value& value) const {
    if (const auto* whole = value.as<std::int64_t>()) return *whole;
    const auto* number = value.as<double>();
    if (number == nullptr || *number != std::floor(*number)) refuse(name, "a whole number", value);
    constexpr double most_exact = 0x1p53;  // Beyond it, a double skips whole numbers.
    if (std::abs(*number) > most_exact) refuse(name, "a smaller number", value);
    return static_cast<std::int64_t>(*number);
  }

  Record fields_;
  const Language& language_;
};

}  // namespace bridge
