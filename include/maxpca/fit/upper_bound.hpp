#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include <maxpca/algebra/span.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/fit/loss.hpp>

namespace maxpca {

/// A model that selects some variables and rebuilds the others from below. Its loss bounds that of
/// the best model of its rank.
template <typename Scalar>
struct UpperBound {
  std::vector<Index> variables;  ///< The columns that the encoder selects, counting from 0.
  Model<Scalar> model;           ///< It never rebuilds an observed entry of an atom too large.
  Scalar loss;                   ///< The model's reconstruction_error() on the measure.
};

namespace detail {

/// The largest b with b · a_i,source ≤ a_i,target for all atoms that count.
template <typename Scalar>
Scalar bounding_entry(const SpectralMeasure<Scalar>& measure, Index target, Index source) {
  const Scalar* from = measure.atoms().col(source).data();
  const Scalar* to = measure.atoms().col(target).data();
  constexpr Scalar unbounded = std::numeric_limits<Scalar>::max();
  Scalar entry = unbounded;
  for (Index i = 0; i < measure.size(); ++i) {
    if (entry * from[i] > to[i] && measure.weights()(i) > 0 && measure.observed(i, target)) {
      entry = to[i] / from[i];
    }
  }
  return entry == unbounded ? 0 : entry;
}

/// The variables that generate all others on the measure's support; see `generators`.
template <typename Scalar>
std::vector<Index> generating_variables(const SpectralMeasure<Scalar>& measure, double tolerance,
                                        Index limit) {
  if (measure.weights().minCoeff() > 0)
    return generators<Scalar>(measure.atoms(), tolerance, limit);
  Matrix<Scalar> support = measure.atoms();
  for (Index cell = 0; cell < support.size(); ++cell) {
    if (measure.weights()(cell % measure.size()) == 0) support(cell) = 0;
  }
  return generators<Scalar>(support, tolerance, limit);
}

/// A greedy choice of variables for the bound.
template <typename Scalar>
class BoundSearch {
 public:
  BoundSearch(const SpectralMeasure<Scalar>& measure, Workers& workers)
      : measure_(measure), workers_(workers), missing_(measure.scales()) {}

  /// The bound of a rank: on the generating variables if they are so few, and else on a greedy
  /// choice. That extends the choice of an earlier call, whose rank must not be higher.
  UpperBound<Scalar> search(Index rank) {
    const std::vector<Index> exact = generating_variables(measure_, span_tolerance<Scalar>, rank);
    if (size_of(exact) <= rank) {
      chosen_.clear();
      entries_.clear();
      missing_ = measure_.scales();
      for (const Index variable : exact) add(variable);
    }
    while (size_of(chosen_) < rank) add_best();
    return bound();
  }

  void add(Index variable) {
    chosen_.push_back(variable);
    Vector<Scalar>& entries = entries_.emplace_back(measure_.variables());
    for (Index k = 0; k < entries.size(); ++k) entries(k) = bounding_entry(measure_, k, variable);
  }

  /// Tries the variables of which most is missing, as many as a fixed amount of work allows, and
  /// adds the one that attains most.
  void add_best() {
    constexpr Index cells_to_try = 50'000;
    const Index tries = std::max<Index>(2, cells_to_try / measure_.atoms().size());
    std::vector<Index> candidates;
    for (const Index k : largest_first(missing_)) {
      if (size_of(candidates) == tries) break;
      if (std::count(chosen_.begin(), chosen_.end(), k) > 0) continue;
      candidates.push_back(k);
    }
    std::vector<Vector<Scalar>> entries(candidates.size(), Vector<Scalar>(measure_.variables()));
    Matrix<Scalar> missing(measure_.variables(), size_of(candidates));
    workers_.for_each(measure_.variables(), [&](Index k) {
      Vector<Scalar> attained = Vector<Scalar>::Zero(measure_.size());
      for (Index l = 0; l < size_of(chosen_); ++l) {
        attained = attained.cwiseMax(at(entries_, l)(k) * measure_.atoms().col(at(chosen_, l)));
      }
      for (Index c = 0; c < missing.cols(); ++c) {
        at(entries, c)(k) = bounding_entry(measure_, k, at(candidates, c));
        missing(k, c) = shortfall(k, attained, at(entries, c)(k), at(candidates, c));
      }
    });
    Index best = 0;
    for (Index c = 1; c < missing.cols(); ++c) {
      if (missing.col(c).sum() < missing.col(best).sum()) best = c;
    }
    missing_ = missing.col(best);
    chosen_.push_back(at(candidates, best));
    entries_.push_back(std::move(at(entries, best)));
  }

  UpperBound<Scalar> bound() const {
    const Index rank = size_of(chosen_);
    Matrix<Scalar> decoder(measure_.variables(), rank);
    Matrix<Scalar> encoder = Matrix<Scalar>::Zero(rank, measure_.variables());
    for (Index l = 0; l < rank; ++l) {
      decoder.col(l) = at(entries_, l);
      encoder(l, at(chosen_, l)) = 1;
    }
    Model<Scalar> model(std::move(decoder), std::move(encoder));
    const Scalar loss = error_by_variable(measure_, model, workers_).sum();
    return {chosen_, std::move(model), loss};
  }

 private:
  /// What variable k still lacks, given `attained` and entry · a_source.
  Scalar shortfall(Index k, const Vector<Scalar>& attained, Scalar entry, Index source) const {
    const auto reached = attained.cwiseMax(entry * measure_.atoms().col(source));
    return measure_.weights().dot((measure_.atoms().col(k) - reached).cwiseMax(Scalar(0)));
  }

  const SpectralMeasure<Scalar>& measure_;
  Workers& workers_;
  Vector<Scalar> missing_;
  std::vector<Index> chosen_;
  std::vector<Vector<Scalar>> entries_;
};

}  // namespace detail

/// The paper's convex bound: W selects `variables`, and B rebuilds as much as it can without ever
/// rebuilding too much. The program needs no solver, since its solution is the residuation
/// B_kl = min_i a_ik / a_i,variables[l].
template <typename Scalar>
UpperBound<Scalar> upper_bound(const SpectralMeasure<Scalar>& measure,
                               const std::vector<Index>& variables) {
  detail::check_rank(detail::size_of(variables), measure.variables());
  detail::BoundSearch<Scalar> search(measure, detail::Workers::alone());
  for (const Index variable : variables) {
    detail::check_variable(variable, measure.variables());
    detail::require(std::count(variables.begin(), variables.end(), variable) == 1,
                    "the variables must differ, but ", variable, " is given twice");
    search.add(variable);
  }
  return search.bound();
}

/// The bound for `rank` well-chosen variables: those that rebuild the measure perfectly if there
/// are such, and a greedy choice otherwise. No fit is above it.
template <typename Scalar>
UpperBound<Scalar> search_upper_bound(const SpectralMeasure<Scalar>& measure, Index rank) {
  detail::check_rank(rank, measure.variables());
  return detail::BoundSearch<Scalar>(measure, detail::Workers::alone()).search(rank);
}

/// The model of the smallest rank that rebuilds the measure perfectly, found without optimisation.
/// Its W selects the variables that generate all others.
template <typename Scalar>
Model<Scalar> exact_model(const SpectralMeasure<Scalar>& measure,
                          double tolerance = span_tolerance<Scalar>) {
  detail::check_tolerance(tolerance);
  detail::require(!measure.has_gaps(), "an exact model needs a measure without gaps");
  return upper_bound(measure, detail::generating_variables(measure, tolerance, measure.variables()))
      .model;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
