#pragma once

// The keys of a model file on its conditions, and on what it does not allow for.

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

#include <maxpca/conditions/detail/covariate_series.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/io/models/detail/json_fields.hpp>
#include <maxpca/io/models/detail/margin_json.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca::io::detail {

inline constexpr std::pair<const char*, double maxpca::detail::Garch::*> garch_keys[] = {
    {"mean", &maxpca::detail::Garch::mean},
    {"usual", &maxpca::detail::Garch::usual},
    {"floor", &maxpca::detail::Garch::floor},
    {"after_rise", &maxpca::detail::Garch::after_rise},
    {"after_fall", &maxpca::detail::Garch::after_fall},
    {"memory", &maxpca::detail::Garch::memory},
    {"error", &maxpca::detail::Garch::error},
    {"tomorrow", &maxpca::detail::Garch::tomorrow}};

inline nlohmann::ordered_json conditions_json(const maxpca::detail::AdjustedRecord& record) {
  nlohmann::ordered_json json;
  const auto& [covariate, volatility] = record.adjustment;
  if (covariate) {
    json["covariate"] = {{"name", text::printable(covariate->covariate.name)},
                         {"times", covariate->covariate.times},
                         {"values", covariate->covariate.values},
                         {"rows", covariate->rows},
                         {"last_year", covariate->last_year},
                         {"latest", covariate->latest},
                         {"alike", covariate->alike}};
  } else {
    json["volatility"] = {{"last_time", volatility->last_time}};
    if (volatility->last_second) json["volatility"]["last_second"] = *volatility->last_second;
  }
  for (Index k = 0; k < record.margins.variables(); ++k) {
    nlohmann::ordered_json own = margin_json(record.margins[k], false, false);
    if (covariate) {
      const auto& [effect, slope, error] = maxpca::detail::at(covariate->effects, k);
      own["effect"] = {{"kind", name_of(effect)}, {"slope", slope}, {"error", error}};
    } else {
      for (const auto& [key, member] : garch_keys)
        own["garch"][key] = maxpca::detail::at(volatility->variables, k).*member;
    }
    json["margins"].push_back(std::move(own));
  }
  return json;
}

inline std::vector<std::string> read_texts(const JsonField& field) {
  std::vector<std::string> texts;
  for (const JsonField& item : field.items()) texts.push_back(item.text());
  return texts;
}

/// A number within some bounds.
inline double read_within(const JsonField& field, double least, double most) {
  if (!(field.number() >= least && field.number() <= most))
    field.fail("must be from " + text::exact(least) + " to " + text::exact(most));
  return field.number();
}

inline maxpca::detail::CovariateEffects read_covariate(const JsonField& field, Index rows) {
  maxpca::detail::CovariateEffects found{{text::printable(field["name"].text()),
                                          read_texts(field["times"]), field["values"].numbers()},
                                         field["rows"].numbers(),
                                         std::llround(read_within(field["last_year"], -1e6, 1e6)),
                                         field["latest"].number()};
  found.alike = read_within(field["alike"], 0, 1);
  const auto is_gap = [](double value) { return std::isnan(value); };
  if (maxpca::detail::size_of(found.rows) != rows ||
      std::any_of(found.rows.begin(), found.rows.end(), is_gap))
    field["rows"].fail("must have a number for each row of the record");
  field.checked([&] { return maxpca::detail::CovariateSeries(found.covariate); });
  return found;
}

inline maxpca::detail::Garch read_garch(const JsonField& field) {
  maxpca::detail::Garch garch;
  for (const auto& [key, member] : garch_keys) {
    garch.*member = field[key].number();
    if (member != &maxpca::detail::Garch::mean && garch.*member < 0)
      field[key].fail("must not be negative");
  }
  if (!(garch.usual > 0 && garch.floor > 0 && garch.tomorrow > 0))
    field.fail("must have positive variances");
  return garch;
}

/// Adjusts the `kept` variables again, from their `plain` margins and their `ranks`. Those become
/// the ranks of the adjusted values.
inline std::shared_ptr<const maxpca::detail::AdjustedRecord> read_conditions(
    const JsonField& field, const Margins& plain, std::size_t columns,
    const std::vector<Index>& kept, maxpca::detail::JointRecord& ranks, int threads) {
  using namespace maxpca::detail;
  const std::vector<JsonField> margins = field["margins"].items();
  if (margins.size() != columns || ranks.size() != kept.size())
    field["margins"].fail("must have one for each column of the law's record");
  const Index rows = ranks.front().rows();
  Adjustment adjustment;
  if (field.has("covariate")) {
    adjustment.covariate = read_covariate(field["covariate"], rows);
  } else {
    const JsonField own = field["volatility"];
    adjustment.volatility.emplace().last_time = text::printable(own["last_time"].text());
    if (own.has("last_second"))
      adjustment.volatility->last_second =
          std::llround(read_within(own["last_second"], -1e15, 1e15));
  }
  for (Index j = 0; j < size_of(kept); ++j) {
    const JsonField& own = at(margins, at(kept, j));
    own.checked([&] {
      check_column(at(ranks, j), rows);
      require(rows - at(ranks, j).gaps() == size_of(plain[j].record()),
              "the record must have a value for each rank");
    });
    if (adjustment.volatility) {
      adjustment.volatility->variables.push_back(read_garch(own["garch"]));
    } else {
      const JsonField effect = own["effect"];
      adjustment.covariate->effects.push_back(
          {effect["kind"].choice({Effect::shift, Effect::scale}), effect["slope"].number(),
           read_within(effect["error"], 0, 1e300)});
    }
  }

  const auto plain_ranks = std::make_shared<const JointRecord>(ranks);
  std::vector<std::vector<double>> records(kept.size());
  Workers(threads).for_each(size_of(kept), [&](Index j) {
    std::vector<double> values;
    for (const Index place : at(ranks, j).places)
      values.push_back(place == 0 ? gap : plain.sign(j) * at(plain[j].record(), place - 1));
    adjustment.adjust(j, values.data(), rows);
    for (double& value : values) {
      value *= plain.sign(j);
      if (!std::isnan(value)) at(records, j).push_back(value);
    }
    rank_column(values.data(), rows, at(ranks, j).places.data());
  });
  std::vector<Margin> adjusted;
  for (Index j = 0; j < size_of(kept); ++j)
    adjusted.push_back(read_margin(at(margins, at(kept, j)), std::move(at(records, j))));
  return std::make_shared<const AdjustedRecord>(AdjustedRecord{
      std::move(adjustment), {std::move(adjusted), plain.side(), plain.low()}, plain_ranks});
}

inline nlohmann::ordered_json unmodelled_json(const maxpca::detail::Unmodelled& unmodelled) {
  return {{"trend", unmodelled.trend},
          {"volatility", unmodelled.volatility},
          {"seasons", unmodelled.seasons}};
}

inline maxpca::detail::Unmodelled read_unmodelled(const JsonField& field) {
  return {read_texts(field["trend"]), read_texts(field["volatility"]), field["seasons"].boolean()};
}

}  // namespace maxpca::io::detail
