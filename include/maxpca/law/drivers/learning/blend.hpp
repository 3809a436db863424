#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/learning/noise.hpp>

namespace maxpca::detail {

/// How much better some forms fit the counts of a record than the single severity does. Only
/// the upper tail counts: a gain in the lower one must not cost the figures that are asked for
/// most. All forms are tried on the same random numbers.
class Improvement {
 public:
  /// The first three must outlive it.
  Improvement(const CountedEvents& events, const SimulationNoise& noise, const PassedLevels& record,
              Form single, Random random)
      : events_(events),
        noise_(noise),
        record_(record),
        random_(random),
        forms_{std::move(single)} {
    for (const PassedLevels::Level& level : record.levels()) {
      observed_.push_back(level.sign > 0 ? events.tally(level.passed) : std::vector<float>());
    }
  }

  /// The forms are numbered from 0, in the order in which they are added.
  void add(const std::vector<Form>& forms, Workers& workers) {
    forms_.insert(forms_.end(), forms.begin(), forms.end());
    const Index done = size_of(expected_);
    expected_.resize(forms_.size());
    workers.for_each(size_of(forms_) - done,
                     [&](Index f) { at(expected_, done + f) = counts_of(at(forms_, done + f)); });
  }

  /// The rise in the counts' weighted log-likelihood that an even mixture of some forms brings, as
  /// a share of what chance alone would take from that of the true law.
  double share(const std::vector<Index>& forms) const {
    constexpr double least_count = 0.05;  // One row that a law all but ruled out must not decide.
    double gain = 0;
    double chance = 0;
    for (Index c = 0; c < size_of(record_.levels()); ++c) {
      const PassedLevels::Level& level = at(record_.levels(), c);
      if (level.sign < 0) continue;
      const std::vector<float>& observed = at(observed_, c);
      for (Index cell = 0; cell < events_.cells(); ++cell) {
        const double before = at(at(expected_.front(), c), cell);
        double after = 0;
        for (const Index f : forms) after += at(at(at(expected_, f + 1), c), cell);
        after /= static_cast<double>(forms.size());
        const double mean = (before + after) / 2;
        const double weight = CountWeights::of(level, 0) * events_.weight(cell) /
                              (events_.is_pair(cell) ? 2.0F : 1.0F) /
                              (1 + CountWeights::misfit * mean);
        gain += weight *
                (at(observed, cell) * std::log((after + least_count) / (before + least_count)) -
                 after + before);
        chance += weight * std::min(0.5, mean);  // About half of the mean Poisson deviance.
      }
    }
    return chance > 0 ? gain / chance : 0;
  }

  /// The best form, and the next unless it is clearly worse.
  std::vector<Index> best() const {
    constexpr double clearly = 0.15;
    Vector<double> shares(size_of(forms_) - 1);
    for (Index f = 0; f < shares.size(); ++f) shares(f) = share({f});
    std::vector<Index> order = largest_first(shares);
    order.resize(order.size() > 1 && shares(order[1]) > shares(order[0]) - clearly ? 2 : 1);
    return order;
  }

 private:
  using Counts = std::vector<std::vector<float>>;  // By level and cell.

  Counts counts_of(const Form& form) const {
    Counts found;
    for (const std::vector<AnchorSet>& rows : noise_.passes(form, record_, random_)) {
      for (float& count : found.emplace_back(events_.tally(rows)))
        count *= static_cast<float>(record_.rows()) / static_cast<float>(rows.size());
    }
    return found;
  }

  const CountedEvents& events_;
  const SimulationNoise& noise_;
  const PassedLevels& record_;
  Random random_;
  Counts observed_;          // The lower levels have none.
  std::vector<Form> forms_;  // In these two, the single severity comes first.
  std::vector<Counts> expected_;
};

/// The share of the rows that follow the drivers, and not the single severity.
///
/// The drivers have many parameters, so they improve on the counts even where the single severity
/// is right: by up to 0.3 in made-up networks, and up to 0.7 among four or six variables. Far
/// beyond the record, even a small part of a wrong law decides a figure, so each side gets none if
/// it is clearly worse. But a short record of a network seldom shows that, and then a blend
/// forecasts better than either. The single severity treats the two variables of a pair alike, so
/// it also gives way as far as the record has an `asymmetry`.
inline double weight_of_drivers(double improvement, double asymmetry, Index anchors, Index rows) {
  constexpr double by_chance = 0.3;
  constexpr double decisive = 0.55;
  constexpr double many_anchors = 16;
  constexpr Index network = 8;
  constexpr double in_doubt = 0.38;
  constexpr double short_record = 2000;  // From here the weight in doubt falls,
  constexpr double long_record = 3000;   // and here it is 0.
  constexpr double least = 0.15;
  const double luck = std::sqrt(std::max(1.0, many_anchors / static_cast<double>(anchors)));
  const double shown = (improvement / luck - by_chance) / (decisive - by_chance);
  const double doubt = (long_record - static_cast<double>(rows)) / (long_record - short_record);
  const double weight =
      std::max({shown, asymmetry, anchors >= network ? in_doubt * std::min(1.0, doubt) : 0});
  return weight < least ? 0 : weight > 1 - least ? 1 : std::round(100 * weight) / 100;
}

}  // namespace maxpca::detail
