#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <utility>

#include <maxpca/fit/detail/code_search.hpp>
#include <maxpca/fit/detail/firmness.hpp>
#include <maxpca/fit/detail/polish.hpp>
#include <maxpca/fit/detail/problem.hpp>
#include <maxpca/fit/detail/slsqp_solver.hpp>
#include <maxpca/fit/detail/wide_search.hpp>
#include <maxpca/fit/result.hpp>

namespace maxpca::detail {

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
/// and what the solver finds. For least-error codes, a second search then sets out from that.
template <typename Scalar>
class Search {
 public:
  Search(Problem<Scalar>& problem, Index rank, const FitOptions& options)
      : problem_(problem),
        measure_(problem.measure()),
        rank_(rank),
        options_(options),
        workers_(problem.workers()),
        monitor_(options.progress),
        result_(bound()) {}

  FitResult<Scalar> run() {
    if (options_.initial) {
      initial_ = {padded(*options_.initial, rank_), options_.initial->rank()};
      consider(initial_->factors, Codes::encoder);
    }
    const Scalar total = measure_.scales().sum();
    if (result_.loss > 16 * std::numeric_limits<Scalar>::epsilon() * total) solve();
    result_.model = result_.model.with_codes(options_.codes);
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
    UpperBound<Scalar> found = problem_.bound(rank_);
    return {std::move(found.model), found.loss, 0, Status::converged, {}, {}};
  }

  static Model<Scalar> model_of(const Factors& factors, Codes codes) {
    return {factors.decoder.cast<Scalar>(), factors.encoder.cast<Scalar>(), codes};
  }

  void consider(const Factors& factors, Codes codes) {
    Model<Scalar> model = model_of(factors, codes);
    const Scalar loss = error_by_variable(measure_, model, workers_).sum();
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

  Outcome explore(const Tiles& tiles) {
    if (options_.solver == Solver::automatic && is_wide(tiles.variables(), rank_)) {
      return WideSearch(tiles, rank_, options_, workers_, monitor_).run(initial_);
    }
    const std::unique_ptr<LocalSolver> solver = make_solver(tiles);
    Effort effort = solver->effort(options_);
    if (options_.rough) effort.finalists = 0;
    monitor_.plan(effort.starts + effort.hops + effort.finalists);
    Outcome outcome = MultiStart(*solver, effort, options_.seed, workers_, monitor_).run(initial_);
    outcome.variables = tiles.order();
    return outcome;
  }

  void solve() {
    const Tiles& tiles = problem_.tiles();
    const Outcome outcome = explore(tiles);
    if (outcome.winner.factors.rank() > 0) {
      consider(polished(outcome.winner.factors, tiles.order()), Codes::encoder);
    }
    result_.status = outcome.converged ? Status::converged : Status::limit_reached;
    result_.start_losses = outcome.start_losses;
    result_.work.starts = size_of(outcome.start_losses);
    result_.work.hops = outcome.hops;
    if (options_.codes == Codes::best) fit_for_best_codes(tiles);
    result_.firmness = firmness_of(result_.model.template cast<double>(), outcome);
  }

  void fit_for_best_codes(const Tiles& tiles) {
    const Factors fitted = padded(result_.model.template cast<double>(), rank_);
    const Scalar with_encoder =
        std::exchange(result_.loss, std::numeric_limits<Scalar>::infinity());
    if (initial_) consider(initial_->factors, Codes::best);
    if (!monitor_.stopped()) {
      const Index starts = result_.work.starts / (is_wide(tiles.variables(), rank_) ? 8 : 2);
      Polish<Scalar> polish(
          measure_, CodeSearch(tiles, workers_, monitor_).run(fitted, starts, options_.seed),
          workers_);
      polish.clear_idle_entries();
      Matrix<Scalar> codes =
          map_rows<Scalar>(polish.factors().encoder.template cast<Scalar>(), measure_.atoms());
      improve_codes<Scalar>(polish.factors().decoder, measure_.atoms(), measure_.mask(), codes,
                            workers_);
      polish.use_codes(codes.template cast<double>());
      polish.sweep_decoder();
      polish.clear_idle_entries();
      consider(scaled_to_leaders(polish.factors(), measure_, codes.template cast<double>()),
               Codes::best);
    }
    if (result_.loss >= with_encoder) consider(fitted, Codes::best);
  }

  Factors polished(const Factors& factors, const std::vector<Index>& order) {
    constexpr Index most_swept_cells = 50'000;
    // The sweep over W is serial and holds an m × d matrix, and large problems gain nothing by it.
    const bool small = measure_.atoms().size() <= most_swept_cells;
    const bool none = options_.rough || options_.solver == Solver::slsqp ||
                      (!small && is_wide(measure_.variables(), rank_));
    const int sweeps = none ? 0 : (small ? 2 : 1);
    Polish<Scalar> polish(measure_, factors, workers_);
    polish.clear_idle_entries();
    for (int sweep = 0; sweep < sweeps && monitor_.proceed(); ++sweep) {
      if (small) polish.sweep_encoder(order);
      polish.sweep_decoder();
    }
    if (sweeps > 0) polish.clear_idle_entries();
    return polish.factors();
  }

  Problem<Scalar>& problem_;
  const SpectralMeasure<Scalar>& measure_;
  Index rank_;
  const FitOptions& options_;
  Workers& workers_;
  Monitor monitor_;
  FitResult<Scalar> result_;
  std::optional<Start> initial_;
};

}  // namespace maxpca::detail
