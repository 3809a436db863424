#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <utility>

#include <maxpca/data/times.hpp>
#include <maxpca/risk/question.hpp>
#include <maxpca/text.hpp>

/// \file
/// How users write levels and lengths of time, in every front end.

namespace maxpca {

/// Reads a level as users write it: `250` is in data units, `0.1%` is the level that is passed in
/// that share of the rows, and `100y` is a return level. Any other text gives nothing.
inline std::optional<Level> parse_level(const std::string& written) {
  if (const auto value = text::number(written)) return Level(*value);
  if (written.empty() || (written.back() != '%' && written.back() != 'y')) return std::nullopt;
  const auto number = text::number(written.substr(0, written.size() - 1));
  if (!number) return std::nullopt;
  return written.back() == '%' ? Level::chance(*number / 100) : Level::years(*number);
}

/// Reads a length of time as users write it: `9` and `9d` are days, `36h` hours and `90min`
/// minutes. Any other text gives nothing, and so does a length below a second.
inline std::optional<Duration> parse_duration(std::string written) {
  double length = 24;
  for (const auto& [unit, in_hours] :
       {std::pair<std::string, double>{"d", 24}, {"h", 1}, {"min", 1.0 / 60}}) {
    if (written.size() <= unit.size() || written.substr(written.size() - unit.size()) != unit) {
      continue;
    }
    written.resize(written.size() - unit.size());
    length = in_hours;
    break;
  }
  length *= text::number(written).value_or(0);
  return 3600 * length >= 1 && length < 1e11 ? std::optional(hours(length)) : std::nullopt;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
