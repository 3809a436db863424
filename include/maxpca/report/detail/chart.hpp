#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/report/detail/markup.hpp>
#include <maxpca/select/intervals.hpp>

namespace maxpca::detail::report {

struct Axis {
  std::string title;
  double low;
  double high;
  enum class Ticks { round, whole, powers } ticks = Ticks::round;  ///< `powers` is logarithmic.
};

using Point = std::pair<double, double>;

/// A band's range at one place.
struct Slice {
  double x;
  Interval<double> range;
};

struct Rectangle {
  Interval<double> x;
  Interval<double> y;
};

/// A filled rectangle, and what it says under the pointer, if anything.
struct Patch {
  Rectangle place;
  std::string fill;
  std::string tip;
};

/// The widest plot that, with its axes, fits a phone.
inline constexpr double chart_width = 276;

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

/// A tick's number, short enough for the margin: 2000, but 20k and 5M.
inline std::string tick_text(double tick) {
  const double size = std::abs(tick);
  if (size < 1e4 || size >= 1e9) return significant(tick, 6);
  return size < 1e6 ? significant(tick / 1e3, 6) + "k" : significant(tick / 1e6, 6) + "M";
}

/// A pair of labelled axes, and marks placed by their values.
class Chart {
 public:
  /// `width` and `height` are those of the area between the axes.
  Chart(double width, double height, Axis x, Axis y)
      : width_(width), height_(height), x_(std::move(x)), y_(std::move(y)) {
    // Long numbers take their room from the plot, so that the whole stays as wide.
    for (const double tick : ticks_of(y_, 30 / height_)) {
      const double lacking = 26 + width_of(tick_text(tick)) - left_;
      left_ += std::max(0.0, lacking);
      width_ -= std::max(0.0, lacking);
    }
  }

  /// `style` is a class of the page's style sheet.
  void line(const std::vector<Point>& points, const char* style) {
    marks_ += element("polyline", {{"points", coordinates(points)}, {"class", style}});
  }

  void band(const std::vector<Slice>& slices) {
    std::vector<Point> outline(2 * slices.size());
    for (std::size_t j = 0; j < slices.size(); ++j) {
      outline[j] = {slices[j].x, slices[j].range.lower};
      outline[outline.size() - 1 - j] = {slices[j].x, slices[j].range.upper};
    }
    marks_ += element("polygon", {{"points", coordinates(outline)}, {"class", "band"}});
  }

  /// Covers the area between the axes.
  void backdrop(const char* style) { marks_ += frame(style); }

  /// Patches without a tip become one path for each fill, in which neighbours in a row are merged.
  void patches(const std::vector<Patch>& patches) {
    std::map<std::pair<std::string, long>, std::map<std::pair<long, long>, long>> strips;
    for (const auto& [place, fill, tip] : patches) {
      const auto tenths = [](double pixels) { return std::lround(10 * pixels); };
      const long left = tenths(x_of(place.x.lower));
      const long right = std::max(left + 1, tenths(x_of(place.x.upper)));
      const long top = tenths(y_of(place.y.upper));
      const long height = std::max(1L, tenths(y_of(place.y.lower)) - top);
      if (tip.empty()) {
        strips[{fill, height / 2 + 1}][{top + height / 2, left}] = right;
        continue;
      }
      const auto pixels = [](long length) { return static_cast<double>(length) / 10; };
      marks_ += element("rect",
                        {{"x", pixels(left)},
                         {"y", pixels(top)},
                         {"width", pixels(right - left)},
                         {"height", pixels(height)},
                         {"fill", fill}},
                        hover(tip));
    }
    for (const auto& [kind, ends] : strips) {
      marks_ += element("path", {{"transform", "scale(.1)"},
                                 {"stroke", kind.first},
                                 {"stroke-width", std::to_string(2 * kind.second)},
                                 {"d", strokes(ends)}});
    }
  }

  void dot(Point point, double radius, const std::string& tip, const std::string& fill = "") {
    const Attribute x("cx", x_of(point.first));
    const Attribute y("cy", y_of(point.second));
    const Markup title = tip.empty() ? Markup() : hover(tip);
    marks_ += fill.empty() ? element("circle", {x, y, {"r", radius}}, title)
                           : element("circle", {x, y, {"r", radius}, {"fill", fill}}, title);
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
    return svg(left_ + width_ + right_margin, top_margin + height_ + bottom_margin, description,
               axes() + groups_ + marks_);
  }

  /// In a plain frame, without axes.
  Markup draw_bare(const std::string& description) const {
    const std::string move =
        "translate(" + fixed(1 - left_, 0) + " " + fixed(1 - top_margin, 0) + ")";
    return svg(width_ + 2, height_ + 2, description,
               element("g", {{"transform", move}}, frame("frame") + groups_ + marks_));
  }

 private:
  static constexpr double top_margin = 10;
  static constexpr double right_margin = 18;
  static constexpr double bottom_margin = 40;

  double x_of(double value) const { return left_ + width_ * share_of(x_, value); }
  double y_of(double value) const { return top_margin + height_ * (1 - share_of(y_, value)); }

  std::string coordinates(const std::vector<Point>& points) const {
    std::string path;
    for (const auto& [x, y] : points) path += fixed(x_of(x), 1) + "," + fixed(y_of(y), 1) + " ";
    return path;
  }

  /// A path of level strokes, from the right end of each by its height and its left end.
  static std::string strokes(const std::map<std::pair<long, long>, long>& ends) {
    std::string path = "M0 0";
    std::pair<long, long> pen{0, 0};
    for (auto stroke = ends.begin(); stroke != ends.end();) {
      const auto [y, left] = stroke->first;
      long right = stroke->second;
      while (++stroke != ends.end() && stroke->first <= std::pair(y, right)) {
        right = std::max(right, stroke->second);
      }
      path += "m" + std::to_string(left - pen.first) + " " + std::to_string(y - pen.second) + "h" +
              std::to_string(right - left);
      pen = {right, y};
    }
    return path;
  }

  Markup frame(const char* style) const {
    return element("rect", {{"x", left_},
                            {"y", top_margin},
                            {"width", width_},
                            {"height", height_},
                            {"class", style}});
  }

  Markup axes() const {
    const double right = left_ + width_;
    const double bottom = top_margin + height_;
    Markup grid;
    Markup text;
    for (const double tick : ticks_of(x_, 36 / width_)) {
      const double x = x_of(tick);
      grid += element("line", {{"x1", x}, {"x2", x}, {"y1", top_margin}, {"y2", bottom}});
      text += label(x, bottom + 15, "middle", tick_text(tick));
    }
    for (const double tick : ticks_of(y_, 30 / height_)) {
      const double y = y_of(tick);
      grid += element("line", {{"x1", left_}, {"x2", right}, {"y1", y}, {"y2", y}});
      text += label(left_ - 6, y + 4, "end", tick_text(tick));
    }
    grid += frame("frame");
    text += label(left_ + width_ / 2, bottom + 33, "title middle", x_.title);
    text += element("g", {{"transform", "rotate(-90)"}},
                    label(-top_margin - height_ / 2, 13, "title middle", y_.title));
    return element("g", {{"class", "grid"}}, grid) + text;
  }

  double left_ = 54;
  double width_;
  double height_;
  Axis x_;
  Axis y_;
  Markup groups_;
  Markup marks_;
};

}  // namespace maxpca::detail::report
