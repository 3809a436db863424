#pragma once

#include <string>
#include <utility>
#include <vector>

#include <maxpca/report/detail/markup.hpp>

namespace maxpca::detail::report {

/// What is too wide for a phone scrolls sideways within this, and does not shrink.
inline Markup scrolling(const Markup& content) {
  return element("div", {{"class", "scroll"}}, content);
}

class Table {
 public:
  /// `alignment` has an 'l' or an 'r' for each column.
  Table(std::string alignment, const std::vector<Markup>& header)
      : alignment_(std::move(alignment)), head_(row("th", header)) {}

  void add(const std::vector<Markup>& cells) { body_ += row("td", cells); }

  Markup draw() const {
    return scrolling(element("table", element("thead", head_) + element("tbody", body_)));
  }

 private:
  Markup row(const char* kind, const std::vector<Markup>& cells) const {
    Markup content;
    for (std::size_t c = 0; c < cells.size(); ++c) {
      content += alignment_[c] == 'r' ? element(kind, {{"class", "number"}}, cells[c])
                                      : element(kind, cells[c]);
    }
    return element("tr", content);
  }

  std::string alignment_;
  Markup head_;
  Markup body_;
};

}  // namespace maxpca::detail::report
