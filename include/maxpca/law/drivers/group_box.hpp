#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/detail/once.hpp>
#include <maxpca/law/detail/even_points.hpp>
#include <maxpca/law/drivers/group_law.hpp>
#include <maxpca/law/drivers/samplers/box_sampler.hpp>
#include <maxpca/law/severity/integrals/group_integral.hpp>

namespace maxpca::detail {

/// The chance that some variables of one group lie within bounds: that of each form, weighted.
class GroupBox {
 public:
  /// `places` are those of the variables in the group's law. `correlations` are those of all of
  /// these, for each form.
  GroupBox(const GroupLaw& law, std::vector<Index> places, const std::vector<Constraint>& bounds,
           const std::vector<Matrix<double>>& correlations, double precision, Workers& workers)
      : law_(law), places_(std::move(places)), bounds_(items_at(bounds, places_)) {
    if (places_.size() == 1) return;
    // A level beyond its fitted tail is within that of some replicates, which need a sampler too.
    constexpr double far_out = 1e-6;
    std::vector<Constraint> reachable = bounds_;
    for (Constraint& own : reachable) own.passes = own.passes > 0 ? own.passes : far_out;
    for (const Form& whole : law.forms()) {
      Part& part =
          parts_.emplace_back(whole.among(places_), among(at(correlations, size_of(parts_))));
      if (whole.is_single()) {
        part.pilot = GroupIntegral(bounds_, whole.field(), part.correlation).rough(0);
        continue;
      }
      const BoxSampler& sampler = part.sampler.emplace(
          part.form, reachable, root_of(part.form, part.correlation), precision, workers);
      part.pilot = is_empty(bounds_) ? 0 : sampler.pilot();
    }
  }

  /// Roughly.
  double pilot() const {
    if (parts_.empty()) return width(bounds_.front());
    double sum = 0;
    for (Index f = 0; f < size_of(parts_); ++f) sum += at(law_.weights(), f) * at(parts_, f).pilot;
    return sum;
  }

  Estimate precise(double precision, std::uint64_t seed, Workers& workers) const {
    if (parts_.empty() || is_empty(bounds_)) return {pilot(), 0};
    if (size_of(places_) > GroupIntegral::wide)
      precision = std::max(precision, GroupIntegral::wide_precision);
    double sum = 0;
    double error = 0;
    for (Index f = 0; f < size_of(parts_); ++f) {
      const Part& part = at(parts_, f);
      const double weight = at(law_.weights(), f);
      const double own = precision_for(precision, weight * part.pilot, pilot());
      const Estimate found =
          part.sampler
              ? sampled(*part.sampler, own, mix(seed + static_cast<std::uint64_t>(f)), workers)
              : GroupIntegral(bounds_, part.form.field(), part.correlation)
                    .precise(0, own, seed, workers);
      sum += weight * found.value;
      error = std::hypot(error, weight * found.value * found.error);
    }
    return {sum, sum > 0 ? error / sum : 1};
  }

  /// What a replicate makes of the law's variables. It has a dependence if it follows the single
  /// severity, and else a form.
  struct Replicate {
    Index parent = 0;
    Index stratum = 0;
    Matrix<double> correlation;
    const Dependence* dependence = nullptr;
    std::optional<Form> form;
  };

  /// For other bounds of the law's variables, by a replicate. Without one it is for the law
  /// itself, and its own bounds.
  double rough(const std::vector<Constraint>& all_bounds,
               const std::optional<Replicate>& replicate) const {
    const std::vector<Constraint> bounds = items_at(all_bounds, places_);
    if (is_empty(bounds)) return 0;
    if (parts_.empty()) return width(bounds.front());
    if (!replicate) {
      double sum = 0;
      for (Index f = 0; f < size_of(parts_); ++f) {
        const Part& part = at(parts_, f);
        sum += at(law_.weights(), f) * (part.sampler ? part.roughly().mean() : part.pilot);
      }
      return is_empty(bounds_) ? 0 : sum;
    }
    const Matrix<double> correlation = among(replicate->correlation);
    if (!replicate->form)
      return GroupIntegral(bounds, *replicate->dependence, correlation).rough(0);
    // The error that the fitted form has with the same random numbers is taken out.
    const Part& part = at(parts_, replicate->parent);
    const Index stream = replicate->stratum % rough_streams;
    const Vector<double> fitted = part.roughly(stream);
    const Form form = replicate->form->among(places_).with_drivers(part.drivers);
    return (fitted(stream) > 0 ? fitted.mean() / fitted(stream) : 1) *
           BoxSampler(*part.sampler, form, bounds, root_of(form, correlation))
               .rough(rough_rows, stream);
  }

  /// A term of a sum needs the less precision, the less of the whole it is.
  static double precision_for(double precision, double term, double whole) {
    constexpr double least_share = 0.01;
    return precision / std::sqrt(std::max(least_share, whole > 0 ? term / whole : 1));
  }

 private:
  static constexpr Index rough_rows = 128;
  static constexpr Index rough_streams = 16;

  struct Part {
    Part(const Form& whole, Matrix<double> of_scores)
        : drivers(whole.active_drivers()),
          form(whole.with_drivers(drivers)),
          correlation(std::move(of_scores)) {}

    std::vector<Index> drivers;  ///< A replicate gives these variables no share in any other.
    Form form;
    Matrix<double> correlation;
    std::optional<BoxSampler> sampler;  ///< The single severity has an integral of its own.
    double pilot = 0;
    std::array<Once<double>, rough_streams> rough;

    /// The sampler's rough figure for each stream. Only an interval needs them. Threads that begin
    /// at different streams share the work.
    Vector<double> roughly(Index first = 0) const {
      Vector<double> found(rough_streams);
      for (Index step = 0; step < rough_streams; ++step) {
        const Index s = (first + step) % rough_streams;
        found(s) = at(rough, s)([&] { return sampler->rough(rough_rows, s); });
      }
      return found;
    }
  };

  static double width(const Constraint& own) { return std::max(0.0, own.passes - own.stays); }

  static bool is_empty(const std::vector<Constraint>& bounds) {
    return std::any_of(bounds.begin(), bounds.end(),
                       [](const Constraint& own) { return width(own) == 0; });
  }

  static Estimate sampled(const BoxSampler& sampler, double precision, std::uint64_t seed,
                          Workers& workers) {
    if (sampler.pilot_error() <= precision) return {sampler.pilot(), sampler.pilot_error()};
    // These points cost more than the single severity's, and their error falls more slowly.
    constexpr double slack = 2.5;
    constexpr Index most_work = 1 << 23;  // The coordinates of all points.
    const auto weight = [&](double* point) {
      BoxSampler::Row row;
      return sampler.draw(point, row);
    };
    return mean_over_cube(sampler.dimensions(), weight, std::max(precision, slack * 0.002),
                          most_work / sampler.dimensions(), seed, workers);
  }

  Matrix<double> among(const Matrix<double>& correlation) const {
    const Index size = size_of(places_);
    Matrix<double> part = Matrix<double>::Ones(size, size);
    for (Index cell = 0; cell < part.size() && size > 1; ++cell) {
      part(cell) = correlation(at(places_, cell % size), at(places_, cell / size));
    }
    return part;
  }

  const GroupLaw& law_;
  std::vector<Index> places_;
  std::vector<Constraint> bounds_;
  std::deque<Part> parts_;  // A sampler refers to its form, so they stay in place.
};

}  // namespace maxpca::detail
