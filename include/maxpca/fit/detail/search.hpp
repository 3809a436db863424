#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <utility>

#include <maxpca/fit/detail/polish.hpp>
#include <maxpca/fit/detail/scalable_solver.hpp>
#include <maxpca/fit/detail/slsqp_solver.hpp>
#include <maxpca/fit/result.hpp>
#include <maxpca/fit/upper_bound.hpp>

namespace maxpca::detail {

inline void check_options(const FitOptions& options, Index variables, Index rank) {
  check_rank(rank, variables);
  check_at_least(options.starts.value_or(1), options.initial ? 0 : 1, "the number of starts");
  check_at_least(options.hops.value_or(0), 0, "the number of hops");
  constexpr Index most_tries = 1'000'000'000;
  require(options.starts.value_or(0) <= most_tries && options.hops.value_or(0) <= most_tries,
          "the numbers of starts and hops must be at most ", most_tries);
  if (options.solver == Solver::slsqp) check_slsqp_size(variables, rank);
  if (!options.initial) return;
  require(options.initial->variables() == variables, "the initial model must have the measure's ",
          variables, " variables, got ", options.initial->variables());
  require(options.initial->rank() <= rank, "the initial model's rank must be at most ", rank,
          ", got ", options.initial->rank());
}

/// The same map, with empty components added up to `rank`.
inline Factors padded(const Model<double>& model, Index rank) {
  Factors factors{Matrix<double>::Zero(model.variables(), rank),
                  Matrix<double>::Zero(rank, model.variables())};
  for (Index l = 0; l < model.rank(); ++l) {
    for (Index k = 0; k < model.variables(); ++k) {
      factors.decoder(k, l) = model.decoder()(k, l);
      factors.encoder(l, k) = model.encoder()(l, k);
    }
  }
  return factors;
}

/// One fit. The result is the best of three by the exact loss: the convex bound, the user's start,
/// and what the solver finds.
template <typename Scalar>
class Search {
 public:
  Search(const SpectralMeasure<Scalar>& measure, Index rank, const FitOptions& options,
         Workers& workers)
      : measure_(measure),
        rank_(rank),
        options_(options),
        workers_(workers),
        monitor_(options.progress),
        result_(bound()) {}

  FitResult<Scalar> run() {
    if (options_.initial) consider(padded(*options_.initial, rank_));
    const Scalar total = measure_.scales().sum();
    if (result_.loss > 16 * std::numeric_limits<Scalar>::epsilon() * total) solve();
    monitor_.finish(static_cast<double>(result_.loss));
    if (monitor_.stopped()) result_.status = Status::stopped;
    result_.explained = 1 - result_.loss / total;
    result_.work.evaluations = monitor_.evaluations();
    return std::move(result_);
  }

 private:
  FitResult<Scalar> bound() const {
    const Index variables = measure_.variables();
    if (rank_ == variables) {
      const Matrix<Scalar> identity = Matrix<Scalar>::Identity(variables, variables);
      return {{identity, identity}, 0, 1, Status::converged, {}, {}};
    }
    UpperBound<Scalar> found = search_bound(measure_, rank_, workers_);
    return {std::move(found.model), found.loss, 0, Status::converged, {}, {}};
  }

  void consider(const Factors& factors) {
    Model<Scalar> model(factors.decoder.cast<Scalar>(), factors.encoder.cast<Scalar>());
    const Scalar loss = reconstruction_error(measure_, model);
    if (loss >= result_.loss) return;
    result_.model = std::move(model);
    result_.loss = loss;
  }

  std::unique_ptr<LocalSolver> make_solver(const Tiles& tiles) {
    if (options_.solver == Solver::automatic) {
      return std::make_unique<ScalableSolver>(tiles, rank_, workers_, monitor_);
    }
    SpectralMeasure<double> copy(measure_.atoms().template cast<double>(),
                                 measure_.weights().template cast<double>(), measure_.mask());
    return std::make_unique<SlsqpSolver>(std::move(copy), tiles, rank_, monitor_);
  }

  void solve() {
    const Tiles tiles(measure_, workers_);
    const std::unique_ptr<LocalSolver> solver = make_solver(tiles);
    MultiStart search(*solver, options_, workers_, monitor_);
    if (options_.initial) search.resume(padded(*options_.initial, rank_), options_.initial->rank());
    search.start();
    search.hop();
    if (const Candidate* best = search.finish()) consider(polished(best->factors, tiles.order()));

    result_.status = search.converged() ? Status::converged : Status::limit_reached;
    result_.start_losses = search.start_losses();
    result_.work.starts = size_of(search.start_losses());
    result_.work.hops = search.hops();
  }

  Factors polished(const Factors& factors, const std::vector<Index>& order) {
    // The sweep over W is serial and holds an m × d matrix, and large problems gain nothing by it.
    const bool small = measure_.atoms().size() <= 50'000;
    const int sweeps = options_.solver == Solver::slsqp ? 0 : (small ? 2 : 1);
    Polish<Scalar> polish(measure_, factors, workers_);
    polish.clear_idle_entries();
    for (int sweep = 0; sweep < sweeps && monitor_.proceed(); ++sweep) {
      if (small) polish.sweep_encoder(order);
      polish.sweep_decoder();
    }
    polish.clear_idle_entries();
    return polish.factors();
  }

  const SpectralMeasure<Scalar>& measure_;
  Index rank_;
  const FitOptions& options_;
  Workers& workers_;
  Monitor monitor_;
  FitResult<Scalar> result_;
};

}  // namespace maxpca::detail
