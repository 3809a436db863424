#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/law/drivers/learning/noise.hpp>

namespace maxpca::detail {

/// How much better some forms fit the counts of a record than the single severity does. Only
/// the upper tail counts: a gain in the lower one must not cost the figures that are asked for
/// most.
class Improvement {
 public:
  Improvement(const CountedEvents& events, const SimulationNoise& noise, const PassedLevels& record,
              const Form& single, const std::vector<Form>& forms, Random random, Workers& workers) {
    std::vector<std::vector<std::vector<float>>> expected(forms.size() + 1);
    workers.for_each(size_of(expected), [&](Index f) {
      const Form& form = f < size_of(forms) ? at(forms, f) : single;
      for (const std::vector<AnchorSet>& rows : noise.passes(form, record, random)) {
        std::vector<float>& counts = at(expected, f).emplace_back(events.tally(rows));
        for (float& count : counts)
          count *= static_cast<float>(record.rows()) / static_cast<float>(rows.size());
      }
    });
    for (Index c = 0; c < size_of(record.levels()); ++c) {
      const PassedLevels::Level& level = at(record.levels(), c);
      if (level.sign < 0) continue;
      const std::vector<float> observed = events.tally(level.passed);
      for (Index cell = 0; cell < events.cells(); ++cell) {
        double by_forms = 0;
        for (Index f = 0; f < size_of(forms); ++f) by_forms += at(at(at(expected, f), c), cell);
        add(CountWeights::of(level, 0) * events.weight(cell) / (events.is_pair(cell) ? 2.0F : 1.0F),
            at(observed, cell), at(at(expected.back(), c), cell),
            by_forms / static_cast<double>(forms.size()));
      }
    }
  }

  /// The rise in the counts' weighted log-likelihood, as a share of what chance alone would take
  /// from that of the true law.
  double share() const { return chance_ > 0 ? gain_ / chance_ : 0; }

 private:
  void add(double weight, double observed, double before, double after) {
    constexpr double least_count = 0.05;  // One row that a law all but ruled out must not decide.
    const double mean = (before + after) / 2;
    weight /= 1 + CountWeights::misfit * mean;
    gain_ += weight *
             (observed * std::log((after + least_count) / (before + least_count)) - after + before);
    chance_ += weight * std::min(0.5, mean);  // About half of the mean Poisson deviance.
  }

  double gain_ = 0;
  double chance_ = 0;
};

/// The share of the rows that follow the drivers, and not the single severity.
///
/// The drivers have many parameters, so they improve on the counts even where the single severity
/// is right: by up to 0.3 in made-up networks, and by more among a few variables. Far beyond the
/// record, even a small part of a wrong law decides a figure, so each side gets none if it is
/// clearly worse. But a short record of a network seldom shows that, and then a blend forecasts
/// better than either. The single severity treats the two variables of a pair alike, so it also
/// gives way as far as the record has an `asymmetry`.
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
