#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include <maxpca/detail/normal.hpp>
#include <maxpca/risk/components/drivers.hpp>
#include <maxpca/risk/drivers/law_drivers.hpp>
#include <maxpca/risk/events/seasons.hpp>

namespace maxpca::detail {

/// Says what brought each of some rows: one of the law's drivers or, if it has none, a component.
/// The model must outlive it.
class EventDrivers {
 public:
  explicit EventDrivers(const DataModel& fitted) : fitted_(fitted) {
    if (!has_law_drivers(fitted)) {
      names_ = driver_names(fitted);
      return;
    }
    const LawDrivers drivers(fitted);
    for (const DriverPlace place : drivers.shared()) {
      places_[place] = size_of(names_);
      names_.push_back(drivers.name(place));
    }
    names_.emplace_back(LawDrivers::local);
  }

  /// The law's end with `local`.
  const std::vector<std::string>& names() const { return names_; }

  /// The place of one of the law's drivers among the names.
  Index place_of(DriverPlace driver) const {
    const auto found = places_.find(driver);
    return found != places_.end() ? found->second : size_of(places_);
  }

  /// For each row a place among the names. Where the rows do not say, a group has one driver at
  /// most.
  std::vector<Index> of(const DrawnRows& drawn) const {
    if (!has_law_drivers(fitted_)) return components(drawn.scores);
    std::vector<Index> found;
    for (const DriverPlace driver : drawn.drivers) found.push_back(place_of(driver));
    if (!found.empty()) return found;
    for (const Index k : highest_variables(drawn.scores))
      found.push_back(place_of({fitted_.law->group_of(k), 0}));
    return found;
  }

  /// Each row's dominant component.
  std::vector<Index> components(const Matrix<double>& scores) const {
    const Matrix<double>& encoder = fitted_.model.encoder();
    Matrix<double> codes = Matrix<double>::Zero(scores.rows(), encoder.rows());
    for (Index k = 0; k < scores.cols(); ++k) {
      for (Index l = 0; l < encoder.rows(); ++l) {
        for (Index i = 0; i < scores.rows() && encoder(l, k) > 0; ++i)
          codes(i, l) = std::max(codes(i, l), encoder(l, k) / quick_normal_tail(scores(i, k)));
      }
    }
    return dominant_components(fitted_.model, codes);
  }

 private:
  const DataModel& fitted_;
  std::vector<std::string> names_;
  std::map<DriverPlace, Index> places_;
};

}  // namespace maxpca::detail
