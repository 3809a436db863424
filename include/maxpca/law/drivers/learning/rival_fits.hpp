#pragma once

#include <utility>
#include <vector>

#include <maxpca/law/drivers/group_law.hpp>
#include <maxpca/law/drivers/learning/blend.hpp>
#include <maxpca/law/drivers/learning/descent.hpp>

namespace maxpca::detail {

/// Fits of drivers to one record from several starts, and how they compare with its single
/// severity. They are numbered from 0, in the order in which they are added.
class RivalFits {
 public:
  struct Variant {
    Matrix<double> regional;
    FitParameters::Start start;
    double lower_tail;  ///< Its weight against the upper one.
    Random random;
  };

  /// The first three must outlive it.
  RivalFits(const CountedEvents& events, const SimulationNoise& noise, const PassedLevels& record,
            Form single, Random random)
      : events_(events),
        noise_(noise),
        record_(record),
        improvement_(events, noise, record, std::move(single), random),
        asymmetry_(asymmetry_of(record, events.anchors())) {}

  void add(const std::vector<Variant>& variants, Workers& workers) {
    std::vector<DriverFit> fits(variants.size());
    workers.for_each(size_of(variants), [&](Index f) {
      const auto& [regional, start, lower_tail, random] = at(variants, f);
      at(fits, f) = fit_drivers(events_, noise_, record_, {regional, noise_.patterns(), start},
                                lower_tail, random);
    });
    std::vector<Form> forms;
    for (DriverFit& fit : fits) {
      forms.push_back(form_of(fit, Matrix<double>::Identity(events_.anchors(), events_.anchors())));
      fits_.push_back(std::move(fit));
    }
    improvement_.add(forms, workers);
  }

  std::vector<Index> best() const { return improvement_.best(); }

  /// That of an even mixture of some fits, against the single severity.
  double weight_of(const std::vector<Index>& chosen) const {
    return weight_of_drivers(improvement_.share(chosen), asymmetry_, events_.anchors(),
                             record_.rows());
  }

  /// Those fits, each with its part of that weight. It is empty if they get none.
  std::vector<DriverFit> blend(const std::vector<Index>& chosen) const {
    const double weight = weight_of(chosen);
    if (weight == 0) return {};
    std::vector<DriverFit> kept = items_at(fits_, chosen);
    for (DriverFit& fit : kept) fit.weight = weight / static_cast<double>(kept.size());
    return kept;
  }

 private:
  const CountedEvents& events_;
  const SimulationNoise& noise_;
  const PassedLevels& record_;
  Improvement improvement_;
  double asymmetry_;
  std::vector<DriverFit> fits_;
};

}  // namespace maxpca::detail
