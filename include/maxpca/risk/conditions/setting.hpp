#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/conditions/conditions.hpp>
#include <maxpca/conditions/detail/covariate_series.hpp>
#include <maxpca/data/prepare.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca::detail {

/// The margin of a variable that has been shifted and scaled. A bound that the user gave stays.
inline Margin mapped_margin(const Margin& margin, Affine map, const EffectError& error) {
  std::vector<double> record = margin.record();
  for (double& value : record) value = map(value);
  MarginParts parts = margin.parts();
  parts.tail.threshold = map(parts.tail.threshold);
  parts.tail.law.scale *= map.factor;
  if (parts.opposite) {
    parts.opposite->threshold = -map(-parts.opposite->threshold);
    parts.opposite->law.scale *= map.factor;
  }
  for (CurvePoint& point : parts.known) point.level = map(point.level);
  if (parts.bound < record.front() ||
      (!parts.known.empty() && parts.bound <= parts.known.back().level))
    parts.bound = map(parts.bound);
  parts.effect = error;
  return {std::move(record), std::move(parts)};
}

/// As in "June to August".
inline std::string months_text(Season months) {
  constexpr const char* names[] = {"January",   "February", "March",    "April",
                                   "May",       "June",     "July",     "August",
                                   "September", "October",  "November", "December"};
  const std::string first = names[months.first - 1];
  return months.first == months.last ? first : first + " to " + names[months.last - 1];
}

/// A model under some conditions, and in some months: one with a single margin for each variable,
/// which is all that questions and catalogues need to know. The fitted model must outlive it.
class Setting {
 public:
  /// `option` is the one that gave the conditions.
  Setting(const DataModel& fitted, const std::optional<Conditions>& conditions,
          std::optional<Season> months = {}, int threads = 1, Option option = Option::at)
      : fitted_(fitted), option_(option), threads_(threads) {
    if (fitted.adjusted) {
      const Adjustment& adjustment = fitted.adjusted->adjustment;
      own_.emplace(fitted).adjusted.reset();
      adjustment.covariate ? follow(*adjustment.covariate, conditions)
                           : follow(*adjustment.volatility, conditions);
    } else if (conditions) {
      throw Refusal(
          mention(option) +
          " needs a model with conditions, but this one is the same at all times; fit it with " +
          mention(Option::covariate) + " or " + mention(Option::volatility));
    }
    if (!months) return;
    check_months(*months);
    if (months->months() < 12) keep(*months);
  }

  const DataModel& model() const { return own_ ? *own_ : fitted_; }

  /// The conditions in a few words, or nothing for a model that has none.
  const std::string& words() const { return words_; }

  /// The share of the rows that lie in the months.
  double share_of_rows() const { return share_of_rows_; }

  /// The options for return levels, whose years then hold the rows of the months alone.
  RiskOptions counting(RiskOptions options) const {
    if (options.versus)
      throw Refusal("return levels take no " + mention(Option::versus) +
                    "; ask for a level's risk to compare it");
    if (!options.rows_per_year) options.rows_per_year = fitted_.rows_per_year;
    if (options.rows_per_year) *options.rows_per_year *= share_of_rows_;
    return options;
  }

  /// They say what the figures are for, and warn of conditions that the record never had.
  const std::vector<Note>& notes() const { return notes_; }

  /// Puts those before some other notes.
  void introduce(std::vector<Note>& notes) const {
    notes.insert(notes.begin(), notes_.begin(), notes_.end());
  }

 private:
  static void check_months(Season months) {
    require(months.first >= 1 && months.first <= 12 && months.last >= 1 && months.last <= 12,
            "months must be from 1 to 12, got ", months.first, " and ", months.last);
  }

  /// `change` gives a variable's map and its error, in data units.
  template <typename Change>
  void map_margins(Change change) {
    const Margins& adjusted = fitted_.adjusted->margins;
    std::vector<std::optional<Margin>> mapped(fitted_.variables.size());
    Workers(threads_).for_each(size_of(mapped), [&](Index k) {
      auto [map, error] = change(k);
      for (double* value : {&map.shift, &error.shift, &error.centre}) *value *= adjusted.sign(k);
      try {
        at(mapped, k) = mapped_margin(adjusted[k], map, error);
      } catch (const std::invalid_argument&) {
        // It stays empty, so that the error is the same on any number of threads.
      }
    });
    std::vector<Margin> margins;
    for (Index k = 0; k < size_of(mapped); ++k) {
      require(at(mapped, k).has_value(), "the values of ", at(fitted_.variables, k).c_str(),
              " cannot be computed for ", words_.c_str(), ", which is too far from the record");
      margins.push_back(std::move(*at(mapped, k)));
    }
    own_->margins = {std::move(margins), adjusted.side(), adjusted.low()};
  }

  double value_for(const CovariateEffects& fitted, const Conditions& conditions) const {
    if (conditions.value) {
      require(std::isfinite(*conditions.value), "the covariate's value must be finite, got ",
              *conditions.value);
      return *conditions.value;
    }
    if (conditions.time.empty()) return fitted.latest;
    const Covariate& covariate = fitted.covariate;
    if (const auto mean = CovariateSeries(covariate).mean(WrittenTime(conditions.time).span()))
      return *mean;
    const auto [first, last] = std::minmax_element(covariate.times.begin(), covariate.times.end());
    throw Refusal("the covariate " + covariate.name + " has no value for " + conditions.time +
                  ", as it runs from " + *first + " to " + *last + "; state its value, as in " +
                  mention(option_, text::fixed(fitted.latest, 2)));
  }

  void follow(const CovariateEffects& fitted, const std::optional<Conditions>& asked) {
    const Conditions conditions = asked.value_or(Conditions::latest());
    const double value = value_for(fitted, conditions);
    const std::string time =
        conditions.are_latest() ? std::to_string(fitted.last_year) : conditions.time;
    const std::string stated = fitted.covariate.name + " at " + text::significant(value, 5);
    words_ = time.empty() ? stated : fitted.covariate.is_time() ? time : time + ", with " + stated;
    notes_.push_back({NoteKind::conditions,
                      asked ? Message("the figures are for " + words_)
                            : "the figures are for " + words_ + ", the record's last year; " +
                                  mention(option_) + " chooses other conditions"});

    const auto [least, most] = std::minmax_element(fitted.rows.begin(), fitted.rows.end());
    if (std::max(*least - value, value - *most) > (*most - *least) / 2) {
      notes_.push_back(
          {NoteKind::beyond_conditions,
           stated + " lies far outside the fitted range, " + text::significant(*least, 5) + " to " +
               text::significant(*most, 5) +
               "; the figures suppose that its effect goes on as it was fitted, and the "
               "intervals do not allow for any other course"});
    }
    double mean = 0;
    for (const double row : fitted.rows) mean += row / static_cast<double>(fitted.rows.size());
    map_margins([&](Index k) {
      const VariableEffect& effect = at(fitted.effects, k);
      // A wrong slope turns the record about its mean, and leaves that right.
      const double error = effect.error * (value - mean);
      const bool shifts = effect.effect == Effect::shift;
      return std::pair{effect.after(value - fitted.latest),
                       EffectError{shifts ? error : 0, shifts ? 0 : error, 0, fitted.alike}};
    });
  }

  void follow(const Volatility& fitted, const std::optional<Conditions>& asked) {
    if (asked && !asked->are_latest()) {
      throw Refusal(
          "a model with volatility answers for the row after the last that it has seen, so it "
          "takes only " +
          mention(option_, "latest"));
    }
    words_ = "the row after " + (fitted.last_time.empty() ? "the last one" : fitted.last_time);
    notes_.push_back(
        {NoteKind::conditions,
         "the figures are for " + words_ +
             ", at its forecast volatility; periods in years suppose that this volatility lasts"});
    constexpr double alike = 0.5;  // Assets share their crises, and so the errors of their fits.
    map_margins([&](Index k) {
      const Garch& garch = at(fitted.variables, k);
      return std::pair{Adjustment::at_variance(garch, garch.tomorrow),
                       EffectError{0, garch.error, garch.mean, alike}};
    });
  }

  void keep(Season months) {
    const std::vector<int>& days = fitted_.days_of_year;
    if (days.empty())
      throw Refusal(mention(Option::months) + " needs a model whose record had dates");
    const bool has_seasons = fitted_.law && fitted_.law->copula().seasons() != nullptr;
    if (!has_seasons && fitted_.unmodelled.seasons) {
      throw Refusal(
          "this model was fitted without seasons, so it cannot tell months apart; fit it again "
          "with "
          "them, from three years or more, or fit those months alone with " +
          mention(Option::months));
    }
    const auto rows =
        std::count_if(days.begin(), days.end(), [&](int day) { return months.has(month_of(day)); });
    const std::string shown = months_text(months);
    require(rows > 0, "the model's record has no row in ", shown.c_str());
    share_of_rows_ = static_cast<double>(rows) / static_cast<double>(days.size());
    words_ += (words_.empty() ? "" : ", in ") + shown;
    notes_.push_back(
        {NoteKind::conditions, "chances are for a row in " + shown +
                                   ", and return periods count only what happens then" +
                                   (has_seasons ? "" : "; the record shows no season")});
    if (!has_seasons) return;
    if (!own_) own_.emplace(fitted_);
    own_->law = fitted_.law->within(months);
  }

  const DataModel& fitted_;
  Option option_;
  int threads_;
  std::optional<DataModel> own_;
  std::string words_;
  double share_of_rows_ = 1;
  std::vector<Note> notes_;
};

}  // namespace maxpca::detail
