#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/risk/detail/batch_products.hpp>
#include <maxpca/risk/detail/group_integral.hpp>
#include <maxpca/risk/detail/possible_laws.hpp>

namespace maxpca::detail {

/// Finds the chance of an event that each group can divide into a moderate number of boxes. The
/// groups are independent, so the laws of their numbers of passes are convolved.
class BoxSolver {
 public:
  /// The most variables of one group that go into a box.
  static constexpr Index widest = BatchProducts::widest;

  static bool suits(const LawSlice& slice, const Query& query) {
    if (!query.terms.empty()) return false;
    double branching = 0;
    for (const Share& share : shares(slice, slice.event(query))) {
      const Index size = size_of(share.demands);
      if (size > widest) return false;
      for (Index needed = std::max<Index>(share.least, 1); needed <= share.most && size > 1;
           ++needed) {
        branching += BoxTree::cost(size, share.counted, needed);
      }
    }
    return branching < 6e5;
  }

  BoxSolver(const LawSlice& slice, Query query) : slice_(slice), query_(std::move(query)) {
    for (const LawSlice::Group& group : slice.groups()) {
      products_.push_back(group.size > 1 ? BatchProducts(slice.scores(group)) : BatchProducts());
    }
  }

  Estimate precise(const PossibleLaw& law, double precision, std::uint64_t seed,
                   Workers& workers) const {
    const auto several = [](const LawSlice::Group& group) { return group.size > 1; };
    const auto integrals = std::count_if(slice_.groups().begin(), slice_.groups().end(), several);
    return combined(law, [&](GroupIntegral& integral, Index needed) {
      return integral.precise(needed, precision / std::sqrt(integrals), seed++, workers);
    });
  }

  double rough(const PossibleLaw& law) const {
    return combined(law,
                    [](GroupIntegral& integral, Index needed) {
                      return Estimate{integral.rough(needed), 0};
                    })
        .value;
  }

 private:
  /// A group's part in the event. With fewer than `least` passes the other groups cannot make up
  /// the number needed, and more than `most` make no difference.
  struct Share {
    std::vector<Demand> demands;
    Index counted;
    Index least;
    Index most;
  };

  static std::vector<Share> shares(const LawSlice& slice, const Event& event) {
    const auto count = [](const std::vector<Demand>& demands) {
      return std::count_if(demands.begin(), demands.end(),
                           [](const Demand& demand) { return demand.counted.has_value(); });
    };
    const Index spare = count(event.demands) - event.needed;
    std::vector<Share> found;
    for (const LawSlice::Group& group : slice.groups()) {
      const auto first = event.demands.begin() + group.first;
      std::vector<Demand> demands(first, first + group.size);
      const Index counted = count(demands);
      found.push_back({std::move(demands), counted, std::max<Index>(0, counted - spare),
                       std::min(counted, event.needed)});
    }
    return found;
  }

  using Method = std::function<Estimate(GroupIntegral&, Index)>;

  /// For c = least, …, most: the chance that a group meets its demands with c passes or more.
  std::vector<Estimate> tails(Index g, const Share& share, const PossibleLaw& law,
                              const Method& method) const {
    std::vector<Estimate> found;
    if (share.demands.size() == 1) {
      const Demand& only = share.demands.front();
      for (Index c = share.least; c <= share.most; ++c) {
        const double passes = c == 0 ? only.passes : std::min(only.passes, *only.counted);
        found.push_back({std::max(0.0, passes - only.stays), 0});
      }
      return found;
    }
    const bool bounded = std::any_of(share.demands.begin(), share.demands.end(),
                                     [](const Demand& demand) { return demand.is_bounded(); });
    GroupIntegral integral(share.demands, law.dependence(*at(slice_.groups(), g).whole),
                           at(products_, g).correlation(law.batch_weights()));
    for (Index c = share.least; c <= share.most; ++c) {
      found.push_back(c == 0 && !bounded ? Estimate{1, 0} : method(integral, c));
    }
    return found;
  }

  Estimate combined(const PossibleLaw& law, const Method& method) const {
    const Event event = slice_.event(law.revised(query_));
    const std::vector<Share> parts = shares(slice_, event);
    Vector<double> passes = Vector<double>::Unit(event.needed + 1, 0);  // The last is "enough".
    double variance = 0;
    for (Index g = 0; g < size_of(parts); ++g) {
      const std::vector<Estimate> found = tails(g, at(parts, g), law, method);
      Vector<double> next = Vector<double>::Zero(passes.size());
      double error = 0;
      for (Index c = 0; c < size_of(found); ++c) {
        const double exactly =
            at(found, c).value - (c + 1 < size_of(found) ? at(found, c + 1).value : 0);
        for (Index before = 0; before < passes.size(); ++before) {
          next(std::min(event.needed, before + at(parts, g).least + c)) += passes(before) * exactly;
        }
        error = std::max(error, at(found, c).error);
      }
      passes = next;
      variance += error * error;
    }
    return {std::clamp(passes(event.needed), 0.0, 1.0), std::sqrt(variance)};
  }

  const LawSlice& slice_;
  Query query_;
  std::vector<BatchProducts> products_;  // For each group.
};

}  // namespace maxpca::detail
