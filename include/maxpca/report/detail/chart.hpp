#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/report/detail/markup.hpp>

namespace maxpca::detail::report {

struct Axis {
  std::string title;
  double low;
  double high;
  enum class Ticks { round, whole, powers } ticks = Ticks::round;  ///< `powers` is logarithmic.
};

using Point = std::pair<double, double>;

inline double share_of(const Axis& axis, double value) {
  value = std::clamp(value, axis.low, axis.high);
  if (axis.ticks == Axis::Ticks::powers) {
    return std::log(value / axis.low) / std::log(axis.high / axis.low);
  }
  return (value - axis.low) / (axis.high - axis.low);
}

/// Round values, at least `spacing` of the axis apart.
inline std::vector<double> ticks_of(const Axis& axis, double spacing) {
  const bool powers = axis.ticks == Axis::Ticks::powers;
  const double low = powers ? std::log10(axis.low) : axis.low;
  const double high = powers ? std::log10(axis.high) : axis.high;
  double least = spacing * (high - low);
  if (axis.ticks != Axis::Ticks::round) least = std::max(least, 1.0);
  const double decade = std::pow(10, std::floor(std::log10(least)));
  double step = 10 * decade;
  for (const double factor : {5, 2, 1}) step = factor * decade >= least ? factor * decade : step;

  std::vector<double> ticks;
  for (auto count = std::llround(std::ceil(low / step - 1e-9));; ++count) {
    const double tick = static_cast<double>(count) * step;
    if (tick > high + 1e-9 * step) return ticks;
    ticks.push_back(powers ? std::pow(10, tick) : tick);
  }
}

/// A pair of labelled axes, and marks placed by their values.
class Chart {
 public:
  /// `width` and `height` are those of the area between the axes.
  Chart(double width, double height, Axis x, Axis y)
      : width_(width), height_(height), x_(std::move(x)), y_(std::move(y)) {}

  /// `style` is a class of the page's style sheet.
  void line(const std::vector<Point>& points, const char* style) {
    std::string path;
    for (const auto& [x, y] : points) path += fixed(x_of(x), 1) + "," + fixed(y_of(y), 1) + " ";
    marks_ += element("polyline", {{"points", path}, {"class", style}});
  }

  void dot(Point point, double radius, const std::string& tip, const std::string& fill = "") {
    const Attribute x("cx", x_of(point.first));
    const Attribute y("cy", y_of(point.second));
    marks_ += fill.empty() ? element("circle", {x, y, {"r", radius}}, hover(tip))
                           : element("circle", {x, y, {"r", radius}, {"fill", fill}}, hover(tip));
  }

  void ring(Point point, double radius, const std::string& tip) {
    marks_ += element(
        "circle",
        {{"cx", x_of(point.first)}, {"cy", y_of(point.second)}, {"r", radius}, {"class", "ring"}},
        hover(tip));
  }

  /// Puts the marks since the last group into one, of class `style`.
  void group(const char* style) {
    groups_ += element("g", {{"class", style}}, std::exchange(marks_, {}));
  }

  Markup draw(const std::string& description) const {
    return svg(left_margin + width_ + right_margin, top_margin + height_ + bottom_margin,
               description, axes() + groups_ + marks_);
  }

 private:
  static constexpr double left_margin = 54;
  static constexpr double top_margin = 10;
  static constexpr double right_margin = 14;
  static constexpr double bottom_margin = 40;

  double x_of(double value) const { return left_margin + width_ * share_of(x_, value); }
  double y_of(double value) const { return top_margin + height_ * (1 - share_of(y_, value)); }

  Markup axes() const {
    const double right = left_margin + width_;
    const double bottom = top_margin + height_;
    Markup grid;
    Markup text;
    for (const double tick : ticks_of(x_, 36 / width_)) {
      const double x = x_of(tick);
      grid += element("line", {{"x1", x}, {"x2", x}, {"y1", top_margin}, {"y2", bottom}});
      text += label(x, bottom + 15, "middle", significant(tick, 6));
    }
    for (const double tick : ticks_of(y_, 30 / height_)) {
      const double y = y_of(tick);
      grid += element("line", {{"x1", left_margin}, {"x2", right}, {"y1", y}, {"y2", y}});
      text += label(left_margin - 6, y + 4, "end", significant(tick, 6));
    }
    grid += element(
        "rect", {{"x", left_margin}, {"y", top_margin}, {"width", width_}, {"height", height_}});
    text += label(left_margin + width_ / 2, bottom + 33, "title middle", x_.title);
    text += element("g", {{"transform", "rotate(-90)"}},
                    label(-top_margin - height_ / 2, 13, "title middle", y_.title));
    return element("g", {{"class", "grid"}}, grid) + text;
  }

  double width_;
  double height_;
  Axis x_;
  Axis y_;
  Markup groups_;
  Markup marks_;
};

}  // namespace maxpca::detail::report
