#include "report/markup.hpp"

#include <string_view>
#include <utility>

#include "text.hpp"

namespace cli::report {

Attribute::Attribute(const char* key, std::string text) : name(key), value(std::move(text)) {}
Attribute::Attribute(const char* key, const char* text) : name(key), value(text) {}
Attribute::Attribute(const char* key, double number) : name(key), value(fixed(number, 1)) {
  if (value.back() == '0') value.resize(value.size() - 2);
}

Markup::Markup(const std::string& text) {
  for (const char c : printable(text)) {
    const bool special = c == '&' || c == '<' || c == '>' || c == '"' || c == '\'';
    source_ += special ? "&#" + std::to_string(int{c}) + ";" : std::string(1, c);
  }
}

Markup::Markup(const char* text) : Markup(std::string(text)) {}

Markup Markup::trusted(std::string source) {
  Markup markup;
  markup.source_ = std::move(source);
  return markup;
}

Markup& Markup::operator+=(const Markup& more) {
  source_ += more.source_;
  return *this;
}

Markup operator+(Markup first, const Markup& second) { return std::move(first += second); }

Markup element(const std::string& name, std::initializer_list<Attribute> attributes,
               const Markup& content) {
  std::string source = "<" + name;
  for (const Attribute& attribute : attributes) {
    source += std::string(" ") + attribute.name + "=\"" + Markup(attribute.value).source() + '"';
  }
  return Markup::trusted(source + ">" + content.source() + "</" + name + ">");
}

Markup element(const std::string& name, const Markup& content) {
  return element(name, {}, content);
}

Markup hover(const std::string& text) { return element("title", text); }

Markup svg(double width, double height, const std::string& description, const Markup& content) {
  return element("svg",
                 {{"viewBox", "0 0 " + fixed(width, 0) + " " + fixed(height, 0)},
                  {"width", width},
                  {"role", "img"},
                  {"aria-label", description}},
                 content);
}

Markup label(double x, double y, const char* style, const Markup& text) {
  return element("text", {{"x", x}, {"y", y}, {"class", style}}, text);
}

double width_of(const std::string& text) {
  double width = 0;
  for (const char c : text) {
    const bool broad = std::string_view("mwMW@%&#<>=+").find(c) != std::string_view::npos;
    // A character beyond ASCII is counted by its two or more bytes.
    width += broad ? 11 : (c >= 'A' && c <= 'Z' ? 8.7 : (c & 0x80) != 0 ? 4.5 : 7);
  }
  return width;
}

std::string shortened(const std::string& name, double width) {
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

}  // namespace cli::report
