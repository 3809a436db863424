#include "flags.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>

namespace cli {

std::optional<std::uint64_t> parse_whole_number(const std::string& text, std::uint64_t least) {
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end || value < least) return std::nullopt;
  return value;
}

std::optional<double> parse_number(const std::string& text) {
  char* stop = nullptr;
  const double value = std::strtod(text.c_str(), &stop);
  if (text.empty() || *stop != '\0' || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<maxpca::Threshold> parse_threshold(const std::string& text) {
  const double level = parse_number(text).value_or(0);
  return level > 0 ? std::optional(maxpca::Threshold::level(level)) : std::nullopt;
}

void add_ranks_flag(CLI::App& app, std::optional<maxpca::RankRange>& ranks) {
  using maxpca::RankRange;
  const auto parse = [](const std::string& text) -> std::optional<RankRange> {
    const std::size_t colon = text.find(':');
    const auto first = parse_whole_number(text.substr(0, colon), 1);
    const auto last = colon == std::string::npos
                          ? first
                          : parse_whole_number(text.substr(colon + 1), first.value_or(1));
    if (!first || !last || *last > 1'000'000'000) return std::nullopt;
    return RankRange{static_cast<Index>(*first), static_cast<Index>(*last)};
  };
  add_parsed(app, "--ranks", ranks, "The ranks to fit (default: 1:12, or up to all variables)",
             "FIRST:LAST with 1 <= FIRST <= LAST", parse)
      ->type_name("FIRST:LAST");
}

void add_rank_flag(CLI::App& app, std::optional<Index>& rank) {
  add_count(app, "--rank", rank, "The number of components")->required();
}

void add_seed_flag(CLI::App& app, std::uint64_t& seed) {
  add_parsed(app, "--seed", seed, "Fixes all random draws (default: 1)",
             "a whole number, 0 or more",
             [](const std::string& text) { return parse_whole_number(text, 0); })
      ->type_name("N");
}

void add_threads_flag(CLI::App& app, int& threads) {
  add_count<int, int>(app, "--threads", threads,
                      "They do not change the result (default: 0, which takes all)", 0);
}

void add_rows_per_year_flag(CLI::App& app, std::optional<double>& rows, const std::string& usual) {
  add_number(app, "--rows-per-year", rows,
             "The rows in a year, for levels in years and return periods (default: " + usual + ")");
}

void add_json_flag(CLI::App& app, bool& json) {
  app.add_flag("--json", json, "Print JSON at full precision");
}

void add_model_argument(CLI::App& app, std::string& path) {
  app.add_option("MODEL", path, "A model file, from fit --out")->required()->type_name("FILE");
}

void add_lower_tail_flag(CLI::App& app, maxpca::Side& side) {
  app.add_flag_callback(
      "--lower-tail", [&side] { side = maxpca::Side::lower; },
      "Study minima, such as losses or droughts");
}

namespace {

void add_estimate_flags(CLI::App& app, maxpca::AnalysisOptions& options) {
  using maxpca::Norm, maxpca::Threshold;
  const auto parse_exceedances = [](const std::string& text) -> std::optional<Threshold> {
    const auto count = parse_whole_number(text, 1);
    if (!count || *count > 1'000'000'000) return std::nullopt;
    return Threshold::exceedances(static_cast<Index>(*count));
  };
  CLI::Option* level = add_parsed(app, "--threshold", options.threshold,
                                  "Rows whose norm on the Pareto scale is above this are extreme "
                                  "(default: the root of the number of rows for the max norm, or "
                                  "the largest tenth if that takes most rows)",
                                  "a positive number", parse_threshold)
                           ->type_name("X");
  add_parsed(app, "--exceedances", options.threshold, "Take this many extreme rows instead",
             "a whole number from 1 to 1000000000", parse_exceedances)
      ->type_name("N")
      ->excludes(level);
  add_choice<Norm>(app, "--norm", options.norm,
                   "How a row's size is measured (default: max, or sum where that tenth needs it)",
                   {{"max", Norm::max}, {"sum", Norm::sum}, {"euclidean", Norm::euclidean}});
  add_missing_flag(app, options.missing);
  add_lower_tail_flag(app, options.side);
}

void add_search_flags(CLI::App& app, maxpca::AnalysisOptions& search) {
  using maxpca::Codes, maxpca::Solver;
  add_choice<Codes>(app, "--codes", search.codes,
                    "best gives each row the codes that rebuild it best, which suits gaps and many "
                    "variables (default: encoder, the paper's)",
                    {{"encoder", Codes::encoder}, {"best", Codes::best}});
  add_choice<Solver>(app, "--solver", search.solver, "slsqp is the paper's, for small problems",
                     {{"auto", Solver::automatic}, {"slsqp", Solver::slsqp}});
  add_count(app, "--starts", search.starts,
            "Random starts; the whole search grows with them (default: 32, fewer for large data)");
  add_count(app, "--hops", search.hops, "The most attempts to leave a local minimum", 0);
  add_seed_flag(app, search.seed);
  add_threads_flag(app, search.threads);
}

}  // namespace

void add_missing_flag(CLI::App& app, maxpca::Missing& missing) {
  using maxpca::Missing;
  add_choice<Missing>(
      app, "--missing", missing, "What to do about gaps (default: mask)",
      {{"mask", Missing::mask}, {"drop-rows", Missing::drop_rows}, {"error", Missing::error}});
}

void add_analysis_flags(CLI::App& app, AnalysisRequest& request) {
  app.option_defaults()->group("Choosing the extremes");
  add_window_flag(app, request.options.window);
  add_estimate_flags(app, request.options);
  app.option_defaults()->group("The search");
  add_search_flags(app, request.options);
  add_variable_flags(app, request.data);
}

}  // namespace cli
