#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include <maxpca/io/records/detail/series.hpp>

namespace maxpca::io::detail {

/// The quantities that the user asked for, and those that the files offer.
class Quantities {
 public:
  explicit Quantities(const std::vector<std::string>& asked)
      : asked_(asked), matches_(asked.size()) {}

  bool any_asked() const { return !asked_.empty(); }

  /// Whether to read a quantity. It is asked for by its name, by its column's, or by the first part
  /// of its name, as 00060 for 00060_00003.
  bool wants(const std::string& quantity, const std::string& column) {
    if (known_.insert(quantity).second) offered_.push_back(quantity);
    bool wanted = asked_.empty();
    for (std::size_t i = 0; i < asked_.size(); ++i) {
      const std::string item = lower(asked_[i]);
      const bool part = all_digits(item) && starts_with(quantity, item + "_");
      if (!part && item != lower(quantity) && item != lower(column)) continue;
      matches_[i].insert(quantity);
      wanted = true;
    }
    return wanted;
  }

  /// Throws if something that was asked for is not one quantity of the files.
  void check_found() const {
    for (std::size_t i = 0; i < asked_.size(); ++i) {
      if (matches_[i].size() == 1) continue;
      const std::string item = in_quotes(asked_[i]);
      throw Error(mention(Option::variable) + ": " +
                  (matches_[i].empty()
                       ? "there is no quantity " + item + "; there are " + shown(offered_)
                       : item + " may be " + shown({matches_[i].begin(), matches_[i].end()})));
    }
  }

  [[noreturn]] static void refuse_several(const std::vector<std::string>& quantities) {
    throw Error("there are several quantities; choose one with " + mention(Option::variable) +
                ": " + shown(quantities));
  }

 private:
  static std::string shown(const std::vector<std::string>& names) {
    return text::listed(names, 100);
  }

  const std::vector<std::string>& asked_;
  std::vector<std::set<std::string>> matches_;
  std::set<std::string> known_;
  std::vector<std::string> offered_;
};

}  // namespace maxpca::io::detail
