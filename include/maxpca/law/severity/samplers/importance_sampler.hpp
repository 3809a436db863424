#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/weighted_sample.hpp>
#include <maxpca/law/severity/integrals/box_integral.hpp>
#include <maxpca/law/severity/samplers/row_sampler.hpp>

namespace maxpca::detail {

/// Draws from a mixture of mean shifts, which the cross-entropy method moves toward the event
/// (Rubinstein, 1997).
class SeverityImportanceSampler final : public ImportanceSampler {
 public:
  SeverityImportanceSampler(const SeverityLaw& law, const ImportanceFunction& importance,
                            std::uint64_t seed)
      : restricted_(law, importance.event().variables),
        seed_(seed),
        batch_(std::clamp<Index>(cells_in_batch / restricted_.size(), 256, 2048)),
        roots_(restricted_),
        direction_(laid_out(importance.direction())),
        base_(base_shift(importance)),
        fitted_(roots_, {}, direction_, base_),
        mixture_(restricted_, direction_),
        first_noise_(noise(0)) {}

  Index batch_size() const override { return batch_; }

  /// Each round moves the mixture to the rows that came furthest, or to the event once that is
  /// within reach.
  void adapt(const ImportanceFunction& importance, std::optional<double> rarity,
             Workers& workers) override {
    constexpr Index batches = 4;       // In a round.
    constexpr Index most_rounds = 50;  // A round gains about a factor of 8 in rarity.
    constexpr Index rounds_at_goal = 2;
    constexpr Index elite_part = 8;        // The furthest eighth of the rows move the mixture,
    constexpr Index least_elite = 32;      // and at least these.
    constexpr double unreachable = 1e-40;  // The tables of scores end before this chance.
    mixture_ = Mixture(restricted_, direction_);
    std::vector<WeightedRows> rows(batches);
    WeightedSample sample(batches * batch_);
    for (Index round = 0, arrived = 0; round < most_rounds && arrived < rounds_at_goal; ++round) {
      workers.for_each(batches, [&](Index b) {
        at(rows, b) = drawn(fitted_, noise(-1 - round * batches - b));
        sample.record(b * batch_, at(rows, b), importance);
      });
      WeightedSample sorted = sample;
      const double furthest = sorted.level(rarity.value_or(0));
      const double goal = rarity ? furthest : importance.goal();
      const auto allowed =
          std::count_if(sorted.draws.begin(), sorted.draws.end(),
                        [](const WeightedSample::Draw& draw) { return draw.value > -HUGE_VAL; });
      const Index elite = std::max<Index>(allowed / elite_part, least_elite);
      const double level = std::min(goal, at(sorted.draws, elite).value);
      if (!(sample.chance_above(level).value > unreachable)) break;
      arrived += level == goal;
      move_toward(level, rows, sample);
    }
  }

  WeightedScores draw(Index batch, const CopulaReplicate& replicate,
                      const Event& /*event*/) const override {
    std::optional<RowSampler> resampled;
    const RowSampler& sampler =
        replicate.is_fitted() ? fitted_ : resampled.emplace(roots_, replicate, direction_, base_);
    WeightedRows rows = batch == 0 ? drawn(sampler, first_noise_) : drawn(sampler, noise(batch));
    return {std::move(rows.scores), std::move(rows.weights)};
  }

 private:
  /// A batch's few matrices then fit a processor's cache.
  static constexpr Index cells_in_batch = 1 << 17;

  Vector<double> laid_out(const Vector<double>& given) const {
    Vector<double> result(given.size());
    for (Index j = 0; j < result.size(); ++j) result(j) = given(at(restricted_.given_places(), j));
    return result;
  }

  RowNoise noise(Index batch) const {
    return roots_.noise(batch_, {seed_, Stream::integral, batch});
  }

  /// The scores come in the order of the event's variables.
  WeightedRows drawn(const RowSampler& sampler, const RowNoise& noise) const {
    WeightedRows rows = sampler.draw(mixture_, noise);
    const std::vector<Index>& places = restricted_.given_places();
    if (std::is_sorted(places.begin(), places.end())) return rows;
    const Matrix<double> by_group = rows.scores;
    for (Index i = 0; i < batch_; ++i) {
      for (Index j = 0; j < by_group.rows(); ++j) rows.scores(at(places, j), i) = by_group(j, i);
    }
    return rows;
  }

  /// Toward the conditions that stand beside a count or a sum.
  BaseShift base_shift(const ImportanceFunction& importance) const {
    BaseShift base{Vector<double>::Zero(restricted_.size()),
                   Vector<double>::Zero(size_of(restricted_.groups()))};
    if (importance.is_box()) return base;
    for (Index g = 0; g < size_of(restricted_.groups()); ++g) {
      const RestrictedLaw::Group& group = at(restricted_.groups(), g);
      std::vector<Constraint> bounds;
      std::vector<Index> places;
      std::vector<Index> variables;
      Index place = group.first;
      for (const Constraint& own : restricted_.constraints(group, importance.event())) {
        if (own.is_bounded()) {
          bounds.push_back({own.passes, own.stays, std::nullopt});
          places.push_back(place);
          variables.push_back(restricted_.variable(place));
        }
        ++place;
      }
      if (bounds.empty() || size_of(bounds) > BoxIntegral::widest) continue;
      const Matrix<double> scores = scores_of(restricted_.law().record(), variables);
      const auto [severity, tilts] =
          GroupIntegral(bounds, restricted_.dependence(group), column_products(scores, scores))
              .centre();
      base.severities(g) = severity;
      for (Index j = 0; j < tilts.size(); ++j) base.tilts(at(places, j)) = tilts(j);
    }
    return base;
  }

  /// One step of the method, on the rows of a round that lie above a level.
  void move_toward(double level, const std::vector<WeightedRows>& rows,
                   const WeightedSample& sample) {
    const Estimate reached = sample.chance_above(level);
    Matrix<double> sums = Matrix<double>::Zero(size_of(mixture_.shifts()), 3);
    Matrix<double> fits;
    for (Index i = 0; i < size_of(sample.draws); ++i) {
      if (!(at(sample.draws, i).value > level)) continue;
      fitted_.explain(mixture_, at(rows, i / batch_), i % batch_, fits);
      const Vector<double> parts =
          at(sample.draws, i).weight / reached.value / fits.col(0).sum() * fits.col(0);
      fits.col(0).setOnes();
      for (Index c = 0; c < sums.cols(); ++c) sums.col(c) += parts.cwiseProduct(fits.col(c));
    }
    const double beyond_base = reached.value / sample.chance_above(-HUGE_VAL).value;
    const double effective =
        1 / (reached.error * reached.error + 1.0 / static_cast<double>(sample.draws.size()));
    mixture_.adapt(sums, effective, std::max(0.5, normal_level(beyond_base / 2)));
  }

  RestrictedLaw restricted_;
  std::uint64_t seed_;
  Index batch_;
  PatternRoots roots_;
  Vector<double> direction_;
  BaseShift base_;
  RowSampler fitted_;
  Mixture mixture_;
  RowNoise first_noise_;  // Every replicate of an interval draws from it.
};

}  // namespace maxpca::detail
