#pragma once

#include <string>

#include <maxpca/report/detail/markup.hpp>

namespace maxpca::detail::report {

/// A heading, a paragraph on how to read what follows, and the figures.
inline Markup section(const std::string& id, const std::string& heading, const Markup& guide,
                      const Markup& content) {
  return element("section", {{"id", id}},
                 element("h2", heading) + element("p", {{"class", "guide"}}, guide) + content) +
         Markup::trusted("\n");
}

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

}  // namespace maxpca::detail::report
