#pragma once

#include <string>
#include <utility>
#include <vector>

#include "report/markup.hpp"

namespace cli::report {

struct Axis {
  std::string title;
  double low;
  double high;
  enum class Ticks { round, whole, powers } ticks = Ticks::round;  ///< `powers` is logarithmic.
};

using Point = std::pair<double, double>;

/// A pair of labelled axes, and marks placed by their values.
class Chart {
 public:
  /// `width` and `height` are those of the area between the axes.
  Chart(double width, double height, Axis x, Axis y);

  /// `style` is a class of the page's style sheet.
  void line(const std::vector<Point>& points, const char* style);
  void dot(Point point, double radius, const std::string& tip, const std::string& fill = "");
  void ring(Point point, double radius, const std::string& tip);

  /// Puts the marks since the last group into one, of class `style`.
  void group(const char* style);

  Markup draw(const std::string& description) const;

 private:
  double x_of(double value) const;
  double y_of(double value) const;
  Markup axes() const;

  double width_;
  double height_;
  Axis x_;
  Axis y_;
  Markup groups_;
  Markup marks_;
};

/// A shade from near white at 0 to dark blue at 1. Its lightness alone tells the value.
std::string shade(double value);

/// The key to `shade`.
Markup shade_key(const std::string& title);

}  // namespace cli::report
