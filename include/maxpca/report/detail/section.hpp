#pragma once

#include <string>

#include <maxpca/note.hpp>
#include <maxpca/report/detail/markup.hpp>

namespace maxpca::detail::report {

/// A paragraph on how to read what follows.
inline Markup guide(const Markup& text) { return element("p", {{"class", "guide"}}, text); }

inline Markup section(const std::string& id, const std::string& heading, const Markup& how_to_read,
                      const Markup& content) {
  return element("section", {{"id", id}}, element("h2", heading) + guide(how_to_read) + content) +
         Markup::trusted("\n");
}

inline Markup figure(const Markup& caption, const Markup& content) {
  return element("figure", element("figcaption", caption) + content);
}

/// A list of terms, each with its fact.
class Facts {
 public:
  void add(const std::string& term, const Markup& fact) {
    items_ += element("dt", term) + element("dd", fact);
  }

  void add(const Note& note, const Spelling& spell) {
    items_ += (note.is_warning() ? element("dt", {{"class", "warning"}}, "Warning")
                                 : element("dt", "Note")) +
              element("dd", note.text(spell));
  }

  Markup draw() const { return element("dl", items_); }

 private:
  Markup items_;
};

/// Figures side by side, as many in a row as fit.
inline Markup side_by_side(const Markup& figures) {
  return element("div", {{"class", "row"}}, figures);
}

/// An entry of a legend: a sample of the class `style`, and what it means.
inline Markup legend_entry(const char* style, const std::string& meaning) {
  const Markup sample = element("circle", {{"cx", 6.0}, {"cy", 6.0}, {"r", 4.0}});
  return element("span", {{"class", "key"}},
                 svg(16, 11, "Key", element("g", {{"class", style}}, sample)) + meaning);
}

/// The same for a curve.
inline Markup line_key(const char* style, const std::string& meaning) {
  const Markup sample = element("polyline", {{"points", "0,6 14,6"}, {"class", "curve"}});
  return element("span", {{"class", "key"}},
                 svg(18, 11, "Key", element("g", {{"class", style}}, sample)) + meaning);
}

}  // namespace maxpca::detail::report
