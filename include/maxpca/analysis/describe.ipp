#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/analysis/describe.hpp>

namespace maxpca {

namespace detail {

/// Three digits, written out from a thousandth up to a billion.
inline std::string three_digits(double value) {
  if (std::isinf(value)) return value > 0 ? "infinity" : "-infinity";
  const std::string digits = text::significant(value, 3);
  const bool whole = std::abs(value) >= 100 && std::abs(value) < 1e9;
  return whole ? text::fixed(*text::number(digits), 0) : digits;
}

inline std::string figure_line(const std::string& what, double value,
                               const std::optional<Interval<double>>& range, double confidence,
                               const char* unit = "") {
  std::string line = what + ": " + three_digits(value) + unit;
  if (range && !std::isnan(range->lower)) {
    line += " (" + text::significant(100 * confidence) +
            "% interval: " + three_digits(range->lower) + " to " + three_digits(range->upper) + ")";
  }
  return line + '\n';
}

}  // namespace detail

MAXPCA_INLINE std::string describe(const Analysis& analysis) {
  const std::vector<std::string>& low = analysis.options().low;
  const double missing = analysis.missing_share();
  return text::counted(analysis.variables().size(), "variable") + ", " +
         text::counted(analysis.measure().observations, "row") +
         (missing > 0 ? " (" + text::percent(missing) + " of cells missing)" : "") + ", " +
         text::counted(analysis.exceedances(), "exceedance") + " of level " +
         text::significant(analysis.threshold(), 4) + " (" + name_of(analysis.measure().norm) +
         " norm" + (analysis.options().side == Side::lower ? ", lower tail" : "") +
         (low.empty() ? "" : ", lower tail of " + text::printable(text::listed(low, 4))) + ")";
}

MAXPCA_INLINE std::string describe(const std::vector<Driver>& drivers) {
  std::vector<std::string> parts;
  double others = 0;
  for (const Driver& driver : drivers) {
    if (driver.share >= 0.05 || parts.empty()) {
      parts.push_back(driver.variable + " " + text::fixed(100 * driver.share, 0) + "%");
    } else {
      others += driver.share;
    }
  }
  if (others >= 0.005) parts.push_back("others " + text::fixed(100 * others, 0) + "%");
  return text::listed(parts, parts.size());
}

MAXPCA_INLINE std::string describe(const Question& question, const Answer& answer,
                                   double confidence) {
  std::string lines =
      answer.conditions.empty() ? "" : "For: " + text::printable(answer.conditions) + '\n';
  const auto add = [&](const std::string& what, double value,
                       const std::optional<Interval<double>>& range, const char* unit = "") {
    lines += detail::figure_line(what, value, range, confidence, unit);
  };
  if (const auto& at_risk = answer.value_at_risk) {
    add("Value at risk at " + text::significant(question.quantile.value_or(0), 15), at_risk->value,
        at_risk->interval);
  } else {
    add(question.within_year     ? "Chance per year"
        : question.given.empty() ? "Chance per row"
                                 : "Conditional chance",
        answer.probability, answer.interval);
  }
  if (const auto& shortfall = answer.expected_shortfall) {
    add("Expected shortfall", shortfall->value, shortfall->interval);
    std::vector<std::string> parts;
    for (const auto& [variable, contribution] : answer.contributions)
      parts.push_back(variable + " " + detail::three_digits(contribution));
    lines += "Contributions: " + text::printable(text::listed(parts, 6)) + '\n';
  }
  if (const auto& period = answer.return_period) {
    add("Return period", period->value,
        answer.interval ? std::optional(period->interval) : std::nullopt, " years");
  }
  if (const auto& life = answer.life_probability)
    add("Chance in " + text::significant(*question.life) + " years", life->value, life->interval);
  if (const auto& versus = answer.versus) {
    const std::string there = text::printable(versus->conditions);
    const Figure& other = versus->return_period ? *versus->return_period : versus->probability;
    add((versus->return_period ? "Return period for " : "Chance for ") + there, other.value,
        other.interval, versus->return_period ? " years" : "");
    add("Probability ratio", answer.probability_ratio->value, answer.probability_ratio->interval);
    if (const auto& change = versus->value_at_risk_change)
      add("Change in the value at risk", change->value, change->interval);
    constexpr std::size_t most_levels = 6;
    for (std::size_t j = 0; j < std::min(most_levels, answer.levels.size()); ++j) {
      const AnsweredLevel& level = answer.levels[j];
      add("Change in the level of " + text::printable(level.variable), level.change->value,
          level.change->interval);
    }
  }
  if (answer.drivers.empty()) return lines;
  return lines + "Drivers: " + text::printable(describe(answer.drivers)) + '\n';
}

MAXPCA_INLINE std::string describe_count(const Question& question) {
  if (question.share) {
    return "at least " + text::significant(100 * *question.share) + "%" +
           (question.by_area           ? " by area"
            : question.weights.empty() ? ""
                                       : " by weight");
  }
  return !question.needed        ? "all"
         : *question.needed == 1 ? "any"
                                 : "at least " + std::to_string(*question.needed);
}

MAXPCA_INLINE std::string describe(const Losses& losses, double confidence) {
  std::string lines =
      losses.conditions.empty() ? "" : "For: " + text::printable(losses.conditions) + '\n';
  lines += detail::figure_line("Average annual loss", losses.average_annual_loss.value,
                               losses.average_annual_loss.interval, confidence);
  lines += detail::figure_line("The same in the record itself", losses.record_annual_loss, {},
                               confidence);
  for (const auto& [heading, shares] :
       {std::pair{"Variables: ", &losses.variables}, {"Drivers: ", &losses.drivers}}) {
    std::vector<std::string> parts;
    for (const LossShare& own : *shares)
      parts.push_back(own.name + " " + text::fixed(100 * own.share, 0) + "%");
    if (!losses.drivers.empty()) lines += heading + text::printable(text::listed(parts, 6)) + '\n';
  }
  return lines;
}

MAXPCA_INLINE std::string describe(const DesignEvents& events) {
  using detail::three_digits;
  return "each event just reaches " +
         (events.level ? three_digits(*events.level) + ", which is" : "the levels, which are") +
         " passed " +
         (events.return_period
              ? "once in " + three_digits(*events.return_period) + " years"
              : "with a chance of " + three_digits(events.probability) + " in a row");
}

MAXPCA_INLINE std::string describe(const Check& check) {
  return "Check: at levels that the record reaches, it has this event in " +
         std::to_string(check.observed) + " of " + text::counted(check.rows, "row") +
         ", and the law expects " + text::fixed(check.expected, 1) + ".";
}

}  // namespace maxpca
