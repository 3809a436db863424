#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/detail/weighted_sample.hpp>
#include <maxpca/law/drivers/samplers/group_sampler.hpp>

namespace maxpca::detail {

/// Draws each group from a proposal of its own, which the cross-entropy method moves toward the
/// event (Rubinstein, 1997).
class DriverImportanceSampler final : public ImportanceSampler {
 public:
  DriverImportanceSampler(const DriverLaw& law, const ImportanceFunction& importance,
                          std::uint64_t seed)
      : seed_(seed),
        size_(size_of(importance.event().variables)),
        batch_(std::clamp<Index>(cells_in_batch / size_, 256, 512)) {
    constexpr double moved_rows = 0.9;  // At first, over all groups.
    for (const auto& [number, places] : law.by_group(importance.event().variables)) {
      const double share = static_cast<double>(places.size()) / static_cast<double>(size_);
      groups_.emplace_back(law, importance, places, 1 - moved_rows * share);
    }
  }

  Index batch_size() const override { return batch_; }
  double least_error() const override { return 0.006; }

  void adapt(const ImportanceFunction& importance, std::optional<double> rarity,
             Workers& workers) override {
    aim(importance, rarity, workers);
    for (Index g = 0; g < size_of(groups_); ++g) {
      at(groups_, g).prepare_replicates(batch_, stream(0, g));
    }
  }

  WeightedScores draw(Index batch, const CopulaReplicate& replicate,
                      const Event& event) const override {
    if (replicate.is_fitted()) return drawn(batch).rows;
    WeightedScores rows = blank();
    for (Index g = 0; g < size_of(groups_); ++g) {
      at(groups_, g).draw_replicate(replicate, event, stream(batch, g), rows);
    }
    return rows;
  }

  /// Divides the chance of the function's event among the drivers. In each row, the variables share
  /// it by their parts in the event, and each gives its share to the driver of its severity.
  std::map<DriverPlace, double> driver_shares(const ImportanceFunction& importance,
                                              Workers& workers) {
    constexpr Index batches = 8;
    aim(importance, std::nullopt, workers);
    std::vector<std::map<DriverPlace, double>> sums(batches);
    workers.for_each(batches, [&](Index b) {
      const Batch batch = drawn(b);
      Matrix<double> parts = Matrix<double>::Zero(size_, batch_);
      for (Index i = 0; i < batch_; ++i) {
        const double* scores = &batch.rows.scores(0, i);
        if (!(importance(scores) > importance.goal())) continue;
        parts.col(i) = batch.rows.weights(i) * importance.parts(scores);
      }
      for (Index g = 0; g < size_of(groups_); ++g) {
        add_parts(at(groups_, g), at(batch.groups, g), parts, at(sums, b));
      }
    });
    for (Index b = 1; b < batches; ++b) {
      for (const auto& [driver, sum] : at(sums, b)) sums.front()[driver] += sum;
    }
    return sums.front();
  }

 private:
  /// A batch's few matrices then fit a processor's cache.
  static constexpr Index cells_in_batch = 1 << 16;

  struct Batch {
    WeightedScores rows;
    std::vector<std::vector<GroupSampler::Drawn>> groups;
  };

  Random stream(Index batch, Index group) const {
    return {mix(seed_ + static_cast<std::uint64_t>(group)), Stream::integral, batch};
  }

  WeightedScores blank() const {
    return {Matrix<double>(size_, batch_), Vector<double>::Ones(batch_)};
  }

  Batch drawn(Index number) const {
    Batch batch{blank(), {}};
    for (Index g = 0; g < size_of(groups_); ++g) {
      batch.groups.push_back(at(groups_, g).draw(stream(number, g), batch.rows));
    }
    return batch;
  }

  /// Each round moves the proposals to the rows that came furthest, or to the event once that is
  /// within reach.
  void aim(const ImportanceFunction& importance, std::optional<double> rarity, Workers& workers) {
    constexpr Index batches = 6;       // In a round.
    constexpr Index most_rounds = 60;  // A round gains about a factor of 8 in rarity.
    constexpr Index rounds_at_goal = 2;
    constexpr Index most_at_goal = 10;  // Where too few rows count for a whole step.
    constexpr Index elite_part = 8;     // The furthest eighth of the rows move the proposals,
    constexpr Index least_elite = 32;   // and at least these.
    constexpr double prior_rows = 4;
    constexpr double unreachable = 1e-40;  // The tables of scores end before this chance.
    for (GroupSampler& group : groups_) group.start(importance.event());
    std::vector<Batch> rows(batches);
    WeightedSample sample(batches * batch_);
    for (Index round = 0, arrived = 0, settled = 0;
         round < most_rounds && settled < rounds_at_goal && arrived < most_at_goal; ++round) {
      workers.for_each(batches, [&](Index b) {
        at(rows, b) = drawn(-1 - round * batches - b);
        sample.record(b * batch_, at(rows, b).rows, importance);
      });
      WeightedSample sorted = sample;
      const double furthest = sorted.level(rarity.value_or(0));
      const double goal = rarity ? furthest : importance.goal();
      const auto allowed =
          std::count_if(sorted.draws.begin(), sorted.draws.end(),
                        [](const WeightedSample::Draw& draw) { return draw.value > -HUGE_VAL; });
      const Index elite = std::max<Index>(allowed / elite_part, least_elite);
      const double level = std::min(goal, at(sorted.draws, elite).value);
      if (!(sample.chance_above(level).value >
            unreachable * sample.chance_above(-HUGE_VAL).value)) {
        break;
      }
      Vector<double> weights(size_of(sample.draws));
      for (Index i = 0; i < weights.size(); ++i) {
        weights(i) = at(sample.draws, i).value > level ? at(sample.draws, i).weight : 0;
      }
      arrived += level == goal ? 1 : 0;
      settled += level == goal && effective_rows(weights) >= least_elite ? 1 : 0;
      weights = tempered(std::move(weights), least_elite);
      const double prior = prior_rows / effective_rows(weights);
      workers.for_each(size_of(groups_), [&](Index g) {
        std::vector<const std::vector<GroupSampler::Drawn>*> own;
        own.reserve(rows.size());
        for (const Batch& batch : rows) own.push_back(&at(batch.groups, g));
        at(groups_, g).adapt(own, weights, prior);
      });
    }
  }

  static void add_parts(const GroupSampler& group, const std::vector<GroupSampler::Drawn>& drawn,
                        const Matrix<double>& parts, std::map<DriverPlace, double>& sums) {
    for (Index f = 0; f < size_of(drawn); ++f) {
      const Form& form = at(group.law().forms(), f);
      const GroupSampler::Drawn& own = at(drawn, f);
      Vector<double> by_cause = Vector<double>::Zero(form.drivers() + 1);
      for (Index i = 0; i < size_of(own.rows); ++i) {
        for (Index j = 0; j < form.size(); ++j) {
          by_cause(own.values.causes(j, i)) += parts(at(group.places(), j), at(own.rows, i));
        }
      }
      for (Index l = 0; l < by_cause.size(); ++l) {
        if (by_cause(l) > 0) sums[{group.law().number(), form.driver_of(l)}] += by_cause(l);
      }
    }
  }

  std::uint64_t seed_;
  Index size_;
  Index batch_;
  std::deque<GroupSampler> groups_;  // Their parts refer to each other, so they stay in place.
};

}  // namespace maxpca::detail
