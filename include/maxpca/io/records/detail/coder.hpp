#pragma once

#include <algorithm>
#include <deque>
#include <iterator>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <maxpca/io/records/detail/series.hpp>

namespace maxpca::io::detail {

/// A column as its different texts, in the order in which they first appear, and a code for each
/// row.
struct CodedColumn {
  std::vector<std::string> texts;
  std::vector<Code> codes;

  /// The first row with a text, for messages.
  std::size_t first_row(std::size_t text) const {
    return static_cast<std::size_t>(std::find(codes.begin(), codes.end(), text) - codes.begin());
  }
};

/// Builds a CodedColumn. Most columns repeat a text, cycle or ascend, and then it needs no search.
class Coder {
 public:
  void add(std::string_view text) {
    const Code last = codes_.empty() ? 0 : codes_.back();
    if (!texts_.empty() && texts_[last] == text) return codes_.push_back(last);
    if (last + 1 < texts_.size() && texts_[last + 1] == text) return codes_.push_back(last + 1);
    if (!texts_.empty() && (!index_.empty() || text <= texts_.back())) {
      while (index_.size() < texts_.size()) {
        index_.emplace(texts_[index_.size()], static_cast<Code>(index_.size()));
      }
      if (const auto found = index_.find(text); found != index_.end()) {
        return codes_.push_back(found->second);
      }
    }
    codes_.push_back(static_cast<Code>(texts_.size()));
    texts_.emplace_back(text);
  }

  void reserve(std::size_t rows) { codes_.reserve(rows); }
  std::size_t distinct() const { return texts_.size(); }

  CodedColumn finish() && {
    return {{std::make_move_iterator(texts_.begin()), std::make_move_iterator(texts_.end())},
            std::move(codes_)};
  }

 private:
  std::deque<std::string> texts_;  // A deque keeps the index's views valid.
  std::unordered_map<std::string_view, Code> index_;
  std::vector<Code> codes_;
};

}  // namespace maxpca::io::detail
