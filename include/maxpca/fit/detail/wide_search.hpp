#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/fit/detail/scalable_solver.hpp>
#include <maxpca/fit/detail/sizes.hpp>

namespace maxpca::detail {

/// The search among very many variables. Starts and hops run on a sketch: a random sample, which
/// estimates the loss, and the variables that might lead a component. Only the best of what they
/// find is lifted to all variables, which also shows what else the sketch should hold.
class WideSearch {
 public:
  WideSearch(const Tiles& tiles, Index rank, const FitOptions& options, Workers& workers,
             Monitor& monitor)
      : tiles_(tiles),
        anchors_(tiles),
        rank_(rank),
        seed_(options.seed),
        starts_(options.starts.value_or(options.initial ? 2 : 8)),
        hops_(options.hops.value_or(is_brief() ? 0 : 4 * starts_)),
        workers_(workers),
        monitor_(monitor) {
    for (Index k = 0; k < sketch_size(rank); ++k) kept_.insert(k);
  }

  Outcome run(const std::optional<Start>& initial) {
    const Index finalists = std::clamp<Index>(starts_ / 8, 1, 6);
    monitor_.plan(starts_ + hops_ + 2 * finalists + 2);
    add_anchors();
    std::optional<Start> known = initial;
    Outcome outcome;
    if (known) {
      learn_from(tiles_.pack(known->factors));
    } else {
      outcome = search_sketch({starts_, hops_ / 4, 6, 0}, known, seed_);
      if (outcome.best.empty()) return outcome;
      const Buffer<float> model = lifted(outcome.best.front().factors);
      learn_from(model);
      known = {tiles_.unpack(model), rank_};
    }
    outcome.continue_with(
        search_sketch({initial ? starts_ : 0, hops_ - outcome.hops, 6, 0}, known, mix(seed_)));
    for (Index place = 0; place < std::min(finalists, size_of(outcome.best)); ++place) {
      finish(at(outcome.best, place).factors, outcome.winner);
    }
    return outcome;
  }

 private:
  /// With a single start, the caller wants an answer soon, and the rest is cut down to match.
  bool is_brief() const { return starts_ < 2; }

  Outcome search_sketch(const Effort& effort, const std::optional<Start>& known,
                        std::uint64_t seed) const {
    const Tiles sketch(tiles_, {kept_.begin(), kept_.end()}, sketch_size(rank_));
    Outcome outcome = MultiStart(ScalableSolver(sketch, rank_, workers_, monitor_), effort, seed,
                                 workers_, monitor_)
                          .run(known);
    outcome.variables.assign(tiles_.order().begin(), tiles_.order().begin() + sketch_size(rank_));
    outcome.winner = {};
    return outcome;
  }

  const float* row_of(const Buffer<float>& model, Index row) const {
    return model.data() + row * tiles_.stride();
  }

  Index leader_of(const Buffer<float>& model, Index l) const {
    const float* row = row_of(model, l);
    return std::max_element(row, row + tiles_.variables()) - row;
  }

  template <typename Value>
  void keep_largest(const Value* values, Index count) {
    std::vector<Index> order = all_indices(tiles_.variables());
    std::partial_sort(order.begin(), order.begin() + count, order.end(), [&](Index a, Index b) {
      return std::pair(values[a], b) > std::pair(values[b], a);
    });
    kept_.insert(order.begin(), order.begin() + count);
  }

  /// The outermost variables, which a sample would miss.
  void add_anchors() {
    std::vector<std::vector<Index>> drawn(static_cast<std::size_t>(std::min<Index>(6, starts_)));
    workers_.for_each(size_of(drawn), [&](Index index) {
      Random random(seed_, Stream::sketch, index);
      const Buffer<float> model = anchors_.draw(rank_, 0, random);
      for (Index l = 0; l < rank_; ++l) at(drawn, index).push_back(leader_of(model, l));
    });
    for (const std::vector<Index>& anchors : drawn) kept_.insert(anchors.begin(), anchors.end());
  }

  /// The variables that a model reads or drives most, and those that it explains worst.
  void learn_from(const Buffer<float>& model) {
    for (Index l = 0; l < rank_; ++l) {
      keep_largest(row_of(model, l), 2);
      keep_largest(row_of(model, rank_ + l), 8);
    }
    keep_largest(Descent(tiles_, model, workers_, monitor_).errors().data(), 20);
  }

  /// The same encoder, with a row of B for every variable.
  Buffer<float> lifted(const Factors& factors) const {
    Buffer<float> model = tiles_.pack(factors);
    Buffer<float> rough = model;
    workers_.for_each(rank_, [&](Index l) { anchors_.place(rough, l, leader_of(model, l), 0); });
    for (Index entry = size_of(model) / 2; entry < size_of(model); ++entry) {
      if (kept_.count(entry % tiles_.stride()) == 0)
        at(model, entry) = std::max(0.05F, at(rough, entry));
    }
    Descent descent(tiles_, std::move(model), workers_, monitor_);
    for (const Stage& stage : schedule::lift) descent.run(stage, Moving::decoder);
    monitor_.finish_task(HUGE_VAL);
    return descent.model();
  }

  /// A soft descent lets a component leave the variables of the sketch, but it can also blur a
  /// sharp one. So each step here is kept only if it gains.
  void finish(const Factors& factors, Candidate& winner) const {
    const auto consider = [&](Candidate found, Candidate& best) {
      if (found.loss < best.loss) best = std::move(found);
    };
    const ScalableSolver whole(tiles_, rank_, workers_, monitor_);
    const Buffer<float> model = lifted(factors);
    Candidate best{tiles_.unpack(model),
                   tiles_.loss_of(Descent(tiles_, model, workers_, monitor_).errors())};
    Schedule last = schedule::wide_finish(tiles_.variables());
    if (is_brief()) {
      for (Stage& stage : last.stages) stage.steps /= 2;
    } else {
      consider(whole.refined(best.factors, schedule::wide_hop(tiles_.variables())), best);
    }
    consider(whole.refined(best.factors, last), best);
    monitor_.finish_task(best.loss);
    consider(std::move(best), winner);
  }

  const Tiles& tiles_;
  Anchors anchors_;
  Index rank_;
  std::uint64_t seed_;
  Index starts_;
  Index hops_;
  Workers& workers_;
  Monitor& monitor_;
  std::set<Index> kept_;  // The packed variables of the sketch.
};

}  // namespace maxpca::detail
