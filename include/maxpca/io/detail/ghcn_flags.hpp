#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

#include <maxpca/io/detail/text.hpp>

namespace maxpca::io::detail {

/// Applies the flags of GHCN-Daily to its values, and tells what that did.
class GhcnFlags {
 public:
  explicit GhcnFlags(bool keeps_failed = false) : keeps_failed_(keeps_failed) {}

  /// The measurement flag P means "missing, presumed zero". Any quality flag means a failed check.
  /// `place()` says where the value is.
  template <typename Place>
  double operator()(double value, std::string_view measurement, std::string_view quality,
                    Place place) {
    if (std::isnan(value) || value == -9999) return NAN;
    if (trim(measurement) == "P") {
      ++presumed_;
      return NAN;
    }
    if (trim(quality).size() != 1) return value;
    if (failed_++ == 0) first_ = place();
    return keeps_failed_ ? value : NAN;
  }

  void tell(Remarks& remarks) const {
    if (presumed_ > 0) {
      remarks.note("read " + counted(presumed_, "value") +
                   " that GHCN only presumes to be zero as gaps");
    }
    if (failed_ == 0) return;
    remarks.warn((keeps_failed_ ? "kept " : "left out ") + counted(failed_, "value") +
                 " that failed GHCN's quality checks, the first in " + first_);
  }

 private:
  bool keeps_failed_;
  std::size_t presumed_ = 0;
  std::size_t failed_ = 0;
  std::string first_;
};

}  // namespace maxpca::io::detail
