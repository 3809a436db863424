#pragma once

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>

#include <maxpca/report/detail/markup.hpp>

namespace maxpca::detail::report {

/// A shade from near white at 0 to dark blue at 1. Its lightness alone tells the value.
inline std::string shade(double value) {
  constexpr double stops[][3] = {
      {250, 250, 235}, {190, 226, 190}, {84, 176, 196}, {36, 98, 168}, {12, 28, 88}};
  const double place = 4 * std::clamp(value, 0.0, 1.0);
  const int below = std::min(3, static_cast<int>(place));
  const auto channel = [&](int c) {
    return static_cast<unsigned char>(
        std::lround(stops[below][c] + (place - below) * (stops[below + 1][c] - stops[below][c])));
  };
  char colour[8];
  std::snprintf(colour, sizeof colour, "#%02x%02x%02x", channel(0), channel(1), channel(2));
  return colour;
}

/// The key to `shade`, with what 0, a half and 1 stand for.
inline Markup shade_key(const std::string& title, const std::string& low = "0",
                        const std::string& middle = "0.5", const std::string& high = "1 or more") {
  Markup key = label(92, 13, "end", title);
  for (int step = 0; step <= 20; ++step) {
    key += element("rect", {{"x", 100.0 + 8 * step},
                            {"y", 3.0},
                            {"width", 8.5},
                            {"height", 12.0},
                            {"fill", shade(step / 20.0)}});
  }
  key += label(104, 28, "middle", low) + label(184, 28, "middle", middle) +
         label(246, 28, "start", high);
  return svg(344, 32, "Key to the shades", key);
}

}  // namespace maxpca::detail::report
