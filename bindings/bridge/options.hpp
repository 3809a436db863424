#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include <maxpca/analysis/options.hpp>
#include <maxpca/analysis/parse.hpp>
#include <maxpca/io/read_options.hpp>

#include "call.hpp"

// Arguments become the library's options.
namespace bridge {

/// The ends of a run of whole numbers, which is given as "FIRST:LAST" or number by number. With a
/// `cycle`, 1 follows it.
inline std::pair<std::int64_t, std::int64_t> run_in(Arguments& given, const std::string& name,
                                                    const std::string& rule,
                                                    std::int64_t cycle = 0) {
  if (const auto* text = given[name].as<std::string>()) {
    const std::size_t colon = text->find(':');
    const auto end_in = [&](const std::string& part) {
      const double end = maxpca::text::number(part).value_or(0.5);
      if (end != std::floor(end) || std::abs(end) > 1e9) given.refuse(name, rule, given[name]);
      return static_cast<std::int64_t>(end);
    };
    return {end_in(text->substr(0, colon)), end_in(text->substr(colon + 1))};
  }
  const auto all = given.get<Wholes>(name);
  const auto breaks = [&](std::int64_t one, std::int64_t next) {
    return next != (one == cycle ? 1 : one + 1);
  };
  const auto is_huge = [](std::int64_t one) { return one < -1'000'000'000 || one > 1'000'000'000; };
  if (all.empty() || (cycle > 0 && all.size() > static_cast<std::size_t>(cycle)) ||
      std::any_of(all.begin(), all.end(), is_huge) ||
      std::adjacent_find(all.begin(), all.end(), breaks) != all.end()) {
    given.refuse(name, rule, given[name]);
  }
  return {all.front(), all.back()};
}

inline std::optional<maxpca::Duration> window_in(Arguments& given) {
  if (!given.has("window")) return std::nullopt;
  const auto length = maxpca::parse_duration(given.get<std::string>("window"));
  if (length) return length;
  given.refuse("window", R"(a length of time such as 9 (days), "36h" or "90min")", given["window"]);
}

inline void read_side(Arguments& given, maxpca::Side& side) {
  given.choose("side", side, choices_to(maxpca::Side::lower));
}

inline void read_missing(Arguments& given, maxpca::Missing& missing) {
  using maxpca::Missing;
  given.choose(
      "missing", missing,
      Choices<Missing>{
          {"mask", Missing::mask}, {"drop_rows", Missing::drop_rows}, {"error", Missing::error}});
}

inline void read_units(Arguments& given, maxpca::Units& units) {
  using maxpca::Units;
  given.choose("scale", units,
               Choices<Units>{
                   {"data", Units::data}, {"pareto", Units::pareto}, {"frechet", Units::frechet}});
}

inline maxpca::Threshold threshold_in(Arguments& given) {
  using maxpca::Threshold;
  const bool has_count = given.has("exceedances");
  if (!given.has("threshold")) {
    return has_count ? Threshold::exceedances(given.get<maxpca::Index>("exceedances"))
                     : Threshold();
  }
  if (has_count) throw Failure("give `threshold` or `exceedances`, not both");
  return Threshold::level(given.get<double>("threshold"));
}

inline maxpca::AnalysisOptions analysis_options(Arguments given) {
  using maxpca::Norm, maxpca::Solver;
  maxpca::AnalysisOptions options;
  given.read("rank", options.rank);
  if (given.has("ranks")) {
    const auto [first, last] = run_in(given, "ranks", "consecutive whole numbers");
    options.ranks = {first, last};
  }
  options.threshold = threshold_in(given);
  given.choose(
      "norm", options.norm,
      Choices<Norm>{{"max", Norm::max}, {"sum", Norm::sum}, {"euclidean", Norm::euclidean}});
  read_side(given, options.side);
  read_missing(given, options.missing);
  given.read("tail_level", options.tail_level);
  options.window = window_in(given);
  given.read("rows_per_year", options.rows_per_year);
  given.choose("codes", options.codes, choices_to(maxpca::Codes::best));
  given.choose("solver", options.solver,
               Choices<Solver>{{"auto", Solver::automatic}, {"slsqp", Solver::slsqp}});
  given.read("starts", options.starts);
  given.read("hops", options.hops);
  given.read("seed", options.seed);
  given.read("threads", options.threads);
  given.finish();
  return options;
}

inline void read_preparation(Arguments& given, maxpca::Preparation& wanted) {
  given.read("returns", wanted.returns);
  given.read("from", wanted.from);
  given.read("to", wanted.to);
  if (!given.has("months")) return;
  const auto [first, last] =
      run_in(given, "months", "consecutive months, such as 6, 7, 8 or 12, 1, 2", 12);
  wanted.months = {static_cast<int>(first), static_cast<int>(last)};
}

inline void read_table_options(Arguments& given, maxpca::io::TableOptions& table) {
  using maxpca::io::Decimal, maxpca::io::Encoding, maxpca::io::Separator;
  given.choose("separator", table.separator,
               Choices<Separator>{{"comma", Separator::comma},
                                  {"semicolon", Separator::semicolon},
                                  {"tab", Separator::tab},
                                  {"spaces", Separator::spaces},
                                  {"pipe", Separator::pipe}});
  given.choose("decimal", table.decimal,
               Choices<Decimal>{{"point", Decimal::point}, {"comma", Decimal::comma}});
  given.choose("encoding", table.encoding,
               Choices<Encoding>{{"utf-8", Encoding::utf8},
                                 {"utf-16le", Encoding::utf16le},
                                 {"utf-16be", Encoding::utf16be},
                                 {"windows-1252", Encoding::windows1252}});
  given.read("header", table.header);
  given.read("skip", table.skip);
  given.read("skip_footer", table.skip_footer);
  given.read("units_row", table.units_row);
  given.read("na", table.na);
  given.read("columns", table.columns);
  given.read("exclude", table.exclude);
  given.read("labels", table.labels);
}

inline maxpca::io::ReadOptions read_options(Arguments given) {
  using maxpca::io::DateOrder;
  maxpca::io::ReadOptions options;
  read_table_options(given, options);
  read_preparation(given, options);
  given.choose("date_order", options.date_order,
               Choices<DateOrder>{{"ymd", DateOrder::year_month_day},
                                  {"dmy", DateOrder::day_month_year},
                                  {"mdy", DateOrder::month_day_year}});
  given.read("variable", options.variable);
  if (given.has("long_form")) {
    const auto names = given.get<Texts>("long_form");
    if (names.size() != 3 || std::set<std::string>(names.begin(), names.end()).size() != 3) {
      given.refuse("long_form", "three columns: the station, the time and the value", {});
    }
    options.long_form = {names[0], names[1], names[2]};
  }
  given.finish();
  return options;
}

}  // namespace bridge
