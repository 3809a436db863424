#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <maxpca/law/drivers/group_law.hpp>
#include <maxpca/law/drivers/learning/naming.hpp>
#include <maxpca/law/drivers/learning/part_checks.hpp>
#include <maxpca/law/drivers/learning/rival_fits.hpp>
#include <maxpca/law/drivers/learning/start.hpp>

namespace maxpca::detail {

/// Learns the drivers of one group, whose single severity is known. It makes some fits, blends them
/// with that severity, and checks the result against the record.
class DriverLearning {
 public:
  DriverLearning(const SeverityLaw& law, Index group, std::uint64_t seed, Workers& workers)
      : law_(law),
        group_(group),
        workers_(workers),
        random_(seed, Stream::drivers, at(law.groups(), group).variables.front()),
        anchors_(choose_anchors(law.record(), at(law.groups(), group).variables, fork(), workers)),
        scores_(scores_of(law.record(), anchors_)),
        correlation_(column_products(scores_, scores_)) {}

  GroupDrivers run() {
    GroupDrivers found{anchors_, {}, {}, {}, {}};
    if (size_of(anchors_) >= fewest_anchors) {
      const Matrix<double> patterns = leading_patterns(correlation_);
      const SimulationNoise noise(correlation_, patterns, law_.rows(), fork());
      const PassedLevels record(law_.record(), anchors_);
      const auto check = [&] {
        const GroupAnchors anchors(law_.record(), found, false);
        return check_parts(GroupLaw(law_, found, anchors, group_, anchors_), correlation_, noise,
                           record, fork(), workers_);
      };
      // Three variables hardly determine the drivers, so they are only tried where the single
      // severity is off by a factor of two.
      const auto is_needed = [&] {
        const std::vector<PartCheck> checks = check();
        return std::any_of(checks.begin(), checks.end(), [](const PartCheck& part) {
          return std::abs(std::log2((part.observed + 0.5) / (part.expected + 0.5))) > 1;
        });
      };
      if (law_.rows() >= fewest_rows && (size_of(anchors_) > fewest_anchors || is_needed())) {
        found.fits = fits(noise, record);
      }
      if (!found.fits.empty()) found.patterns = patterns;
      found.checks = check();
    }
    if (anchors_.size() > 1) name_drivers(found, correlation_);
    return found;
  }

 private:
  /// A pair has no near and far parts, and a shorter record has too few levels to count.
  static constexpr Index fewest_anchors = 3;
  static constexpr Index fewest_rows = 100;

  Random fork() { return {random_.bits(), Stream::drivers}; }

  /// Among few anchors a fit can end where large gains stand in for a river's own driver, and one
  /// driver joins all rivers. So where drivers may matter, two more fits start from distant
  /// centres, and only the best are kept.
  std::vector<DriverFit> fits(const SimulationNoise& noise, const PassedLevels& record) {
    // The record tells a lift from a scale only weakly, so one fit starts from each. A scale acts
    // in both tails, so that fit heeds the lower one more.
    const Matrix<double> central = regional_shares(scores_);
    const std::vector<RivalFits::Variant> first{{central, {1, 0.02, 0.1}, 0.1, fork()},
                                                {central, {0.4, 0.2, 0.1}, 0.25, fork()}};
    const Index anchors = size_of(anchors_);
    const CountedEvents events(correlation_, fork());
    RivalFits rivals(events, noise, record, {at(law_.groups(), group_).dependence, anchors},
                     fork());
    rivals.add(first, workers_);
    if (anchors > few_anchors || rivals.weight_of(rivals.best()) == 0) return rivals.blend({0, 1});

    const auto distant = [&](Index each) {
      return distant_shares(scores_, std::max<Index>(2, anchors / each));
    };
    rivals.add(
        {{distant(2), {2, 0.02, 0.02}, 0.1, fork()}, {distant(3), {1, 0.2, 0.02}, 0.25, fork()}},
        workers_);
    return rivals.blend(rivals.best());
  }

  const SeverityLaw& law_;
  Index group_;
  Workers& workers_;
  Random random_;
  std::vector<Index> anchors_;
  Matrix<double> scores_;
  Matrix<double> correlation_;
};

inline std::vector<GroupDrivers> learn_drivers(const SeverityLaw& law, std::uint64_t seed,
                                               Workers& workers) {
  std::vector<GroupDrivers> drivers;
  for (Index g = 0; g < size_of(law.groups()); ++g) {
    drivers.push_back(DriverLearning(law, g, seed, workers).run());
  }
  return drivers;
}

}  // namespace maxpca::detail
