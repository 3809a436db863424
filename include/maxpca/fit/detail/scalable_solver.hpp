#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/fit/detail/anchors.hpp>
#include <maxpca/fit/detail/descent.hpp>
#include <maxpca/fit/detail/exchange.hpp>
#include <maxpca/fit/detail/multi_start.hpp>
#include <maxpca/fit/detail/schedules.hpp>

namespace maxpca::detail {

/// Anchors, then Adam on ever sharper ℓ_q norms, then Adam on the true maximum. Starts and hops
/// descend only far enough to be ranked; the finalists get the long descent.
class ScalableSolver final : public LocalSolver {
 public:
  ScalableSolver(const Tiles& tiles, Index rank, Workers& workers, Monitor& monitor)
      : tiles_(tiles), anchors_(tiles), rank_(rank), workers_(workers), monitor_(monitor) {}

  /// The landscape grows rougher with the rank, and where few atoms must fix many entries. Large
  /// problems are smoother, and each of their descents costs more, so they get fewer.
  Effort effort(const FitOptions& options) const override {
    // Products of an atom, a variable and a component in one step of all hops. It bounds the wait.
    constexpr Index budget = 150'000'000;
    // The kernels take two vectors at a time, and a last single one costs nearly as much.
    const Index atoms =
        std::min(tiles_.count(), short_batch) * round_up(tiles_.width(), 2 * atom_chunk);
    const Index affordable = budget / (atoms * tiles_.stride() * rank_);
    const Index wanted = std::max(10 * (rank_ * rank_ + 6), 2 * rank_ * rank_ * rank_) *
                         std::max<Index>(1, widest_tile / atoms);
    const Index usual_starts = std::clamp<Index>(affordable / 32 * 8, 8, 32);
    const Index usual_hops = std::clamp<Index>(affordable, 48, wanted);
    const Index starts = options.starts.value_or(usual_starts);
    const Index hops = options.hops.value_or(starts * usual_hops / usual_starts);
    // On one tile a descent is so cheap that it does not pay to rank the exchanges first.
    const Index spares = tiles_.count() > 1 ? std::max<Index>(64, 2 * rank_) : 0;
    return {starts, hops, std::clamp<Index>(hops / 100, 6, 24),
            affordable < 256 ? 1 : std::clamp<Index>(starts / 8, 1, 6), spares};
  }

  Candidate start(Index index, Random& random) const override {
    const Schedule plan = sized(index % 4 == 3 ? schedule::sharp_start : schedule::soft_start);
    Buffer<float> model = anchors_.draw(rank_, plan.background, random);
    revive(model, plan);
    return descend(std::move(model), plan);
  }

  Candidate resume(const Factors& factors, Index given_rank, Random& random) const override {
    const Schedule plan = sized(schedule::sharp_hop);
    Buffer<float> model = tiles_.pack(factors);
    for (Index l = given_rank; l < rank_; ++l) move_anchor(model, l, plan, random);
    revive(model, plan);
    return descend(std::move(model), plan);
  }

  Candidate hop(const Pool& pool, Random& random) const override {
    if (!pool.history().spares().empty() && random.uniform() < exchanges) {
      const Index place = std::min(random.below(pool.size()), random.below(pool.size()));
      if (const auto found = Exchange(tiles_, pool.history(), pool[place].factors).draw(random)) {
        return refined(*found, sized(schedule::sharp_hop));
      }
    }
    const auto member = [&] { return tiles_.pack(pool[random.below(pool.size())].factors); };
    const Schedule plan = sized(random.uniform() < 0.5 ? schedule::sharp_hop : schedule::soft_hop);
    Buffer<float> model = member();
    const double move = random.uniform();
    if (move < moves_anchor) {
      move_anchor(model, random.below(rank_), plan, random);
      if (random.uniform() < moves_second_anchor)
        move_anchor(model, random.below(rank_), plan, random);
    } else if (move < borrows) {
      borrow_components(model, member(), random);
    }
    revive(model, plan);
    if (move >= borrows) jitter(model, random);
    return descend(std::move(model), plan);
  }

  Candidate finish(const Candidate& candidate) const override {
    return refined(candidate.factors, sized(schedule::finish));
  }

  Candidate refined(const Factors& factors, const Schedule& plan) const {
    Buffer<float> model = tiles_.pack(factors);
    revive(model, plan);
    return descend(std::move(model), plan);
  }

 private:
  // How often a hop makes each kind of move. No one kind finds all good minima, so they are mixed.
  static constexpr double exchanges = 0.6;  // Of the hops, once there are spare components.
  // The other hops move an anchor up to the first of these chances, borrow components up to the
  // second, and otherwise jitter.
  static constexpr double moves_anchor = 0.55;
  static constexpr double borrows = 0.8;
  static constexpr double moves_second_anchor = 0.3;
  static constexpr double borrowed_share = 0.4;  // Of the donor's components.

  Schedule sized(const Schedule& plan) const { return plan.for_variables(tiles_.variables()); }

  Candidate descend(Buffer<float> model, const Schedule& plan) const {
    Descent descent(tiles_, std::move(model), workers_, monitor_);
    for (const Stage& stage : plan.stages) descent.run(stage);
    return {tiles_.unpack(descent.model()), tiles_.loss_of(descent.errors())};
  }

  float* encoder_row(Buffer<float>& model, Index l) const {
    return model.data() + l * tiles_.stride();
  }
  float* decoder_column(Buffer<float>& model, Index l) const {
    return encoder_row(model, rank_ + l);
  }

  /// Drops a component, and rests it on a variable that the others explain badly.
  void move_anchor(Buffer<float>& model, Index component, const Schedule& plan,
                   Random& random) const {
    std::fill_n(decoder_column(model, component), tiles_.stride(), 0.0F);
    const std::vector<double> errors = Descent(tiles_, model, workers_, monitor_).errors();
    anchors_.place(model, component, anchors_.badly_explained(errors, random), plan.background);
  }

  /// Takes some of the donor's components, each in place of the one that resembles it most.
  void borrow_components(Buffer<float>& model, Buffer<float> donor, Random& random) const {
    for (Index given = 0; given < rank_; ++given) {
      if (random.uniform() > borrowed_share) continue;
      std::vector<float> distances(static_cast<std::size_t>(rank_));
      for (Index l = 0; l < rank_; ++l) {
        for (Index k = 0; k < tiles_.variables(); ++k) {
          at(distances, l) +=
              std::abs(decoder_column(donor, given)[k] - decoder_column(model, l)[k]);
        }
      }
      const Index nearest =
          std::min_element(distances.begin(), distances.end()) - distances.begin();
      std::copy_n(encoder_row(donor, given), tiles_.stride(), encoder_row(model, nearest));
      std::copy_n(decoder_column(donor, given), tiles_.stride(), decoder_column(model, nearest));
    }
  }

  /// Multiplies each entry by a factor between about 1/2 and 2.
  static void jitter(Buffer<float>& model, Random& random) {
    for (float& entry : model) {
      const auto root = static_cast<float>(0.65 + 0.8 * random.uniform());
      entry = std::min(entry * root * root, largest_entry);
    }
  }

  const Tiles& tiles_;
  Anchors anchors_;
  Index rank_;
  Workers& workers_;
  Monitor& monitor_;
};

}  // namespace maxpca::detail
