#pragma once

#include <initializer_list>
#include <string>

namespace cli::report {

struct Attribute {
  Attribute(const char* key, std::string text);
  Attribute(const char* key, const char* text);
  /// A coordinate, to a tenth of a pixel.
  Attribute(const char* key, double number);

  const char* name;
  std::string value;
};

/// A piece of HTML or SVG. A string becomes one only by being escaped, so no name can be markup.
class Markup {
 public:
  Markup() = default;
  Markup(const std::string& text);
  Markup(const char* text);

  /// For the program's own constants.
  static Markup trusted(std::string source);

  Markup& operator+=(const Markup& more);
  const std::string& source() const { return source_; }

 private:
  std::string source_;
};

Markup operator+(Markup first, const Markup& second);

Markup element(const std::string& name, std::initializer_list<Attribute> attributes,
               const Markup& content = {});
Markup element(const std::string& name, const Markup& content);

/// What a browser shows while the pointer rests on an SVG element.
Markup hover(const std::string& text);

Markup svg(double width, double height, const std::string& description, const Markup& content);

/// Text in an SVG; `style` is a list of classes, such as "end" or "middle" for its anchor.
Markup label(double x, double y, const char* style, const Markup& text);

/// About the most pixels that a label can take, whichever font the browser picks.
double width_of(const std::string& text);

/// The name, with "…" in place of as much of its middle as it takes to fit `width`.
std::string shortened(const std::string& name, double width);

}  // namespace cli::report
