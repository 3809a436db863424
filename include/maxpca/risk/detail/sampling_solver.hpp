#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/risk/detail/box_solver.hpp>
#include <maxpca/risk/detail/row_sampler.hpp>
#include <maxpca/risk/detail/tally.hpp>
#include <maxpca/risk/detail/yardstick.hpp>

namespace maxpca::detail {

/// Answers any query by importance sampling. Round by round it moves a mixture toward the event,
/// and then draws from it. It serves for sums, and for counts that have too many boxes.
class SamplingSolver {
 public:
  /// With `rarity`, the aim is the sum's level that has this chance, not the query's own level.
  SamplingSolver(const LawSlice& slice, Query query, const PossibleLaw& fitted,
                 std::optional<double> rarity, std::uint64_t seed)
      : slice_(slice),
        query_(std::move(query)),
        rarity_(rarity),
        seed_(seed),
        roots_(slice),
        direction_(Yardstick(slice, query_, fitted, coarse).direction(slice.size())),
        base_(base_shift(fitted)),
        batch_(std::clamp<Index>((1 << 17) / slice.size(), 256, 2048)) {}

  /// Enough draws for a relative error of `precision`, if that takes no more than a few seconds.
  /// A term of the sum is capped at the normal score `cap`.
  Tally precise(const PossibleLaw& law, double precision, double cap, Workers& workers) const {
    const Yardstick yardstick(slice_, query_, law, fine);
    const RowSampler sampler(roots_, law, direction_, base_);
    const Mixture mixture = adapted(sampler, yardstick, workers);
    Tally tally;
    const auto draw_until = [&](Index batches) {
      const Index done = size_of(tally.draws) / batch_;
      tally.draws.resize(static_cast<std::size_t>(batches * batch_));
      workers.for_each(batches - done, [&](Index b) {
        const RowNoise noise = roots_.noise(batch_, {seed_, Stream::integral, done + b});
        record(sampler.draw(mixture, noise), yardstick, cap, &at(tally.draws, (done + b) * batch_));
      });
    };
    constexpr Index first = 16;
    draw_until(first);
    const double error =
        tally.chance_above(rarity_ ? tally.level(*rarity_) : yardstick.goal()).error;
    const double most = 6e7 / static_cast<double>((slice_.size() + 16) * batch_);
    draw_until(static_cast<Index>(
        std::max<double>(first, std::min(most, first * std::pow(error / precision, 2)))));
    return tally;
  }

  /// Prepares `rough`, for laws that are not far from this one.
  void aim_at(const PossibleLaw& law, Workers& workers) {
    const RowSampler sampler(roots_, law, direction_, base_);
    rough_mixture_ = adapted(sampler, Yardstick(slice_, query_, law, coarse), workers);
    rough_noise_ = roots_.noise(batch_, {seed_, Stream::integral, 0});
  }

  /// One batch of draws, from the same random numbers for every law.
  Tally rough(const PossibleLaw& law, double cap) const {
    Tally tally{std::vector<Tally::Draw>(static_cast<std::size_t>(batch_))};
    record(RowSampler(roots_, law, direction_, base_).draw(*rough_mixture_, *rough_noise_),
           Yardstick(slice_, query_, law, coarse), cap, tally.draws.data());
    return tally;
  }

 private:
  static constexpr double fine = 1.0 / 128;
  static constexpr double coarse = 1.0 / 16;

  static void record(const WeightedRows& rows, const Yardstick& yardstick, double cap,
                     Tally::Draw* out) {
    for (Index i = 0; i < rows.weights.size(); ++i) {
      const double value = yardstick(&rows.scores(0, i));
      out[i] = {value, rows.weights(i),
                cap < HUGE_VAL ? yardstick.sum(&rows.scores(0, i), cap) : value};
    }
  }

  /// Toward the conditions that stand beside a count or a sum.
  BaseShift base_shift(const PossibleLaw& law) const {
    BaseShift base{Vector<double>::Zero(slice_.size()),
                   Vector<double>::Zero(size_of(slice_.groups()))};
    const Event event = slice_.event(query_);
    if (event.needed == 0 && query_.terms.empty()) return base;
    for (Index g = 0; g < size_of(slice_.groups()); ++g) {
      const LawSlice::Group& group = at(slice_.groups(), g);
      std::vector<Demand> demands;
      std::vector<Index> variables;
      for (Index j = group.first; j < group.first + group.size; ++j) {
        if (!at(event.demands, j).is_bounded()) continue;
        demands.push_back({at(event.demands, j).passes, at(event.demands, j).stays, std::nullopt});
        variables.push_back(slice_.variable(j));
      }
      if (demands.empty() || size_of(demands) > BoxSolver::widest) continue;
      const Matrix<double> scores = scores_of(slice_.law().record(), variables);
      const Dependence dependence = group.size > 1 ? law.dependence(*group.whole) : Dependence();
      const auto [severity, forces] =
          GroupIntegral(demands, dependence, scores.transpose() * scores).centre();
      base.severities(g) = severity;
      for (Index j = 0; j < forces.size(); ++j) {
        base.forces(slice_.place_of(at(variables, j))) = forces(j);
      }
    }
    return base;
  }

  /// Each round moves the mixture to the eighth of its rows that came furthest, or to the event
  /// once that is within reach (Rubinstein, 1997).
  Mixture adapted(const RowSampler& sampler, const Yardstick& yardstick, Workers& workers) const {
    constexpr Index batches = 4;
    Mixture mixture(slice_, direction_);
    std::vector<WeightedRows> rows(batches);
    Tally tally{std::vector<Tally::Draw>(static_cast<std::size_t>(batches * batch_))};
    for (Index round = 0, arrived = 0; round < 50 && arrived < 2; ++round) {
      workers.for_each(batches, [&](Index b) {
        const Random random(seed_, Stream::integral, -1 - round * batches - b);
        at(rows, b) = sampler.draw(mixture, roots_.noise(batch_, random));
        record(at(rows, b), yardstick, HUGE_VAL, &at(tally.draws, b * batch_));
      });
      Tally sorted = tally;
      const double furthest = sorted.level(rarity_.value_or(0));
      const double goal = rarity_ ? furthest : yardstick.goal();
      const auto allowed =
          std::count_if(sorted.draws.begin(), sorted.draws.end(),
                        [](const Tally::Draw& draw) { return draw.value > -HUGE_VAL; });
      const double level = std::min(goal, at(sorted.draws, std::max<Index>(allowed / 8, 32)).value);
      const Estimate reached = tally.chance_above(level);
      if (!(reached.value > 1e-40)) break;
      arrived += level == goal;

      Matrix<double> sums = Matrix<double>::Zero(size_of(mixture.routes()), 3);
      Matrix<double> fits;
      for (Index i = 0; i < size_of(tally.draws); ++i) {
        if (!(at(tally.draws, i).value > level)) continue;
        sampler.explain(mixture, at(rows, i / batch_), i % batch_, fits);
        const Vector<double> parts =
            at(tally.draws, i).weight / reached.value / fits.col(0).sum() * fits.col(0);
        fits.col(0).setOnes();
        sums += parts.asDiagonal() * fits;
      }
      const double beyond_base = reached.value / tally.chance_above(-HUGE_VAL).value;
      const double effective =
          1 / (reached.error * reached.error + 1.0 / static_cast<double>(batches * batch_));
      mixture.adapt(sums, effective, std::max(0.5, normal_level(beyond_base / 2)));
    }
    return mixture;
  }

  const LawSlice& slice_;
  Query query_;
  std::optional<double> rarity_;
  std::uint64_t seed_;
  PatternRoots roots_;
  Vector<double> direction_;
  BaseShift base_;
  Index batch_;
  std::optional<Mixture> rough_mixture_;
  std::optional<RowNoise> rough_noise_;
};

}  // namespace maxpca::detail
