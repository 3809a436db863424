#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/law/detail/batch_products.hpp>
#include <maxpca/law/severity/integrals/group_integral.hpp>
#include <maxpca/law/severity/law.hpp>

namespace maxpca::detail {

/// Finds the chance of an event that each group can divide into a moderate number of boxes. The
/// groups are independent, so the laws of their numbers of passes are convolved.
class BoxIntegral final : public EventIntegral {
 public:
  /// The most variables of one group that a sampler draws within their bounds.
  static constexpr Index widest = BatchProducts::widest;

  static bool suits(const RestrictedLaw& restricted, const Event& event) {
    // An interval takes thousands of rough integrals. Beyond this cost of one, sampling is quicker.
    constexpr double most_nanoseconds = 6e5;
    double nanoseconds = 0;
    for (const Share& share : shares(restricted, event)) {
      const Index size = size_of(share.constraints);
      if (size > most_bounded) return false;
      for (Index needed = std::max<Index>(share.least, 1); needed <= share.most && size > 1;
           ++needed) {
        nanoseconds += BoxTree::cost(size, share.counted, needed);
      }
    }
    return nanoseconds < most_nanoseconds;
  }

  BoxIntegral(RestrictedLaw restricted, Event event)
      : restricted_(std::move(restricted)), event_(std::move(event)) {
    for (const RestrictedLaw::Group& group : restricted_.groups()) {
      products_.push_back(group.size > 1
                              ? BatchProducts(restricted_.scores(group), restricted_.law().record(),
                                              restricted_.variables(group))
                              : BatchProducts());
    }
  }

  Estimate precise(double precision, std::uint64_t seed, Workers& workers) const override {
    const auto several = [](const RestrictedLaw::Group& group) { return group.size > 1; };
    const auto integrals =
        std::count_if(restricted_.groups().begin(), restricted_.groups().end(), several);
    return combined(event_, {}, [&](GroupIntegral& integral, Index needed) {
      return integral.precise(needed, precision / std::sqrt(integrals), seed++, workers);
    });
  }

  double rough(const Event& event, const CopulaReplicate& replicate) const override {
    const auto method = [](GroupIntegral& integral, Index needed) {
      return Estimate{integral.rough(needed), 0};
    };
    return combined(event, replicate, method).value;
  }

 private:
  /// A group's part in the event. With fewer than `least` passes the other groups cannot make up
  /// the number needed, and more than `most` make no difference.
  struct Share {
    std::vector<Constraint> constraints;
    Index counted;
    Index least;
    Index most;
  };

  static std::vector<Share> shares(const RestrictedLaw& restricted, const Event& event) {
    const auto count = [](const std::vector<Constraint>& constraints) {
      return std::count_if(
          constraints.begin(), constraints.end(),
          [](const Constraint& constraint) { return constraint.counted.has_value(); });
    };
    const Index spare = count(event.constraints) - event.needed;
    std::vector<Share> found;
    for (const RestrictedLaw::Group& group : restricted.groups()) {
      std::vector<Constraint> constraints = restricted.constraints(group, event);
      const Index counted = count(constraints);
      found.push_back({std::move(constraints), counted, std::max<Index>(0, counted - spare),
                       std::min(counted, event.needed)});
    }
    return found;
  }

  using Method = std::function<Estimate(GroupIntegral&, Index)>;

  /// For c = least, …, most: the chance that a group meets its constraints with c passes or more.
  std::vector<Estimate> tails(Index g, const Share& share, const CopulaReplicate& replicate,
                              const Method& method) const {
    std::vector<Estimate> found;
    if (share.constraints.size() == 1) {
      const Constraint& only = share.constraints.front();
      for (Index c = share.least; c <= share.most; ++c) {
        const double passes = c == 0 ? only.passes : std::min(only.passes, *only.counted);
        found.push_back({std::max(0.0, passes - only.stays), 0});
      }
      return found;
    }
    const bool bounded =
        std::any_of(share.constraints.begin(), share.constraints.end(),
                    [](const Constraint& constraint) { return constraint.is_bounded(); });
    GroupIntegral integral(share.constraints,
                           restricted_.dependence(at(restricted_.groups(), g), replicate),
                           at(products_, g).correlation(replicate));
    for (Index c = share.least; c <= share.most; ++c) {
      found.push_back(c == 0 && !bounded ? Estimate{1, 0} : method(integral, c));
    }
    return found;
  }

  Estimate combined(const Event& event, const CopulaReplicate& replicate,
                    const Method& method) const {
    const std::vector<Share> parts = shares(restricted_, event);
    Vector<double> passes = Vector<double>::Unit(event.needed + 1, 0);  // The last is "enough".
    double variance = 0;
    for (Index g = 0; g < size_of(parts); ++g) {
      const std::vector<Estimate> found = tails(g, at(parts, g), replicate, method);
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

  RestrictedLaw restricted_;
  Event event_;
  std::vector<BatchProducts> products_;  // For each group.
};

}  // namespace maxpca::detail
