#pragma once

#include <cmath>
#include <cstdio>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/checks/record_check.hpp>
#include <maxpca/risk/interval/margin_replicate.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// Marks the variables whose new values cross 0, which their record never does. A fitted tail knows
/// nothing of such a physical limit.
inline void mark_crossings(const Margins& margins, const Matrix<double>& values,
                           std::vector<bool>& crosses) {
  crosses.resize(static_cast<std::size_t>(values.cols()));
  for (Index k = 0; k < values.cols(); ++k) {
    if (margins[k].record().front() > 0) continue;
    const double sign = margins.sign(k);
    const auto is_across = [&](double value) { return sign * value > 0; };
    if (count_where(values.col(k), is_across) > 0) at(crosses, k) = true;
  }
}

inline std::vector<Note> crossing_notes(const JointModel& fitted,
                                        const std::vector<bool>& crosses) {
  std::vector<std::string> names;
  for (Index k = 0; k < size_of(crosses); ++k) {
    if (at(crosses, k)) names.push_back(at(fitted.variables, k));
  }
  if (names.empty()) return {};
  return {{NoteKind::crosses_zero,
           "events cross 0, which the record never does, in " + text::listed(names), names}};
}

/// Writes what a user should know about the answer to a query.
class QueryNotes {
 public:
  QueryNotes(const JointModel& fitted, const Query& query, std::vector<Note>& notes)
      : fitted_(fitted), query_(query), notes_(notes) {}

  void on_levels() {
    name<Limit>(
        query_.limits, [](const Limit& limit) { return limit.chance == 0; }, NoteKind::beyond_tail,
        "the level of ",
        " is beyond the end of its fitted tail; that end is an estimate, and a probability "
        "of 0 is no guarantee");
    constexpr double tolerated_loss = 0.25;  // Of a level's chance, to the values that equal it.
    const auto is_tied = [&](const Limit& limit) {
      const Margin& margin = fitted_.margins[limit.variable];
      const double lost = limit.chance - margin.exceedance_probability(limit.level);
      return lost > tolerated_loss * limit.chance &&
             lost * static_cast<double>(margin.record().size()) > 1;
    };
    name<Limit>(query_.limits, is_tied, NoteKind::tied_level, "many values of ",
                " are equal, so no level has the chance that was asked for; the answer counts just "
                "enough of the equal values as passing to get that chance");
    const auto lacks_tail = [&](const Term& term) {
      const Margin& margin = fitted_.margins[term.variable];
      const std::vector<double>& record = margin.record();
      // Least values that pile up at 0, as on dry days, are a limit and need no tail.
      const bool ends = record.back() == 0 && count_above(record, 0) + 3 <= size_of(record);
      return term.weight < 0 && !margin.has_opposite_tail() && !ends;
    };
    name<Term>(query_.terms, lacks_tail, NoteKind::opposite_tail,
               "by its weight, the other extreme of ",
               " matters, for which there is no fitted tail; the sum "
               "allows for nothing beyond the record there, which understates the risk");
    if (!fitted_.window || query_.terms.size() < 2) return;
    notes_.push_back(
        {NoteKind::sum_of_maxima, "with " + mention(Option::window) +
                                      ", this is a sum of each variable's extreme within an event; "
                                      "those need not fall on one day"});
  }

  /// A loss given without its minus sign, or a quantile of 0.01 for 0.99, asks about the usual.
  void on_direction(const Answer& answer) {
    const bool low = fitted_.margins.sign() < 0;
    const auto is_usual = [&](const Limit& limit) {
      return fitted_.margins.sign(limit.variable) < 0 && limit.in_data_units &&
             limit.role != Role::below && limit.chance > 0.5;
    };
    name<Limit>(query_.limits, is_usual, NoteKind::ordinary_level, "the level of ",
                " is passed in most rows; the model is about low values, so passing a level means "
                "falling below it, and a loss needs its minus sign");
    if (query_.quantile.value_or(1) < 0.5) {
      notes_.push_back({NoteKind::ordinary_level,
                        "a quantile under 0.5 is no extreme; the worst row in a hundred is the "
                        "quantile 0.99, for low values as for high ones"});
    } else if (!query_.quantile && !query_.terms.empty() && query_.count(Role::given) == 0 &&
               !query_.rows_of_year && answer.probability > 0.5) {
      notes_.push_back({NoteKind::ordinary_level,
                        join({"the sum ", low ? "falls below" : "rises above",
                              " its level in most rows, so this is no extreme; check the level's "
                              "sign"})});
    }
  }

  void on_missing_mean() {
    const auto is_wild = [&](const Term& term) {
      return MarginReplicate(fitted_.margins[term.variable]).shape(term.weight) >= 1;
    };
    name<Term>(query_.terms, is_wild, NoteKind::no_mean, "the fitted tail of ",
               " has no mean, so the sum has no expected shortfall");
  }

  void on_clusters() {
    notes_.push_back(
        {NoteKind::clustered,
         "the model's extreme rows cluster in time, so an event that lasts several rows counts "
         "several times and return periods are too short; fit again with " +
             (fitted_.window ? "a longer " + mention(Option::window) : mention(Option::window))});
  }

  /// `threshold` is the marginal level above which the components were fitted.
  void on_missing_law(double threshold) {
    notes_.push_back({NoteKind::no_joint_law,
                      "this model has no joint law, as is so for files of version 0.1, so the "
                      "figure assumes that dependence never fades and can be wrong by orders of "
                      "magnitude; fit again for the corrected figure"});
    const auto is_low = [&](const Limit& limit) {
      return query_.limits.size() > 1 && limit.chance > 1 / threshold;
    };
    name<Limit>(query_.limits, is_low, NoteKind::low_level, "the level of ",
                " is less extreme than the model's threshold, and the dependence that was fitted "
                "above the threshold need not hold there");
  }

  void on_figure(const Answer& answer) {
    constexpr double visible_error = 0.01;  // It would show in the second digit.
    if (answer.probability == 0 && answer.numerical_error > 0) {
      notes_.push_back({NoteKind::numerical_error,
                        "the event is too rare to be computed, so its probability of 0 only means "
                        "that it is very small"});
    } else if (answer.numerical_error > visible_error) {
      notes_.push_back(
          {NoteKind::numerical_error,
           join({"the computation has a standard error of ",
                 std::ceil(100 * answer.numerical_error),
                 "% of the probability, since the event can come about in very many ways"})});
    } else if (answer.probability == 0 && !query_.terms.empty()) {
      notes_.push_back({NoteKind::beyond_tail,
                        "the sum cannot reach its level within the ends of the fitted tails; those "
                        "are estimates, and a probability of 0 is no guarantee"});
    }
  }

  void on_check(const Check& check, double clustering) {
    constexpr double significant = 2.33;  // A law that is right is faulted in one check of fifty.
    const double z =
        surprise(static_cast<double>(check.observed), check.expected) / std::sqrt(clustering);
    const std::string counts =
        join({"the record has ", check.observed,
              " rows with this event, at the levels of the check, but the law expects ",
              std::round(10 * check.expected) / 10});
    if (z > significant) {
      notes_.push_back(
          {NoteKind::understates, counts + "; the law understates this risk, so the true chance is "
                                           "probably higher, and the return period shorter"});
    } else if (z < -significant) {
      notes_.push_back(
          {NoteKind::overstates, counts + "; the law overstates this risk, so the true chance is "
                                          "probably lower, and the return period longer"});
    } else if (check.observed < RecordCheck::wanted / 4 || check.rows < 3 * RecordCheck::wanted) {
      notes_.push_back(
          {NoteKind::no_check,
           join({"the record is too thin to check this figure: it has enough of the variables in  ",
                 check.rows, " rows, and the event in ", check.observed, " even at low levels"})});
    }
  }

 private:
  /// A note that names the variables of those items for which a test holds, if there are any.
  template <typename Item>
  void name(const std::vector<Item>& items, const std::function<bool(const Item&)>& test,
            NoteKind kind, const char* before, const char* after) {
    std::vector<std::string> names;
    for (const Item& item : items) {
      if (test(item)) names.push_back(at(fitted_.variables, item.variable));
    }
    if (!names.empty()) notes_.push_back({kind, before + text::listed(names) + after, names});
  }

  JointModel fitted_;
  const Query& query_;
  std::vector<Note>& notes_;
};

}  // namespace maxpca::detail
