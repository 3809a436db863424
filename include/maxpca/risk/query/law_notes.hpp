#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/detail/shared_rows.hpp>
#include <maxpca/law/detail/twins.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/query/query.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// `whose` says what the law then gets wrong.
inline Note misfit_note(const PartCheck& check, const char* whose) {
  constexpr const char* parts[] = {"closely related variables", "loosely related variables",
                                   "large parts of the network"};
  const bool is_low = check.observed > check.expected;
  return {is_low ? NoteKind::understates : NoteKind::overstates,
          join({"the record has ", std::round(check.observed), " joint extremes of ",
                parts[static_cast<int>(check.part)], ", but the law expects ",
                std::round(check.expected), ", so it probably ",
                is_low ? "understates " : "overstates ", whose})};
}

/// A warning for each part of the network that the law fits badly.
inline void note_misfits(const JointLaw& law, const char* whose, std::vector<Note>& notes) {
  if (law.copula().drivers() == nullptr) return;
  for (const GroupDrivers& group : law.copula().drivers()->groups()) {
    for (const PartCheck& check : group.checks) {
      if (fits_badly(check)) notes.push_back(misfit_note(check, whose));
    }
  }
}

/// A warning for the first twin, if there is one. `effect` says what follows.
inline void note_twins(const JointModel& fitted, const Twins& twins, const char* effect,
                       std::vector<Note>& notes) {
  if (twins.all().empty()) return;
  const auto& [variable, twin] = *twins.all().begin();
  std::vector<std::string> names{at(fitted.variables, twin.original)};
  for (const auto& entry : twins.all()) names.push_back(at(fitted.variables, entry.first));
  notes.push_back({NoteKind::equal_ranks,
                   at(fitted.variables, variable) + " has the " +
                       (twin.is_reversed ? "reverse ranks of " : "same ranks as ") + names.front() +
                       ", so one is a function of the other; " + effect,
                   names});
}

/// Writes what the law's own weaknesses mean for the answer to a query.
class LawNotes {
 public:
  LawNotes(const JointModel& fitted, const Query& query, Answer& answer)
      : fitted_(fitted), query_(query), variables_(query.variables()), answer_(answer) {}

  void write() {
    const Drivers* drivers = fitted_.law->copula().drivers();
    if (drivers == nullptr) {
      answer_.notes.push_back(
          {NoteKind::older_law,
           "this model's joint law has one kind of dependence for all linked variables, as in "
           "files "
           "of version 0.2; fitting again gives a better law, with several drivers"});
    } else {
      on_parts(*drivers);
      on_shared_rows();
    }
    note_twins(fitted_, Twins(fitted_.law->record(), variables_),
               query_.is_box() ? "the figure treats them as one variable"
                               : "the law only comes close to that, so name just one of them",
               answer_.notes);
  }

 private:
  void on_parts(const Drivers& drivers) {
    std::map<Index, std::vector<Index>> by_group;
    for (const Index k : variables_) by_group[fitted_.law->group_of(k)].push_back(k);
    for (const auto& [group, members] : by_group) {
      for (const PartCheck& check : at(drivers.groups(), group).checks) {
        if (fits_badly(check) && leans_on(check, members)) {
          answer_.notes.push_back(misfit_note(check, "how often these are extreme together"));
        }
      }
    }
  }

  /// A count or a sum of many variables leans on the areas. Any other figure that needs several
  /// variables leans on its least correlated pair.
  bool leans_on(const PartCheck& check, const std::vector<Index>& members) const {
    constexpr std::size_t area = 8;
    if (members.size() >= area) return check.part == NetworkPart::areas;
    const bool is_any = query_.is_partial() && query_.needed == 1 && query_.count(Role::given) == 0;
    if (members.size() < 2 || check.part == NetworkPart::areas || is_any) return false;
    const Matrix<double> scores = scores_of(fitted_.law->residuals(), members);
    const double least = column_products(scores, scores).minCoeff();
    constexpr double rounding = 1e-4;
    return check.part == NetworkPart::near_pairs ? least > check.correlation - rounding
                                                 : least < check.correlation + rounding;
  }

  /// If the variables fall into sets that were hardly ever observed together, any dependence
  /// between those is possible.
  void on_shared_rows() {
    constexpr Index fewest = 10;
    const SharedRows shared(fitted_.law->record(), variables_);
    if (!shared.has_gaps()) return;
    std::vector<Index> linked{0};
    std::vector<Index> apart = all_indices(size_of(variables_));
    apart.erase(apart.begin());
    for (Index next = 0; next < size_of(linked) && !apart.empty(); ++next) {
      std::vector<Index> still;
      for (const Index j : apart)
        (shared(at(linked, next), j) >= fewest ? linked : still).push_back(j);
      apart = std::move(still);
    }
    if (apart.empty()) return;
    const std::vector<std::string> names{at(fitted_.variables, variables_.front()),
                                         at(fitted_.variables, at(variables_, apart.front()))};
    answer_.notes.push_back(
        {NoteKind::unlinked,
         names[0] + " and " + names[1] + " are observed together in " +
             text::counted(shared(0, apart.front()), "row") +
             ", so the record does not show how they depend on each other; rely on the interval, "
             "which allows for any dependence, and not on the figure",
         names});
    if (answer_.interval) widen(*answer_.interval);
  }

  /// To the bounds that the margins alone set on the event (Fréchet, 1935).
  void widen(Interval<double>& interval) const {
    if (!query_.terms.empty()) return;
    double most = 1;
    double counted = 0;
    double likeliest = 0;
    for (const Limit& limit : query_.limits) {
      if (limit.role != Role::event) continue;
      const double in_span = limit.chance * query_.rows_of_year.value_or(1);
      most = std::min(most, in_span);
      counted += in_span;
      likeliest = std::max(likeliest, limit.chance);
    }
    if (query_.is_partial()) most = counted / static_cast<double>(query_.needed);
    const bool is_plain = query_.count(Role::event) == size_of(query_.limits);
    interval = {std::min(interval.lower,
                         is_plain && query_.needed == 1 && !query_.is_weighted() ? likeliest : 0),
                std::min(1.0, std::max(interval.upper, query_.count(Role::given) > 0 ? 1 : most))};
  }

  JointModel fitted_;
  const Query& query_;
  std::vector<Index> variables_;
  Answer& answer_;
};

}  // namespace maxpca::detail
