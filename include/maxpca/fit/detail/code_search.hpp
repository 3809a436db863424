#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/fit/detail/anchors.hpp>
#include <maxpca/fit/detail/free_descent.hpp>

namespace maxpca::detail {

/// Multiplies a column of B by `factor`, and lets `leader` have the largest entry of its row of W.
inline void lead(Factors& factors, Index l, Index leader, double factor) {
  constexpr double below_leader = 0.99;
  factors.decoder.col(l) *= factor;
  for (Index k = 0; k < factors.encoder.cols(); ++k) {
    factors.encoder(l, k) = std::min(factors.encoder(l, k) / factor, below_leader);
  }
  factors.encoder(l, leader) = 1;
}

/// Free codes have no scale of their own. Each gets that of its leading variable, by their median
/// ratio in its share of the rows, those where it is largest. Elsewhere other components hide it,
/// and it is only a bound.
template <typename Scalar>
Factors scaled_to_leaders(Factors factors, const SpectralMeasure<Scalar>& measure,
                          const Matrix<double>& codes) {
  for (Index l = 0; l < factors.rank(); ++l) {
    Index leader = 0;
    factors.encoder.row(l).maxCoeff(&leader);
    std::vector<Index> rows = largest_first(codes.col(l));
    rows.resize(static_cast<std::size_t>(ceil_div(measure.size(), factors.rank())));
    std::vector<double> ratios;
    for (const Index i : rows) {
      const auto value = static_cast<double>(measure.atoms()(i, leader));
      if (value > 0 && codes(i, l) > 0) ratios.push_back(codes(i, l) / value);
    }
    if (ratios.empty()) continue;
    std::sort(ratios.begin(), ratios.end());
    lead(factors, l, leader, ratios[ratios.size() / 2]);
  }
  return factors;
}

/// The search for a decoder that suits least-error codes. Without an encoder to follow, the
/// landscape is much smoother, and a few descents suffice. W is fitted last, with B held, to give
/// the search for a row's codes its start.
class CodeSearch {
 public:
  CodeSearch(const Tiles& tiles, Workers& workers, Monitor& monitor)
      : tiles_(tiles), workers_(workers), monitor_(monitor) {}

  /// Sets out from a fit with the paper's encoder, softly and sharply, and from random starts.
  Factors run(const Factors& fitted, Index starts, std::uint64_t seed) const {
    constexpr Index round = 16;
    const Anchors anchors(tiles_);
    Found best;
    for (Index first = 0; first < starts + 2; first += round) {
      std::vector<Found> found(static_cast<std::size_t>(std::min(round, starts + 2 - first)));
      workers_.for_each(size_of(found), [&](Index place) {
        const Index index = first + place;
        Random random(seed, Stream::codes, index);
        at(found, place) =
            descend(index < 2 ? tiles_.pack(fitted) : anchors.draw(fitted.rank(), 0, random),
                    index % 2 == 0 ? schedule::sharp_codes : schedule::soft_codes);
      });
      for (Found& one : found) {
        if (one.loss < best.loss || best.model.empty()) best = std::move(one);
      }
    }
    const Found finished = descend(with_encoder(best.model), schedule::finish_codes);
    return led_by_peaks(tiles_.unpack(with_encoder(finished.model)));
  }

 private:
  struct Found {
    Buffer<float> model;
    double loss = HUGE_VAL;
  };

  /// 1 for the variables with at least half as many values as the median one. The data hardly fix
  /// the others' rows of B.
  Vector<double> well_observed() const {
    Vector<double> counts = Vector<double>::Zero(tiles_.variables());
    for (Index t = 0; t < tiles_.count(); ++t) {
      for (Index k = 0; k < counts.size(); ++k) {
        const float* atoms = tiles_[t].atoms + k * tiles_.width();
        for (Index i = 0; i < tiles_.width(); ++i) counts(at(tiles_.order(), k)) += atoms[i] >= 0;
      }
    }
    const std::vector<Index> order = largest_first(counts);
    const double median = counts(at(order, (counts.size() - 1) / 2));
    for (double& count : entries(counts)) count = 2 * count >= std::max(median, 1.0) ? 1 : 0;
    return counts;
  }

  /// Each component is led by the variable that it drives most, and has roughly that one's scale.
  Factors led_by_peaks(Factors factors) const {
    const Vector<double> eligible = well_observed();
    for (Index l = 0; l < factors.rank(); ++l) {
      Index leader = 0;
      const double peak = factors.decoder.col(l).cwiseProduct(eligible).maxCoeff(&leader);
      lead(factors, l, leader, 1 / peak);
    }
    return factors;
  }

  Found descend(Buffer<float> model, const Schedule& plan) const {
    revive(model, plan);
    FreeDescent descent(tiles_, plan.stages[0].batch, std::move(model), workers_, monitor_);
    for (const Stage& stage : plan.stages) descent.run(stage);
    return {descent.model(), descent.loss()};
  }

  /// Each row of W also gets the variable that its component drives most, which it may have moved
  /// to.
  Buffer<float> with_encoder(Buffer<float> model) const {
    constexpr float candidate =
        0.7F;  // With this entry, the variable can take the lead or lose it.
    const Schedule plan = schedule::encoder_alone(tiles_.variables());
    const Index half = size_of(model) / 2;
    for (Index first = 0; first < half; first += tiles_.stride()) {
      const float* column = &at(model, half + first);
      float& entry =
          at(model, first + (std::max_element(column, column + tiles_.variables()) - column));
      entry = std::max(entry, candidate);
    }
    revive(model, plan);
    Descent descent(tiles_, std::move(model), workers_, monitor_);
    for (const Stage& stage : plan.stages) descent.run(stage, Moving::encoder);
    return descent.model();
  }

  const Tiles& tiles_;
  Workers& workers_;
  Monitor& monitor_;
};

}  // namespace maxpca::detail
