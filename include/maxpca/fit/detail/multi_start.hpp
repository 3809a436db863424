#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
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
  Index hops;        ///< At most. They end once a quarter of this number in a row gain nothing.
  Index pool;        ///< Candidates that hops set out from.
  Index finalists;   ///< Candidates that are taken to full precision.
  Index spares = 0;  ///< Fitted components that are kept for hops to exchange.
};

/// A model to set out from, whose components from `rank` on are still empty.
struct Start {
  Factors factors;
  Index rank;
};

/// What a search found.
struct Outcome {
  Candidate winner;             ///< It has the rank 0 if the search was stopped before any start.
  std::vector<Candidate> best;  ///< The pool, before the finish.
  std::vector<Candidate> best_starts;  ///< The best quarter, but 2 to 8.
  std::vector<Index> variables;        ///< For which those two have rows of B.
  std::vector<double> start_losses;
  Index hops = 0;
  bool converged = false;

  void continue_with(Outcome next) {
    next.hops += hops;
    if (next.start_losses.empty()) {
      next.start_losses = std::move(start_losses);
      next.best_starts = std::move(best_starts);
    }
    if (next.best.empty()) next.best = std::move(best);
    *this = std::move(next);
  }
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
  MultiStart(const LocalSolver& solver, const Effort& effort, std::uint64_t seed, Workers& workers,
             Monitor& monitor)
      : solver_(solver),
        effort_(effort),
        seed_(seed),
        workers_(workers),
        monitor_(monitor),
        pool_(effort_.pool, effort_.spares) {}

  Outcome run(const std::optional<Start>& initial) {
    if (initial) resume(initial->factors, initial->rank);
    start();
    hop();
    for (Index place = 0; place < pool_.size(); ++place) outcome_.best.push_back(pool_[place]);
    run_round(std::min(effort_.finalists, pool_.size()),
              [&](Index place) { return solver_.finish(pool_[place]); });
    if (pool_.size() > 0) outcome_.winner = pool_[0];
    return std::move(outcome_);
  }

 private:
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
      const auto task = [&](Index index) {
        Random random(seed_, Stream::start, first + index);
        return solver_.start(first + index, random);
      };
      for (Candidate& found : run_round(std::min(start_round, effort_.starts - first), task)) {
        outcome_.start_losses.push_back(found.loss);
        keep_start(std::move(found));
      }
    }
  }

  void keep_start(Candidate found) {
    std::vector<Candidate>& kept = outcome_.best_starts;
    const auto worse = std::find_if(
        kept.begin(), kept.end(), [&](const Candidate& other) { return other.loss > found.loss; });
    kept.insert(worse, std::move(found));
    if (size_of(kept) > std::clamp<Index>(effort_.starts / 4, 2, 8)) kept.pop_back();
  }

  void hop() {
    constexpr double worthwhile = 1e-3;  // The share of the loss that counts as a gain.
    const Index round = effort_.hops < 200 ? 8 : 16;
    Index& hops = outcome_.hops;
    Index last_gain = 0;
    double to_beat = pool_.size() > 0 ? pool_[0].loss : 0;
    while (hops < effort_.hops && !outcome_.converged && !monitor_.stopped()) {
      hops += size_of(run_round(std::min(round, effort_.hops - hops), [&](Index index) {
        Random random(seed_, Stream::hop, hops + index);
        return solver_.hop(pool_, random);
      }));
      if (pool_[0].loss < (1 - worthwhile) * to_beat) {
        to_beat = pool_[0].loss;
        last_gain = hops;
      }
      outcome_.converged = 4 * (hops - last_gain) >= effort_.hops;
    }
  }

  /// Returns the results of the tasks that ran.
  std::vector<Candidate> run_round(Index count, const std::function<Candidate(Index)>& task) {
    std::vector<Candidate> results(static_cast<std::size_t>(count));
    workers_.for_each(count, [&](Index index) {
      if (monitor_.stopped()) return;
      at(results, index) = task(index);
      monitor_.finish_task(at(results, index).loss);
    });
    results.erase(
        std::remove_if(results.begin(), results.end(),
                       [](const Candidate& result) { return result.factors.rank() == 0; }),
        results.end());
    for (const Candidate& result : results) pool_.add(result);
    monitor_.report();
    return results;
  }

  const LocalSolver& solver_;
  Effort effort_;
  std::uint64_t seed_;
  Workers& workers_;
  Monitor& monitor_;
  Pool pool_;
  Outcome outcome_;
};

}  // namespace maxpca::detail
