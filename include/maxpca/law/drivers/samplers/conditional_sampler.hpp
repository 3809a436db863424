#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include <maxpca/law/detail/weight_ceiling.hpp>
#include <maxpca/law/drivers/samplers/box_sampler.hpp>
#include <maxpca/law/drivers/samplers/whole_group.hpp>

namespace maxpca::detail {

/// Draws the rows of one form in which some of its variables pass their levels. Those come from a
/// BoxSampler, whose rows are kept in proportion to their weights. The other variables are drawn
/// freely given the drivers, and their normals are then moved by their regression on these.
class GivenForm {
 public:
  /// `links` has the correlations of the given variables' scores with all, a column for each.
  GivenForm(const Form& whole, const std::vector<Index>& places,
            const std::vector<Constraint>& bounds, const Matrix<double>& among,
            Matrix<double> links, Random random)
      : places_(places),
        form_(whole.among(places)),
        sampler_(form_, bounds, root_of(form_, among)),
        ceiling_([&] {
          BoxSampler::Row row;
          return sampler_.draw(random, row);
        }) {
    const VarianceShares shares(form_.field());
    for (double& link : entries(links)) link = shares.pattern * link + shares.common;
    for (Index i = 0; i < size_of(places_); ++i) links(i, at(places_, i)) = 1;
    slopes_ = solved(shares.correlation(among), links);
  }

  const WeightCeiling& ceiling() const { return ceiling_; }

  /// Draws a row of the group, and returns the normals that the given variables must have.
  Vector<double> draw(const WholeGroup& group, GroupRow& row, Random& random) const {
    BoxSampler::Row box;
    while (!ceiling_.keeps(sampler_.draw(random, box), random)) {
    }
    std::copy_n(box.drivers, form_.drivers(), row.drivers.begin());
    group.draw_places(0, group.size(), row, random);
    Vector<double> normals(size_of(places_));
    for (Index j = 0; j < normals.size(); ++j) {
      normals(j) = box.bounded.normals[j];
      row.set(at(places_, j),
              sampler_.bounded().cause(j, box.drivers, normals(j), random.uniform()));
    }
    return normals;
  }

  /// Moves the normals of a free row so that the given variables have theirs.
  void condition(Vector<double> given, double* normals) const {
    for (Index j = 0; j < given.size(); ++j) given(j) -= normals[at(places_, j)];
    const Vector<double> moves = transposed_times(slopes_, given);
    for (Index j = 0; j < moves.size(); ++j) normals[j] += moves(j);
  }

 private:
  std::vector<Index> places_;
  Form form_;
  BoxSampler sampler_;
  WeightCeiling ceiling_;
  Matrix<double> slopes_;  // Of each variable's normal on those of the given ones.
};

/// Draws each group by itself, given its own levels.
class DriverConditionalSampler final : public ConditionalSampler {
 public:
  /// `chances` has for each variable the chance of its level, or 1 if it has none.
  DriverConditionalSampler(const DriverLaw& law, Vector<double> chances, std::uint64_t seed)
      : groups_(whole_groups(law)), chances_(std::move(chances)), seed_(seed) {
    for (Index g = 0; g < size_of(groups_); ++g) add_given(g);
  }

  double chance() const override { return chance_; }
  /// That of the group which keeps least.
  double acceptance() const override { return acceptance_; }

  DrawnRows draw(Index first, Index count) const override {
    std::vector<Random> streams;
    for (Index i = 0; i < count; ++i) streams.emplace_back(seed_, Stream::scenario, first + i);
    DrawnRows drawn{Matrix<double>(count, chances_.size()),
                    std::vector<DriverPlace>(streams.size())};
    Vector<double> highest = Vector<double>::Constant(count, -HUGE_VAL);
    for (Index g = 0; g < size_of(groups_); ++g) {
      const WholeGroup& group = at(groups_, g);
      const auto given = given_.find(g);
      std::vector<GroupRow> rows(streams.size(), group.blank());
      std::vector<Vector<double>> aims;
      for (Index i = 0; i < count; ++i) {
        if (given == given_.end()) {
          group.draw_freely(at(rows, i), at(streams, i));
          continue;
        }
        const Index f = at(rows, i).form = WeightedChoice(given->second.chances)(at(streams, i));
        aims.push_back(at(given->second.forms, f).draw(group, at(rows, i), at(streams, i)));
      }
      Matrix<double> normals = group.normals(rows);
      for (Index i = 0; i < size_of(aims); ++i) {
        at(given->second.forms, at(rows, i).form).condition(at(aims, i), &normals(0, i));
      }
      group.score(rows, std::move(normals), drawn, highest);
    }
    raise_to_levels(chances_, drawn.scores);
    return drawn;
  }

 private:
  struct Given {
    std::deque<GivenForm> forms;
    std::vector<double> chances;  ///< That a row follows each, and passes the levels.
  };

  void add_given(Index g) {
    const GroupLaw& law = at(groups_, g).law();
    std::vector<Constraint> all;
    for (const Index k : law.variables()) all.push_back({chances_(k), 0, std::nullopt});
    const std::vector<Index> places = bounded_places(all);
    if (places.empty()) return;
    check_given_count(size_of(places), BoundedNormals::widest);
    Given& given = given_[g];
    double chance = 0;
    double tries = 0;
    for (Index f = 0; f < size_of(law.forms()); ++f) {
      const Matrix<double> scores = law.scores(f, places);
      Matrix<double> links(size_of(places), law.size());
      for (Index j = 0; j < law.size(); ++j)
        links.col(j) = column_products(scores, law.scores(f, {j}));
      const WeightCeiling& ceiling =
          given.forms
              .emplace_back(at(law.forms(), f), places, items_at(all, places),
                            column_products(scores, scores), std::move(links),
                            Random(seed_, Stream::scenario, -1 - g))
              .ceiling();
      chance += given.chances.emplace_back(at(law.weights(), f) * ceiling.mean());
      if (ceiling.mean() > 0) tries += given.chances.back() / ceiling.acceptance();
    }
    check_given_chance(chance);
    chance_ *= chance;
    acceptance_ = std::min(acceptance_, chance / tries);
  }

  std::deque<WholeGroup> groups_;
  Vector<double> chances_;
  std::uint64_t seed_;
  std::map<Index, Given> given_;
  double chance_ = 1;
  double acceptance_ = 1;
};

}  // namespace maxpca::detail
