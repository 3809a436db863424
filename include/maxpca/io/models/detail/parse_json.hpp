#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

#include <maxpca/detail/workers.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/limits.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

namespace maxpca::io::detail {

/// A number or null, as JSON spells it. Nothing for any other text, or for a very long whole
/// number.
inline std::optional<nlohmann::json> json_number(std::string_view text) {
  if (text.empty()) return std::nullopt;
  if (text[0] == 'n' && text == "null") return nlohmann::json();
  std::size_t at = text[0] == '-' ? 1 : 0;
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

/// The numbers of a list without its brackets, or nothing if it has anything else.
inline std::optional<nlohmann::json::array_t> json_numbers(std::string_view text) {
  nlohmann::json::array_t list;
  list.reserve(static_cast<std::size_t>(std::count(text.begin(), text.end(), ',')) + 1);
  for (std::size_t first = 0; first <= text.size();) {
    const std::size_t end = std::min(text.find(',', first), text.size());
    std::optional<nlohmann::json> item = json_number(text.substr(first, end - first));
    if (!item) return std::nullopt;
    list.push_back(std::move(*item));
    first = end + 1;
  }
  return list;
}

/// A text without its long lists of numbers. Those are nearly all of a model, and the JSON parser
/// takes five times as long over them. It also refuses deep nesting, before a parser builds that.
class ShortenedJson {
 public:
  explicit ShortenedJson(std::string_view text) {
    std::size_t depth = 0;
    bool in_string = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const char c = text[i];
      rest_ += c;
      if (c == '"') in_string = !in_string;
      if (in_string) {
        if (c != '\\') continue;
        has_own_mark_ = has_own_mark_ || text.substr(i, mark.size()) == mark;
        if (++i < text.size()) rest_ += text[i];
      } else if (c == '[' || c == '{') {
        if (++depth > max_json_depth) {
          throw Error("the JSON is nested deeper than the limit of " +
                      std::to_string(max_json_depth));
        }
        if (c == '[') i += take_list(text.substr(i + 1));
      } else if ((c == ']' || c == '}') && depth > 0) {
        --depth;
      }
    }
  }

  /// The whole. It is marked as discarded if the text is not valid, or has a list that only began
  /// as one of plain numbers, or has the mark itself.
  nlohmann::json parsed(int threads) {
    if (lists_.empty()) return nlohmann::json::parse(rest_, nullptr, false);
    if (has_own_mark_) return nlohmann::json::value_t::discarded;
    using namespace maxpca::detail;
    Workers(threads).for_each(size_of(lists_), [&](Index l) {
      at(lists_, l).numbers = json_numbers(at(lists_, l).text);
    });
    if (std::any_of(lists_.begin(), lists_.end(), [](const List& list) { return !list.numbers; }))
      return nlohmann::json::value_t::discarded;
    // The parser's own way to replace values takes time in the square of an array's objects.
    nlohmann::json whole = nlohmann::json::parse(rest_, nullptr, false);
    restore_lists(whole);
    return whole;
  }

 private:
  /// A list that was taken out holds one text instead: this null character, and its number.
  static constexpr std::string_view mark = "\\u0000";

  struct List {
    std::string_view text;
    std::optional<nlohmann::json::array_t> numbers;
  };

  /// Returns the length of the list that a text begins with, without its brackets, or 0 if it
  /// stays.
  std::size_t take_list(std::string_view text) {
    constexpr std::size_t shortest = 400;  // In bytes.
    const std::string_view list = text.substr(0, text.find(']'));
    if (list.size() < shortest || list.size() == text.size()) return 0;
    for (const char other : {'[', '{', '"', ' '}) {
      if (list.find(other) != std::string_view::npos) return 0;
    }
    rest_ += '"' + std::string(mark) + std::to_string(lists_.size()) + '"';
    lists_.push_back({list, std::nullopt});
    return list.size();
  }

  void restore_lists(nlohmann::json& value) {
    if (!value.is_structured()) return;
    const auto* text = value.size() == 1 ? value.front().get_ptr<const std::string*>() : nullptr;
    if (text != nullptr && !text->empty() && text->front() == '\0') {
      value = std::move(*lists_.at(std::stoul(text->substr(1))).numbers);
      return;
    }
    for (nlohmann::json& item : value) restore_lists(item);
  }

  std::string rest_;
  bool has_own_mark_ = false;
  std::vector<List> lists_;  // They point into the text.
};

/// Empties the lists of numbers in a value, over which its destructor would take far longer.
inline void clear_lists(nlohmann::json& value) noexcept {
  if (auto* fields = value.get_ptr<nlohmann::json::object_t*>()) {
    for (auto& field : *fields) clear_lists(field.second);
  } else if (auto* items = value.get_ptr<nlohmann::json::array_t*>()) {
    for (nlohmann::json& item : *items) {
      if (!item.is_structured()) break;
      clear_lists(item);
    }
    items->clear();
  }
}

inline nlohmann::json parse_json(std::string_view text, int threads = 1) {
  if (nlohmann::json json = ShortenedJson(text).parsed(threads); !json.is_discarded()) return json;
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
