#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/random.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/fit/detail/monitor.hpp>
#include <maxpca/fit/detail/pool.hpp>

namespace maxpca::detail {

/// How much searching to do.
struct Effort {
  Index starts;
  Index hops;       ///< At most. They end once a quarter of this number in a row gain nothing.
  Index pool;       ///< Candidates that hops set out from.
  Index finalists;  ///< Candidates that are taken to full precision.
};

/// A way down to a local minimum. Its calls come from several threads at once.
class LocalSolver {
 public:
  LocalSolver() = default;
  LocalSolver(const LocalSolver&) = delete;
  LocalSolver& operator=(const LocalSolver&) = delete;
  virtual ~LocalSolver() = default;

  virtual Effort effort(const FitOptions& options) const = 0;
  /// Descends from a random start.
  virtual Candidate start(Index index, Random& random) const = 0;
  /// Descends from a user's start, whose components from `given_rank` on are still empty.
  virtual Candidate resume(const Factors& factors, Index given_rank, Random& random) const = 0;
  /// Descends from a changed member of the pool.
  virtual Candidate hop(const Pool& pool, Random& random) const = 0;
  virtual Candidate finish(const Candidate& candidate) const = 0;
};

/// The search that both solvers share: starts, then hops from the best, then the finish.
///
/// Tasks run in rounds of a fixed size, each on its own random stream, and their results join the
/// pool in order. So the number of threads cannot change the outcome.
class MultiStart {
 public:
  MultiStart(const LocalSolver& solver, const FitOptions& options, Workers& workers,
             Monitor& monitor)
      : solver_(solver),
        effort_(solver.effort(options)),
        seed_(options.seed),
        workers_(workers),
        monitor_(monitor),
        pool_(effort_.pool) {
    monitor_.plan(effort_.starts + effort_.hops + effort_.finalists);
  }

  const std::vector<double>& start_losses() const { return start_losses_; }
  Index hops() const { return hops_; }
  bool converged() const { return converged_; }

  /// A start of a lower rank can grow in many ways, so it gets several tries.
  void resume(const Factors& factors, Index given_rank) {
    run_round(given_rank < factors.rank() ? std::min<Index>(8, effort_.starts + 1) : 1,
              [&](Index index) {
                Random random(seed_, Stream::start, -1 - index);
                return solver_.resume(factors, given_rank, random);
              });
  }

  void start() {
    constexpr Index start_round = 64;  // Bounds the memory of results that wait.
    for (Index first = 0; first < effort_.starts && !monitor_.stopped(); first += start_round) {
      const auto losses =
          run_round(std::min(start_round, effort_.starts - first), [&](Index index) {
            Random random(seed_, Stream::start, first + index);
            return solver_.start(first + index, random);
          });
      start_losses_.insert(start_losses_.end(), losses.begin(), losses.end());
    }
  }

  void hop() {
    constexpr double worthwhile = 1e-3;  // The share of the loss that counts as a gain.
    const Index round = effort_.hops < 200 ? 8 : 16;
    Index last_gain = 0;
    double to_beat = pool_.size() > 0 ? pool_[0].loss : 0;
    while (hops_ < effort_.hops && !converged_ && !monitor_.stopped()) {
      hops_ += size_of(run_round(std::min(round, effort_.hops - hops_), [&](Index index) {
        Random random(seed_, Stream::hop, hops_ + index);
        return solver_.hop(pool_, random);
      }));
      if (pool_[0].loss < (1 - worthwhile) * to_beat) {
        to_beat = pool_[0].loss;
        last_gain = hops_;
      }
      converged_ = 4 * (hops_ - last_gain) >= effort_.hops;
    }
  }

  /// The best candidate; none if the search was stopped before any start.
  const Candidate* finish() {
    run_round(std::min(effort_.finalists, pool_.size()),
              [&](Index place) { return solver_.finish(pool_[place]); });
    return pool_.size() > 0 ? &pool_[0] : nullptr;
  }

 private:
  /// Returns the losses of the tasks that ran.
  std::vector<double> run_round(Index count, const std::function<Candidate(Index)>& task) {
    std::vector<Candidate> results(static_cast<std::size_t>(count));
    workers_.for_each(count, [&](Index index) {
      if (monitor_.stopped()) return;
      at(results, index) = task(index);
      monitor_.finish_task(at(results, index).loss);
    });
    std::vector<double> losses;
    for (Candidate& result : results) {
      if (result.factors.rank() == 0) continue;
      losses.push_back(result.loss);
      pool_.add(std::move(result));
    }
    monitor_.report();
    return losses;
  }

  const LocalSolver& solver_;
  Effort effort_;
  std::uint64_t seed_;
  Workers& workers_;
  Monitor& monitor_;
  Pool pool_;
  std::vector<double> start_losses_;
  Index hops_ = 0;
  bool converged_ = false;
};

}  // namespace maxpca::detail
