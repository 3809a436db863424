#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <nlohmann/json.hpp>

#include <maxpca/io/error.hpp>
#include <maxpca/io/limits.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

namespace maxpca::io::detail {

/// A number or null, as JSON spells it. Nothing for any other text, or for a very long whole
/// number.
inline std::optional<nlohmann::json> json_number(std::string_view text) {
  if (text == "null") return nlohmann::json();
  std::size_t at = text.substr(0, 1) == "-" ? 1 : 0;
  const auto digits = [&] {
    const std::size_t first = at;
    while (at < text.size() && is_digit(text[at])) ++at;
    return at - first;
  };
  const auto skips = [&](char one, char other) {
    const bool found = at < text.size() && (text[at] == one || text[at] == other);
    at += found ? 1 : 0;
    return found;
  };
  const std::size_t whole = digits();
  if (whole == 0 || whole > 18 || (whole > 1 && text[at - whole] == '0')) return std::nullopt;
  if (at == text.size()) {
    std::int64_t value = 0;
    std::from_chars(text.data(), text.data() + at, value);
    return text[0] == '-' ? nlohmann::json(value)
                          : nlohmann::json(static_cast<std::uint64_t>(value));
  }
  if (skips('.', '.') && digits() == 0) return std::nullopt;
  if (skips('e', 'E')) {
    skips('+', '-');
    if (digits() == 0) return std::nullopt;
  }
  if (at < text.size()) return std::nullopt;
  const double size = to_double(text.substr(text[0] == '-' ? 1 : 0));
  if (std::isinf(size)) return std::nullopt;
  return nlohmann::json(text[0] == '-' ? -size : size);
}

/// A text without its long lists of numbers. Those are nearly all of a model, and the JSON parser
/// takes five times as long over them. It also refuses deep nesting, before a parser builds that.
class ShortenedJson {
 public:
  explicit ShortenedJson(std::string_view text) {
    std::size_t depth = 0;
    std::size_t closed = 0;
    bool in_string = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const char c = text[i];
      rest_ += c;
      if (c == '"') in_string = !in_string;
      if (in_string) {
        if (c == '\\' && ++i < text.size()) rest_ += text[i];
      } else if (c == '[' || c == '{') {
        if (++depth > max_json_depth) {
          throw Error("the JSON is nested deeper than the limit of " +
                      std::to_string(max_json_depth));
        }
        if (c == '[') i += take_list(text.substr(i + 1), closed);
      } else if ((c == ']' || c == '}') && depth > 0) {
        --depth;
        closed += c == ']' ? 1 : 0;
      }
    }
  }

  /// The whole. It is marked as discarded if the text is not valid.
  nlohmann::json parsed() {
    std::size_t closed = 0;
    const auto restore = [&](int /*depth*/, nlohmann::json::parse_event_t event,
                             nlohmann::json& value) {
      if (event != nlohmann::json::parse_event_t::array_end) return true;
      if (const auto list = lists_.find(closed++); list != lists_.end())
        value = std::move(list->second);
      return true;
    };
    return lists_.empty() ? nlohmann::json::parse(rest_, nullptr, false)
                          : nlohmann::json::parse(rest_, restore, false);
  }

 private:
  /// Returns the length of the list that a text begins with, without its brackets, or 0 if it
  /// stays.
  std::size_t take_list(std::string_view text, std::size_t number) {
    constexpr std::size_t shortest = 100;
    nlohmann::json::array_t list;
    for (std::size_t first = 0, end = 0; end < text.size(); ++end) {
      if (text[end] == '[') return 0;
      if (text[end] != ',' && text[end] != ']') continue;
      std::optional<nlohmann::json> item = json_number(text.substr(first, end - first));
      if (!item) return 0;
      list.push_back(std::move(*item));
      first = end + 1;
      if (text[end] == ',') continue;
      if (list.size() < shortest) return 0;
      lists_.emplace(number, std::move(list));
      return end;
    }
    return 0;
  }

  std::string rest_;
  std::map<std::size_t, nlohmann::json> lists_;  // By the number of arrays that end before each.
};

inline nlohmann::json parse_json(std::string_view text) {
  if (nlohmann::json json = ShortenedJson(text).parsed(); !json.is_discarded()) return json;
  // The whole text tells where the fault is.
  try {
    return nlohmann::json::parse(text);
  } catch (const nlohmann::json::parse_error& error) {
    const std::string_view before = text.substr(0, error.byte);
    const auto line = 1 + std::count(before.begin(), before.end(), '\n');
    throw Error(error.byte > text.size()
                    ? "the JSON ends too early: the file is empty or cut short"
                    : "the file is not valid JSON at line " + std::to_string(line) + " (byte " +
                          std::to_string(error.byte) + ")");
  } catch (const nlohmann::json::out_of_range&) {
    throw Error("the JSON holds a number that is too large");
  }
}

}  // namespace maxpca::io::detail
