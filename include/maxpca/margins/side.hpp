#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/check.hpp>
#include <maxpca/detail/types.hpp>
#include <maxpca/text.hpp>

namespace maxpca {

/// Which extremes are studied. The lower tail of x is the upper tail of −x.
enum class Side {
  upper,  ///< Large values are extreme, as for floods.
  lower   ///< Small values are extreme, as for losses among returns.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Side side) { return side == Side::upper ? "upper" : "lower"; }

namespace detail {

/// Which extremes are studied of each variable.
class Sides {
 public:
  /// The `low` columns are studied on the lower side, and all others on `side`.
  Sides(Side side, std::vector<Index> low = {}) : side_(side), low_(std::move(low)) {
    require(side == Side::upper || low_.empty(),
            "all variables are already studied on the lower side, so none can be named as low");
    std::sort(low_.begin(), low_.end());
    low_.erase(std::unique(low_.begin(), low_.end()), low_.end());
  }

  /// That of the variables that are not named as low, and of sums.
  Side side() const { return side_; }
  const std::vector<Index>& low() const { return low_; }
  bool are_upper() const { return side_ == Side::upper && low_.empty(); }

  Side operator[](Index variable) const {
    return std::binary_search(low_.begin(), low_.end(), variable) ? Side::lower : side_;
  }

  /// The factor, 1 or −1, that puts a variable's extremes on top.
  double sign(Index variable) const { return (*this)[variable] == Side::upper ? 1 : -1; }

  /// Multiplies each column by its sign.
  void turn(Matrix<double>& values) const {
    for (const Index k : low_) check_variable(k, values.cols());
    for (Index k = 0; k < values.cols() && !are_upper(); ++k) {
      if (sign(k) > 0) continue;
      for (double& value : entries(values.col(k))) value = -value;
    }
  }

 private:
  Side side_;
  std::vector<Index> low_;
};

/// The places among `names` of those that are `wanted`. Any that are absent are left out.
inline std::vector<Index> places_of(const std::vector<std::string>& wanted,
                                    const std::vector<std::string>& names) {
  const std::set<std::string> sought(wanted.begin(), wanted.end());
  std::vector<Index> places;
  for (Index k = 0; k < size_of(names) && !sought.empty(); ++k) {
    if (sought.count(at(names, k)) > 0) places.push_back(k);
  }
  return places;
}

/// The sides of some named variables. It refuses a `low` one that is not among them.
inline Sides sides_of(const std::vector<std::string>& names, Side side,
                      const std::vector<std::string>& low) {
  std::set<std::string> absent(low.begin(), low.end());
  for (const std::string& name : names) absent.erase(name);
  if (!absent.empty()) {
    refuse({"there is no variable '", absent.begin()->c_str(),
            "' to study on its lower side; the data have ", text::listed(names).c_str()});
  }
  return {side, places_of(low, names)};
}

/// The values with their extremes on top. Only a lower side needs a copy.
inline View<double> oriented(const Matrix<double>& values, const Sides& sides) {
  if (sides.are_upper()) return values;
  Vector<double> signs(values.cols());
  for (const Index k : sides.low()) check_variable(k, values.cols());
  for (Index k = 0; k < signs.size(); ++k) signs(k) = sides.sign(k);
  return values * signs.asDiagonal();
}

}  // namespace detail

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
