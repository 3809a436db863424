#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/models/detail/json_fields.hpp>
#include <maxpca/margins/margin.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca::io::detail {

inline nlohmann::ordered_json tail_json(const maxpca::detail::FittedTail& tail) {
  nlohmann::ordered_json json = {{"threshold", tail.threshold},
                                 {"shape", tail.law.shape},
                                 {"scale", tail.law.scale},
                                 {"fit", name_of(tail.law.fit)}};
  if (const auto& errors = tail.errors) {
    json["errors"] = {errors->share, errors->shape, errors->size, errors->alike};
  }
  if (tail.misfit)
    json["misfit"] = {{"values", tail.misfit->values}, {"place", tail.misfit->place}};
  return json;
}

/// `is_low` says that the variable is on the lower side, while the model is not.
inline nlohmann::ordered_json margin_json(const Margin& margin, bool is_low, bool with_record) {
  const maxpca::detail::MarginParts& parts = margin.parts();
  nlohmann::ordered_json json = {{"tail", tail_json(parts.tail)}};
  if (parts.opposite) json["opposite_tail"] = tail_json(*parts.opposite);
  if (is_low) json["low"] = true;
  if (!parts.shift.empty()) {
    json["long_run"] = {{"own", parts.shift.own_scores()},
                        {"scores", parts.shift.long_run_scores()}};
  }
  for (const auto& [chance, level] : parts.known) {
    json["known"].push_back({{"chance", chance}, {"level", level}});
  }
  if (parts.bound < HUGE_VAL) json["bound"] = parts.bound;
  if (with_record) json["record"] = margin.record();
  return json;
}

/// The record has so many `values`.
inline maxpca::detail::FittedTail read_tail(const JsonField& tail, Index values) {
  const TailFit fit = tail["fit"].choice(
      {TailFit::likelihood, TailFit::too_few, TailFit::tied, TailFit::irregular});
  maxpca::detail::FittedTail found{tail["threshold"].number(),
                                   {tail["shape"].number(), tail["scale"].number(), fit}};
  if (tail.has("errors")) {
    constexpr double most = 100;
    const std::vector<double> errors = tail["errors"].numbers();
    const auto is_error = [](double error) { return error >= 0 && error <= most; };
    if (errors.size() != 4 || !std::all_of(errors.begin(), errors.end(), is_error) ||
        errors[3] > 1) {
      tail["errors"].fail("must be three standard errors and a share");
    }
    found.errors = {errors[0], errors[1], errors[2], errors[3]};
  }
  if (tail.has("misfit")) {
    const JsonField count = tail["misfit"]["values"];
    if (count.index() < 1 || count.index() >= values)
      count.fail("must count some of the record's values");
    found.misfit = {count.index(), text::printable(tail["misfit"]["place"].text())};
  }
  return found;
}

inline bool is_low(const JsonField& margin) { return margin.has("low") && margin["low"].boolean(); }

inline Margin read_margin(const JsonField& margin, std::vector<double> record) {
  const Index values = maxpca::detail::size_of(record);
  maxpca::detail::MarginParts parts{read_tail(margin["tail"], values)};
  if (margin.has("opposite_tail")) parts.opposite = read_tail(margin["opposite_tail"], values);
  if (margin.has("long_run")) {
    const JsonField shift = margin["long_run"];
    parts.shift = shift.checked([&] {
      return maxpca::detail::RankShift(shift["own"].numbers(), shift["scores"].numbers());
    });
  }
  if (margin.has("known")) {
    for (const JsonField& point : margin["known"].items())
      parts.known.push_back({point["chance"].number(), point["level"].number()});
  }
  if (margin.has("bound")) parts.bound = margin["bound"].number();
  return margin.checked([&] { return Margin(std::move(record), std::move(parts)); });
}

}  // namespace maxpca::io::detail
