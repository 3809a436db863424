#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/weight_ceiling.hpp>
#include <maxpca/law/severity/integrals/box_integral.hpp>
#include <maxpca/law/severity/samplers/factor_form.hpp>

namespace maxpca::detail {

/// Draws the rows of one group in which some of its variables pass their levels.
///
/// Those variables are drawn above their levels from the start, with nearly even weights. Keeping
/// each draw in proportion to its weight makes them even, however rare the levels are. The other
/// variables are drawn freely, and then moved by their regression on these.
class GivenGroup {
 public:
  /// `places` are those of the given variables within the group, and `constraints` are theirs.
  GivenGroup(const JointRecord& record, const FactorForm::Group& group, std::vector<Index> places,
             const std::vector<Constraint>& constraints, Random random)
      : places_(std::move(places)) {
    std::vector<Index> given;
    for (const Index j : places_) given.push_back(at(group.variables, j));
    const Matrix<double> scores = scores_of(record, given);
    const Matrix<double> among = column_products(scores, scores);
    strata_ = GroupIntegral(constraints, group.dependence, among).strata(0, Workers::alone());
    if (strata_.empty()) return;
    ceiling_ = WeightCeiling([&] { return weighted(random).weight; });

    const VarianceShares shares(group.dependence);
    Matrix<double> links(size_of(given), size_of(group.variables));
    for (Index j = 0; j < links.cols(); ++j) {
      links.col(j) = transposed_times(scores, scores_of(at(record, at(group.variables, j))));
    }
    for (double& link : entries(links)) link = shares.pattern * link + shares.common;
    for (Index i = 0; i < size_of(places_); ++i) links(i, at(places_, i)) = 1;
    slopes_ = solved(shares.correlation(among), links);
  }

  const WeightCeiling& ceiling() const { return ceiling_; }

  Strata::Row draw(Random& random) const {
    for (;;) {
      Strata::Row row = weighted(random);
      if (ceiling_.keeps(row.weight, random)) return row;
    }
  }

  /// Moves the normals of a free row to those of a drawn one.
  void condition(const Strata::Row& drawn, double* normals) const {
    Vector<double> missing = drawn.normals;
    for (Index i = 0; i < missing.size(); ++i) missing(i) -= normals[at(places_, i)];
    Eigen::Map<Vector<double>>(normals, slopes_.cols()) += transposed_times(slopes_, missing);
  }

 private:
  Strata::Row weighted(Random& random) const {
    std::vector<double> point(places_.size() + 1);
    for (double& coordinate : point) coordinate = random.uniform();
    return strata_.row(point.data());
  }

  std::vector<Index> places_;
  Strata strata_;
  Matrix<double> slopes_;  // Of each variable's normal on those of the given ones.
  WeightCeiling ceiling_;
};

/// Draws each group by itself, given its own levels.
class SeverityConditionalSampler final : public ConditionalSampler {
 public:
  /// `chances` has for each variable the chance of its level, or 1 if it has none.
  SeverityConditionalSampler(const SeverityLaw& law, Vector<double> chances, std::uint64_t seed)
      : law_(law), chances_(std::move(chances)), seed_(seed) {
    for (Index g = 0; g < size_of(law_.groups()); ++g) {
      const FactorForm::Group& group = at(law_.groups(), g);
      std::vector<Index> places;
      std::vector<Constraint> constraints;
      for (Index j = 0; j < size_of(group.variables); ++j) {
        if (chances_(at(group.variables, j)) == 1) continue;
        places.push_back(j);
        constraints.push_back({chances_(at(group.variables, j)), 0, std::nullopt});
      }
      if (places.empty()) continue;
      check_given_count(size_of(places), BoxIntegral::widest);
      const Random random(seed, Stream::scenario, -1 - g);
      const GivenGroup& given =
          given_.try_emplace(g, law.record(), group, places, constraints, random).first->second;
      check_given_chance(given.ceiling().mean());
      chance_ *= given.ceiling().mean();
      acceptance_ = std::min(acceptance_, given.ceiling().acceptance());
    }
  }

  double chance() const override { return chance_; }

  /// That of the group which keeps least.
  double acceptance() const override { return acceptance_; }

  DrawnRows draw(Index first, Index count) const override {
    std::vector<RowFactors> rows(static_cast<std::size_t>(count), law_.blank());
    std::vector<Random> streams;
    for (Index i = 0; i < count; ++i) streams.emplace_back(seed_, Stream::scenario, first + i);
    Matrix<double> scores(count, chances_.size());
    for (Index g = 0; g < size_of(law_.groups()); ++g) {
      for (Index i = 0; i < count; ++i) law_.draw_group(g, at(rows, i), at(streams, i));
      Matrix<double> normals = law_.normals(g, rows);
      const auto given = given_.find(g);
      for (Index i = 0; i < count && given != given_.end(); ++i) {
        const Strata::Row drawn = given->second.draw(at(streams, i));
        at(rows, i).severities(g) = drawn.severity;
        given->second.condition(drawn, &normals(0, i));
      }
      law_.score(g, rows, std::move(normals), scores);
    }
    raise_to_levels(chances_, scores);
    return {std::move(scores)};
  }

 private:
  FactorForm law_;
  Vector<double> chances_;
  std::uint64_t seed_;
  std::map<Index, GivenGroup> given_;
  double chance_ = 1;
  double acceptance_ = 1;
};

}  // namespace maxpca::detail
