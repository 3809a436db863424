#pragma once

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/law/drivers/samplers/bounded_normals.hpp>
#include <maxpca/law/drivers/samplers/box_proposal.hpp>
#include <maxpca/law/severity/variance_shares.hpp>

namespace maxpca::detail {

/// Maps the unit cube to the rows of one form in which each variable lies within bounds. The mean
/// of their weights is the chance of that box, however small.
class BoxSampler {
 public:
  struct Row {
    double drivers[most_drivers];
    BoundedNormals::Row bounded;
  };

  /// Learns where the box's rows lie, by the cross-entropy method. It stops early once its
  /// pilot has the precision. The form must outlive it.
  BoxSampler(const Form& form, const std::vector<Constraint>& bounds, const Matrix<double>& root,
             double precision = 0, Workers& workers = Workers::alone())
      : drivers_(form.drivers()),
        bounded_(form, bounds, root),
        proposal_(form, bounded_.needs()),
        leanings_(form.size(), form.drivers()) {
    constexpr Index most_rounds = 24;
    constexpr Index first_rounds = 4;  // They find the way, and need few rows.
    constexpr Index most_rows = 2048;
    const Index settled_rounds = form.size() > 2 ? 3 : 2;
    Index rows = fewest_rows;
    for (Index round = 0, settled = 0; round < most_rounds && settled < settled_rounds; ++round) {
      const double effective = adapt(rows, {0, Stream::integral, round}, workers);
      if (pilot_error_ <= precision) break;
      settled += effective >= enough_of(rows) ? 1 : 0;
      // Uneven weights hint at rare ways, which more rows show better.
      if (round >= first_rounds && effective < enough_of(most_rows))
        rows = std::min(2 * rows, most_rows);
    }
  }

  /// For a similar form and box, with what another sampler has learned.
  BoxSampler(const BoxSampler& similar, const Form& form, const std::vector<Constraint>& bounds,
             const Matrix<double>& root)
      : drivers_(form.drivers()),
        bounded_(form, bounds, root),
        proposal_(similar.proposal_.moved_to(bounded_.needs())),
        leanings_(similar.leanings_) {
    if (bounded_.common_share() > 2 * similar.bounded_.common_share()) proposal_.renew_first_way();
  }

  Index dimensions() const { return 1 + drivers_ + 2 * bounded_.size(); }
  const BoundedNormals& bounded() const { return bounded_; }
  /// The box's chance by the last rows that it learned from.
  double pilot() const { return pilot_; }
  double pilot_error() const { return pilot_error_; }

  /// The row of a point, and its weight.
  double draw(const double* point, Row& row, bool with_forces = false) const {
    proposal_.draw(point[0], point + 1 + 2 * bounded_.size(), row.drivers);
    const double chance = bounded_.draw(row.drivers, leanings_.of(bounded_.leading(row.drivers)),
                                        point + 1, row.bounded, with_forces);
    const double weight = chance > 0 ? chance / proposal_.ratio(row.drivers) : 0;
    return weight > 0 ? weight : 0;
  }

  /// The same at a random point. With `stratum` of `strata` it has that part of the ways.
  double draw(Random& random, Row& row, Index stratum = 0, Index strata = 1,
              bool with_forces = false) const {
    double point[1 + most_drivers + 2 * most_bounded];
    point[0] = (static_cast<double>(stratum) + random.uniform()) / static_cast<double>(strata);
    for (Index c = 1; c < dimensions(); ++c) point[c] = random.uniform();
    return draw(point, row, with_forces);
  }

  /// The box's chance from a few rows, whose random numbers are those of a stream.
  double rough(Index rows, Index stream) const {
    Random random(0, Stream::integral, -1 - stream);
    Row row;
    double sum = 0;
    for (Index i = 0; i < rows; ++i) sum += draw(random, row, i, rows);
    return sum / static_cast<double>(rows);
  }

 private:
  static constexpr Index fewest_rows = 512;

  /// The effective rows of a round that allow a whole step.
  static double enough_of(Index rows) {
    return 40 * std::sqrt(static_cast<double>(rows) / fewest_rows);
  }

  /// One round. It returns the effective number of its rows.
  double adapt(Index rows, Random random, Workers& workers) {
    constexpr double prior_rows = 4;
    const double enough = enough_of(rows);
    Vector<double> weights(rows);
    Matrix<double> drivers(drivers_, rows);
    Matrix<double> forces(bounded_.size(), rows);
    constexpr Index run = 32;
    workers.for_each(rows / run, [&](Index r) {
      Random own = random.after(r * run * dimensions());
      Row row;
      for (Index i = r * run; i < (r + 1) * run; ++i) {
        if ((weights(i) = draw(own, row, i, rows, true)) == 0) continue;
        std::copy_n(row.drivers, drivers_, &drivers(0, i));
        std::copy_n(row.bounded.forces, bounded_.size(), &forces(0, i));
      }
    });
    pilot_ = weights.mean();
    const double effective = effective_rows(weights);
    if (effective == 0) return 0;
    pilot_error_ = effective < enough ? HUGE_VAL : 1 / std::sqrt(effective);
    weights = tempered(std::move(weights), enough);
    for (Index i = 0; i < rows; ++i) {
      if (weights(i) < 1e-6) continue;
      proposal_.explain(&drivers(0, i), weights(i));
      leanings_.explain(bounded_.leading(&drivers(0, i)), &forces(0, i), weights(i));
    }
    const double prior = prior_rows / effective_rows(weights);
    proposal_.adapt(prior);
    leanings_.adapt(bounded_, prior);
    return effective;
  }

  Index drivers_;
  BoundedNormals bounded_;
  BoxProposal proposal_;
  Leanings leanings_;
  double pilot_ = 0;
  double pilot_error_ = HUGE_VAL;  // As a share of it, and on the safe side.
};

/// The places of the bounded ones among some constraints, the narrowest first.
inline std::vector<Index> bounded_places(const std::vector<Constraint>& constraints) {
  const auto width = [&](Index j) {
    const Constraint& own = at(constraints, j);
    return own.is_bounded() ? own.passes - own.stays : 2;
  };
  std::vector<Index> places =
      sorted_indices(size_of(constraints), [&](Index a, Index b) { return width(a) < width(b); });
  while (!places.empty() && !at(constraints, places.back()).is_bounded()) places.pop_back();
  return places;
}

/// The lower Cholesky factor of a form's normals, from the correlations of the scores.
inline Matrix<double> root_of(const Form& form, const Matrix<double>& correlation) {
  return cholesky(VarianceShares(form.field()).correlation(correlation));
}

}  // namespace maxpca::detail
