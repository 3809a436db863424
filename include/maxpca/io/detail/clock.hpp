#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <maxpca/io/detail/stamps.hpp>

// Reads what follows a date: a time of day, and a zone.
namespace maxpca::io::detail {

/// Removes up to `most` digits from the start of `text`, and returns their value.
inline std::optional<int> take_digits(std::string_view& text, std::size_t most) {
  if (text.empty() || !is_digit(text[0])) return std::nullopt;
  int value = 0;
  for (; most > 0 && !text.empty() && is_digit(text[0]); --most, text.remove_prefix(1)) {
    value = 10 * value + text[0] - '0';
  }
  return value;
}

/// The seconds by which a zone is ahead of UTC: Z, +02:00, -0500, UTC+1, or the name of a zone of
/// the United States or Europe.
inline std::optional<std::int32_t> zone_offset(std::string_view text) {
  constexpr std::pair<std::string_view, int> zones[] = {
      {"BST", 1},  {"WET", 0},   {"WEST", 1},  {"CET", 1},  {"CEST", 2}, {"MEZ", 1},
      {"MESZ", 2}, {"EET", 2},   {"EEST", 3},  {"AST", -4}, {"ADT", -3}, {"EST", -5},
      {"EDT", -4}, {"CST", -6},  {"CDT", -5},  {"MST", -7}, {"MDT", -6}, {"PST", -8},
      {"PDT", -7}, {"AKST", -9}, {"AKDT", -8}, {"HST", -10}};
  for (const auto& [name, ahead] : zones) {
    if (text == name) return 3600 * ahead;
  }
  if (take(text, {"Z", "UTC", "GMT"}) && text.empty()) return 0;
  const int sign = take(text, {"-"}) ? -1 : 1;
  if (sign > 0) take(text, {"+"});
  const auto hour = take_digits(text, text.size() == 3 ? 1 : 2);
  take(text, {":"});
  const int minute = take_digits(text, 2).value_or(0);
  if (!hour || *hour > 14 || minute > 59 || !text.empty()) return std::nullopt;
  return sign * (3600 * *hour + 60 * minute);
}

/// The moment on a day that the likes of "T12:30:15.5+02:00", " 1:05 PM" and "24:00" name. Parts of
/// a second are cut off.
inline std::optional<Moment> moment_on(Stamp day, std::string_view text) {
  take(text, {"T", ",", "_", ":"});
  take_while(text, is_space);
  std::int64_t second = 0;
  if (std::optional<int> hour = take_digits(text, 2)) {
    int parts[2] = {};
    for (int& part : parts) {
      take(text, {":", "."});
      part = take_digits(text, 2).value_or(0);
    }
    if (take(text, {".", ","})) take_while(text, is_digit);
    take_while(text, is_space);
    const bool afternoon = take(text, {"PM", "pm"});
    if (afternoon || take(text, {"AM", "am"})) {
      if (*hour > 12) return std::nullopt;
      hour = *hour % 12 + (afternoon ? 12 : 0);
    }
    second = 3600 * *hour + 60 * parts[0] + parts[1];
    if (parts[0] > 59 || parts[1] > 60 || second > seconds_in_day) return std::nullopt;
  }
  text = trim(text);
  const Moment moment{shifted(day, second), text.empty() ? std::nullopt : zone_offset(text)};
  return text.empty() || moment.offset ? std::optional(moment) : std::nullopt;
}

}  // namespace maxpca::io::detail
