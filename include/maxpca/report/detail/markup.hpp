#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include <maxpca/text.hpp>

namespace maxpca::detail::report {

using text::counted;
using text::fixed;
using text::listed;
using text::percent;
using text::significant;

struct Attribute {
  Attribute(const char* key, std::string words) : name(key), value(std::move(words)) {}
  Attribute(const char* key, const char* words) : name(key), value(words) {}

  /// A coordinate, to a tenth of a pixel.
  Attribute(const char* key, double number) : name(key), value(fixed(number, 1)) {
    if (value.back() == '0') value.resize(value.size() - 2);
  }

  const char* name;
  std::string value;
};

/// A piece of HTML or SVG. A string becomes one only by being escaped, so no name can be markup.
class Markup {
 public:
  Markup() = default;
  Markup(const char* words) : Markup(std::string(words)) {}
  Markup(const std::string& words) {
    for (const char c : text::printable(words)) {
      const bool special = c == '&' || c == '<' || c == '>' || c == '"' || c == '\'';
      source_ += special ? "&#" + std::to_string(int{c}) + ";" : std::string(1, c);
    }
  }

  /// For the library's own constants.
  static Markup trusted(std::string source) {
    Markup markup;
    markup.source_ = std::move(source);
    return markup;
  }

  Markup& operator+=(const Markup& more) {
    source_ += more.source_;
    return *this;
  }
  friend Markup operator+(Markup first, const Markup& second) { return std::move(first += second); }

  const std::string& source() const { return source_; }

 private:
  std::string source_;
};

inline Markup element(const std::string& name, std::initializer_list<Attribute> attributes,
                      const Markup& content = {}) {
  std::string source = "<" + name;
  for (const Attribute& attribute : attributes) {
    source += std::string(" ") + attribute.name + "=\"" + Markup(attribute.value).source() + '"';
  }
  return Markup::trusted(source + ">" + content.source() + "</" + name + ">");
}

inline Markup element(const std::string& name, const Markup& content) {
  return element(name, {}, content);
}

/// What a browser shows while the pointer rests on an SVG element.
inline Markup hover(const std::string& text) { return element("title", text); }

inline Markup svg(double width, double height, const std::string& description,
                  const Markup& content) {
  return element("svg",
                 {{"viewBox", "0 0 " + fixed(width, 0) + " " + fixed(height, 0)},
                  {"width", width},
                  {"role", "img"},
                  {"aria-label", description}},
                 content);
}

/// Text in an SVG; `style` is a list of classes, such as "end" or "middle" for its anchor.
inline Markup label(double x, double y, const char* style, const Markup& text) {
  return element("text", {{"x", x}, {"y", y}, {"class", style}}, text);
}

/// About the most pixels that a label can take, whichever font the browser picks.
inline double width_of(const std::string& text) {
  double width = 0;
  for (const char c : text) {
    const bool broad = std::string_view("mwMW@%&#<>=+").find(c) != std::string_view::npos;
    // A character beyond ASCII is counted by its two or more bytes.
    width += broad ? 11 : (c >= 'A' && c <= 'Z' ? 8.7 : (c & 0x80) != 0 ? 4.5 : 7);
  }
  return width;
}

/// The name, with "…" in place of as much of its middle as it takes to fit `width`.
inline std::string shortened(const std::string& name, double width) {
  if (width_of(name) <= width) return name;
  const auto begins_character = [&](std::size_t at) { return (name[at] & 0xC0) != 0x80; };
  std::string kept = "…";
  for (std::size_t head = 0, tail = name.size();;) {
    while (!begins_character(++head)) {
    }
    while (!begins_character(--tail)) {
    }
    const std::string longer = name.substr(0, head) + "…" + name.substr(tail);
    if (width_of(longer) > width) return kept;
    kept = longer;
  }
}

}  // namespace maxpca::detail::report
