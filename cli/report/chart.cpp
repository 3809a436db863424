#include "report/chart.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "text.hpp"

namespace cli::report {
namespace {

constexpr double left_margin = 54;
constexpr double top_margin = 10;
constexpr double right_margin = 14;
constexpr double bottom_margin = 40;

double share_of(const Axis& axis, double value) {
  value = std::clamp(value, axis.low, axis.high);
  if (axis.ticks == Axis::Ticks::powers) {
    return std::log(value / axis.low) / std::log(axis.high / axis.low);
  }
  return (value - axis.low) / (axis.high - axis.low);
}

/// Round values, at least `spacing` of the axis apart.
std::vector<double> ticks_of(const Axis& axis, double spacing) {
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

}  // namespace

Chart::Chart(double width, double height, Axis x, Axis y)
    : width_(width), height_(height), x_(std::move(x)), y_(std::move(y)) {}

double Chart::x_of(double value) const { return left_margin + width_ * share_of(x_, value); }
double Chart::y_of(double value) const { return top_margin + height_ * (1 - share_of(y_, value)); }

void Chart::line(const std::vector<Point>& points, const char* style) {
  std::string path;
  for (const auto& [x, y] : points) path += fixed(x_of(x), 1) + "," + fixed(y_of(y), 1) + " ";
  marks_ += element("polyline", {{"points", path}, {"class", style}});
}

void Chart::dot(Point point, double radius, const std::string& tip, const std::string& fill) {
  const Attribute x("cx", x_of(point.first));
  const Attribute y("cy", y_of(point.second));
  marks_ += fill.empty() ? element("circle", {x, y, {"r", radius}}, hover(tip))
                         : element("circle", {x, y, {"r", radius}, {"fill", fill}}, hover(tip));
}

void Chart::ring(Point point, double radius, const std::string& tip) {
  marks_ += element(
      "circle",
      {{"cx", x_of(point.first)}, {"cy", y_of(point.second)}, {"r", radius}, {"class", "ring"}},
      hover(tip));
}

void Chart::group(const char* style) {
  groups_ += element("g", {{"class", style}}, std::exchange(marks_, {}));
}

Markup Chart::axes() const {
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
  grid += element("rect",
                  {{"x", left_margin}, {"y", top_margin}, {"width", width_}, {"height", height_}});
  text += label(left_margin + width_ / 2, bottom + 33, "title middle", x_.title);
  text += element("g", {{"transform", "rotate(-90)"}},
                  label(-top_margin - height_ / 2, 13, "title middle", y_.title));
  return element("g", {{"class", "grid"}}, grid) + text;
}

Markup Chart::draw(const std::string& description) const {
  return svg(left_margin + width_ + right_margin, top_margin + height_ + bottom_margin, description,
             axes() + groups_ + marks_);
}

std::string shade(double value) {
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

Markup shade_key(const std::string& title) {
  Markup key = label(92, 13, "end", title);
  for (int step = 0; step <= 20; ++step) {
    key += element("rect", {{"x", 100.0 + 8 * step},
                            {"y", 3.0},
                            {"width", 8.5},
                            {"height", 12.0},
                            {"fill", shade(step / 20.0)}});
  }
  key += label(104, 28, "middle", "0") + label(184, 28, "middle", "0.5") +
         label(252, 28, "start", "1 or more");
  return svg(320, 32, "Key to the shades", key);
}

}  // namespace cli::report
