#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/chance/few_levels.hpp>
#include <maxpca/risk/chance/sampling_solver.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca::detail {

inline bool has_law_drivers(const DataModel& fitted) {
  return fitted.law && fitted.law->copula().drivers() != nullptr;
}

/// The drivers of a model's law, as users see them. The law must have drivers.
class LawDrivers {
 public:
  /// For an extreme that no shared driver brought.
  static constexpr const char* local = "local";

  explicit LawDrivers(const DataModel& fitted)
      : fitted_(fitted), drivers_(*fitted.law->copula().drivers()) {}

  /// Those that several variables share.
  std::vector<DriverPlace> shared() const {
    std::vector<DriverPlace> found;
    for (Index g = 0; g < size_of(drivers_.groups()); ++g) {
      for (Index l = 0; l < size_of(leaders(g)); ++l) found.push_back({g, l});
    }
    return found;
  }

  /// All that happens to a variable that is a group by itself is local.
  bool is_local(DriverPlace place) const {
    return place.driver == local_driver || leaders(place.group).empty();
  }

  Index leader(DriverPlace place) const { return at(leaders(place.group), place.driver); }

  /// Its leading variable. If that name is taken, the driver's number in its group follows.
  std::string name(DriverPlace place) const {
    if (is_local(place)) return local;
    const std::vector<Index>& all = leaders(place.group);
    const std::string& own = at(fitted_.variables, leader(place));
    const bool is_taken =
        own == local || std::count(all.begin(), all.begin() + place.driver, leader(place)) > 0;
    return is_taken ? own + join({" (", place.driver + 1, ")"}) : own;
  }

  struct Resemblance {
    Index component;
    double cosine;
  };

  /// The component whose column of the decoder is most like a shared driver's footprint, among its
  /// group's anchors. A component that hardly reaches those does not count.
  Resemblance resemblance(DriverPlace place) const {
    const std::vector<Index>& anchors = at(drivers_.groups(), place.group).anchors;
    const Vector<double> footprint = drivers_.footprints(place.group, anchors).row(place.driver);
    const Matrix<double> decoder = select_rows<double>(fitted_.model.decoder(), anchors);
    Resemblance best{0, 0};
    for (Index l = 0; l < decoder.cols(); ++l) {
      const double cosine =
          footprint.dot(decoder.col(l)) / footprint.norm() / std::max(1.0, decoder.col(l).norm());
      if (cosine > best.cosine) best = {l, cosine};
    }
    return best;
  }

  /// Divides the chance of a query's event among the drivers, the largest share first. It is empty
  /// if no row that was drawn has the event.
  std::vector<Driver> shares(const Query& query, std::uint64_t seed, Workers& workers) const {
    const ImportanceFunction importance =
        importance_of(is_wide_box(query) ? with_few_levels(fitted_, query, workers) : query,
                      ModelReplicate(fitted_.margins), coarse_table);
    return named(drivers_.shares(importance, seed, workers), query);
  }

  /// The same from parts that are already known.
  std::vector<Driver> named(const std::map<DriverPlace, double>& parts, const Query& query) const {
    std::vector<Driver> found;
    double of_locals = 0;
    double total = 0;
    for (const auto& [place, share] : parts) {
      total += share;
      if (is_local(place)) {
        of_locals += share;
      } else {
        found.push_back({resemblance(place).component, name(place), share});
      }
    }
    if (of_locals > 0) found.push_back({strongest_component(query), local, of_locals});
    for (Driver& driver : found) driver.share /= total;
    return items_at(found, sorted_indices(size_of(found), [&](Index a, Index b) {
                      return at(found, a).share > at(found, b).share;
                    }));
  }

 private:
  const std::vector<Index>& leaders(Index group) const {
    return at(drivers_.groups(), group).leaders;
  }

  Index strongest_component(const Query& query) const {
    Vector<double> sums = Vector<double>::Zero(fitted_.model.rank());
    for (const Index k : query.variables()) sums += fitted_.model.decoder().row(k).transpose();
    return largest_first(sums).front();
  }

  const DataModel& fitted_;
  const Drivers& drivers_;
};

}  // namespace maxpca::detail
