#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/conditions/detail/fit.hpp>
#include <maxpca/conditions/detail/row_times.hpp>
#include <maxpca/data/detail/rows.hpp>
#include <maxpca/data/diagnose.hpp>
#include <maxpca/law/joint_law.hpp>
#include <maxpca/risk/conditions/adjusted_record.hpp>

namespace maxpca::detail {

/// Refuses options on conditions that do not go together.
inline void check_conditions(const AnalysisOptions& options) {
  const auto forbid = [](bool are_given, Option one, Option other, const char* reason) {
    if (are_given)
      throw Refusal(mention(one) + " cannot be combined with " + mention(other) + reason);
  };
  forbid(options.volatility && options.window, Option::volatility, Option::window,
         ", since it follows each row from the one before");
  forbid(options.volatility && options.covariate, Option::volatility, Option::covariate, "");
  forbid(options.volatility && !options.known_levels.empty(), Option::volatility,
         Option::known_levels, ", since its levels change from day to day");
  if (options.effect && !options.covariate)
    throw Refusal(mention(Option::effect) + " needs " + mention(Option::covariate));
}

/// Warns of the change that the options leave.
inline void note_change(Dataset& data, const SignsOfChange& signs, const AnalysisOptions& options) {
  for (Note& note : notes_on_change(data, signs)) {
    if (note.kind != NoteKind::volatility || !(options.window || options.volatility))
      data.notes.push_back(std::move(note));
  }
}

/// What a study does about a law that changes with time: the covariate or volatility that it takes
/// out, the days by which it finds seasons, and the anomalies.
class Conditioning {
 public:
  Conditioning(Dataset& data, const AnalysisOptions& options, const Sides& sides) {
    if (options.covariate) {
      adjustment_ = fit_covariate(data, sides, *options.covariate, options.effect, options.threads);
    } else if (options.volatility) {
      adjustment_ = fit_volatility(data, options.threads);
    }
    if (adjustment_ && data.peak_lists == true) {
      refuse_data(data, "lists of peaks take neither " + mention(Option::covariate) + " nor " +
                            mention(Option::volatility) +
                            ", since their levels between the peaks are unknown; use the annual "
                            "maxima or the daily values");
    }
    if (adjustment_) adjusted_ = adjustment_->adjusted(data.values);
    // The rows of a list of peaks are outcomes, and not the days of a calendar.
    if (options.seasons && data.peak_lists != true) days_ = RowTimes(data).days;
    if (options.anomalies) find_anomalies(data, options, sides);
  }

  const std::optional<Adjustment>& adjustment() const { return adjustment_; }

  /// Empty unless seasons are to be looked for.
  const std::vector<int>& days() const { return days_; }

  /// The values whose law changes with nothing but the season.
  const Matrix<double>& steady(const Dataset& data) const {
    return adjustment_ ? adjusted_ : data.values;
  }

  /// With their extremes on top, and only their order known. Empty unless they were asked for.
  const Matrix<double>& anomalies() const { return anomalies_; }

  /// Says what was taken out, and warns of the change that is left.
  void write_notes(Dataset& data, const AnalysisOptions& options, const Sides& sides) const {
    if (adjustment_) {
      const auto is_trend = [](const Note& note) { return note.kind == NoteKind::trend; };
      data.notes.erase(std::remove_if(data.notes.begin(), data.notes.end(), is_trend),
                       data.notes.end());
      data.notes.push_back(adjustment_->covariate ? on_effects(data) : on_volatility(data));
      Dataset rest = data;
      rest.values = adjusted_;
      for (Note& note : diagnose(rest, options.side, items_at(data.names, sides.low()))) {
        if (is_trend(note)) data.notes.push_back(std::move(note));
      }
    }
    if (data.peak_lists == true) return;
    note_change(data, signs_of_change(data, steady(data), sides, data.variables(), options.threads),
                options);
  }

  /// What those notes leave to be warned of in answers.
  Unmodelled unmodelled(const Dataset& data) const {
    Unmodelled found{{}, {}, !can_show_seasons(days_)};
    for (const Note& note : data.notes) {
      if (note.kind != NoteKind::trend && note.kind != NoteKind::volatility) continue;
      std::vector<std::string>& names =
          note.kind == NoteKind::trend ? found.trend : found.volatility;
      names.insert(names.end(), note.variables.begin(), note.variables.end());
    }
    return found;
  }

 private:
  void find_anomalies(const Dataset& data, const AnalysisOptions& options, const Sides& sides) {
    if (days_.empty() && !adjustment_) {
      refuse_data(data, mention(Option::anomalies) +
                            " needs seasons, which come from a column of dates, or else " +
                            mention(Option::covariate) + " or " + mention(Option::volatility));
    }
    const JointRecord ranks =
        anomaly_ranks(oriented(steady(data), sides), {options.seed, options.threads, days_});
    anomalies_.resize(data.rows(), data.variables());
    for (Index cell = 0; cell < anomalies_.size(); ++cell) {
      const double place = at(at(ranks, cell / data.rows()).places, cell % data.rows());
      anomalies_(cell) = place == 0 ? gap : -place;
    }
  }

  /// As in "from 0.5 to 1.2".
  static std::string range_text(const std::vector<double>& values, const char* unit) {
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const std::string first = text::significant(*least, 3) + unit;
    const std::string last = text::significant(*most, 3) + unit;
    return first == last ? first : first + " to " + last;
  }

  Note on_effects(const Dataset& data) const {
    const CovariateEffects& fitted = *adjustment_->covariate;
    std::vector<double> shifts;
    std::vector<double> percentages;
    std::vector<std::string> without;
    for (Index k = 0; k < data.variables(); ++k) {
      const auto& [effect, slope, error] = at(fitted.effects, k);
      if (error == 0) {
        without.push_back(data.name(k));
      } else if (effect == Effect::shift) {
        shifts.push_back(slope);
      } else {
        percentages.push_back(100 * std::expm1(slope));
      }
    }
    std::string words =
        fitted.covariate.is_time() ? "each year" : "each unit of " + fitted.covariate.name;
    if (!shifts.empty())
      words +=
          " shifts " + text::counted(shifts.size(), "variable") + " by " + range_text(shifts, "");
    if (!shifts.empty() && !percentages.empty()) words += ", and";
    if (!percentages.empty())
      words += " scales " + text::counted(percentages.size(), "variable") + " by " +
               range_text(percentages, "%");
    if (without.size() == data.names.size()) words += " moves no variable";
    if (!without.empty())
      words += "; the record tells no effect on " + text::listed(without) + ", so there is none";
    return {NoteKind::effects, words, without};
  }

  Note on_volatility(const Dataset& data) const {
    std::vector<double> ratios;
    for (const Garch& garch : adjustment_->volatility->variables)
      ratios.push_back(std::sqrt(garch.tomorrow));
    return {NoteKind::effects,
            "filtered the volatility of " + text::counted(data.variables(), "variable") +
                "; after the last row it is " + range_text(ratios, "") + " times the usual"};
  }

  std::optional<Adjustment> adjustment_;
  Matrix<double> adjusted_;
  Matrix<double> anomalies_;
  std::vector<int> days_;
};

}  // namespace maxpca::detail
