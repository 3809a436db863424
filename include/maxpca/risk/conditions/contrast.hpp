#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/years/yearly_chance.hpp>

namespace maxpca::detail {

/// Compares the answer to a query with that under other conditions, as attribution studies do. The
/// event is the same in data units.
class Contrast {
 public:
  Contrast(const Setting& own, const Setting& other, double confidence, std::uint64_t seed,
           Workers& workers)
      : own_(own.model()), other_(other), confidence_(confidence), seed_(seed), workers_(workers) {}

  /// `answer` has the figures under the query's own conditions.
  void add_to(Answer& answer, const Query& query) const {
    for (Index j = 0; j < size_of(query.limits); ++j)
      at(answer.levels, j).change = change_of(at(query.limits, j));
    Query event = query;
    for (Limit& limit : event.limits) limit.in_data_units = true;
    Versus versus{other_.words()};
    if (query.quantile) {
      Replicated change = ReplicatedQuantile(own_, event, seed_, workers_).level;
      event.above = change.value;
      const Replicated before =
          ReplicatedQuantile(other_.model(), elsewhere(event), seed_, workers_).level;
      change = {change.value - before.value, change.replicates - before.replicates};
      versus.value_at_risk_change = change.figure(confidence_, own_.margins.sign() * query.unit);
      event.quantile.reset();
    }
    Replicated ratio = QueryChance(own_, event, seed_, workers_);
    const Query there = elsewhere(event);
    const QueryChance before(other_.model(), there, seed_, workers_);
    versus.probability = before.figure(confidence_);
    ratio.value = answer.probability / before.value;
    for (Index r = 0; r < ratio.replicates.size(); ++r) ratio.replicates(r) /= before.replicates(r);
    answer.probability_ratio =
        std::isnan(ratio.value) ? Figure{gap, {gap, gap}} : ratio.figure(confidence_);
    answer.versus = std::move(versus);

    for (const Note& note : other_.notes()) {
      if (note.is_warning()) answer.notes.push_back(note);
    }
    if (before.value > 0) return;
    answer.notes.push_back({NoteKind::beyond_tail,
                            "for " + other_.words() +
                                " the event lies beyond the end of a fitted tail; that end is an "
                                "estimate, so rely on the lower end of the ratio's interval"});
  }

 private:
  Query elsewhere(Query query) const {
    for (Limit& limit : query.limits)
      limit.chance = other_.model().margins[limit.variable].exceedance_probability(limit.level);
    return query;
  }

  /// By how much a level lies above the one that is as rare under the other conditions.
  Figure change_of(const Limit& limit) const {
    const Margin& own = own_.margins[limit.variable];
    const Margin& other = other_.model().margins[limit.variable];
    // Both are the same record, shifted and scaled.
    const double factor = other.tail().scale / own.tail().scale;
    const double before = other.threshold() + factor * (limit.level - own.threshold());
    const auto change = [&](double error) {
      const double unmoved = own.parts().effect->moved(limit.level, -error);
      const double there = before + factor * (unmoved - limit.level);
      return own_.margins.sign(limit.variable) *
             (limit.level - other.parts().effect->moved(there, error));
    };
    const double reach = normal_level((1 - confidence_) / 2);
    return {change(0),
            {std::min(change(-reach), change(reach)), std::max(change(-reach), change(reach))}};
  }

  const DataModel& own_;
  const Setting& other_;
  double confidence_;
  std::uint64_t seed_;
  Workers& workers_;
};

}  // namespace maxpca::detail
