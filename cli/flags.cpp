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

CLI::Option* add_file(CLI::App& app, const std::string& name, std::optional<std::string>& path,
                      const std::string& help) {
  return app
      .add_option_function<std::string>(
          name, [&path](const std::string& text) { path = text; }, help)
      ->type_name("FILE");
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
  add_parsed(
      app, "--ranks", ranks,
      "Try these numbers of components. The default is 1:12, or up to the number of variables.",
      "FIRST:LAST with 1 <= FIRST <= LAST", parse)
      ->type_name("FIRST:LAST");
}

void add_rank_flag(CLI::App& app, std::optional<Index>& rank) {
  add_count(app, "--rank", rank,
            "Fit this many components. 'maxpca path' helps to choose the number.")
      ->required();
}

void add_seed_flag(CLI::App& app, std::uint64_t& seed) {
  add_parsed(
      app, "--seed", seed,
      "Start the random draws from this number, so that a run can be repeated. The default is 1.",
      "a whole number, 0 or more",
      [](const std::string& text) { return parse_whole_number(text, 0); })
      ->type_name("N");
}

void add_threads_flag(CLI::App& app, int& threads) {
  add_count<int, int>(app, "--threads", threads,
                      "Use this many threads, which changes no result. The default is one for each "
                      "processor that the program may use.",
                      0);
}

void add_rows_per_year_flag(CLI::App& app, std::optional<double>& rows, const std::string& usual) {
  add_number(app, "--rows-per-year", rows,
             "Say how many rows a year has, which levels in years and return periods need. By "
             "default it is " +
                 usual + ".");
}

void add_json_flag(CLI::App& app, bool& json) {
  app.add_flag("--json", json, "Print the result as JSON, with all digits.");
}

void add_model_argument(CLI::App& app, std::string& path) {
  app.add_option("MODEL", path, "Name a model file that 'maxpca fit --out' wrote.")
      ->required()
      ->type_name("FILE");
}

void add_lower_tail_flag(CLI::App& app, maxpca::Side& side) {
  app.add_flag_callback(
      "--lower-tail", [&side] { side = maxpca::Side::lower; },
      "Study the smallest values, such as losses or droughts, in place of the largest.");
}

namespace {

void add_estimate_flags(CLI::App& app, maxpca::AnalysisOptions& options) {
  using maxpca::Norm, maxpca::Threshold;
  const auto parse_exceedances = [](const std::string& text) -> std::optional<Threshold> {
    const auto count = parse_whole_number(text, 1);
    if (!count || *count > 1'000'000'000) return std::nullopt;
    return Threshold::exceedances(static_cast<Index>(*count));
  };
  CLI::Option* level =
      add_parsed(app, "--threshold", options.threshold,
                 "Count a row as extreme if some variable in it is in its top 1/X; with another "
                 "--norm, if the row's size is above X. The default is the square root of the "
                 "number of rows. If that would take most rows, the largest tenth is taken.",
                 "a positive number", parse_threshold)
          ->type_name("X");
  add_parsed(app, "--exceedances", options.threshold,
             "Count the N largest rows as extreme, in place of giving a threshold.",
             "a whole number from 1 to 1000000000", parse_exceedances)
      ->type_name("N")
      ->excludes(level);
  add_choice<Norm>(
      app, "--norm", options.norm,
      "Measure a row's size by its rarest value (max), or by all of them, which favours widespread "
      "events. The default is max, or sum among very many variables.",
      {{"max", Norm::max}, {"sum", Norm::sum}, {"euclidean", Norm::euclidean}});
  add_missing_flag(app, options.missing);
  add_lower_tail_flag(app, options.side);
}

void add_search_flags(CLI::App& app, maxpca::AnalysisOptions& search) {
  using maxpca::Codes, maxpca::Solver;
  add_choice<Codes>(app, "--codes", search.codes,
                    "Choose how each component's strength in a row is found. The default, encoder, "
                    "reads it from a few variables, as the paper does. With best, all variables "
                    "decide, which is slower but suits gaps and noise.",
                    {{"encoder", Codes::encoder}, {"best", Codes::best}});
  add_choice<Solver>(
      app, "--solver", search.solver,
      "Use slsqp to repeat the paper's own search, on small problems. The default is auto.",
      {{"auto", Solver::automatic}, {"slsqp", Solver::slsqp}});
  add_count(app, "--starts", search.starts,
            "Search from this many random starts. More take longer, and may find a better fit. The "
            "default is 32, or fewer for large data.");
  add_count(app, "--hops", search.hops,
            "Try at most this many changes to the best fits, to escape a local minimum. The "
            "default grows with the rank.",
            0);
  add_seed_flag(app, search.seed);
  add_threads_flag(app, search.threads);
}

}  // namespace

void add_missing_flag(CLI::App& app, maxpca::Missing& missing) {
  using maxpca::Missing;
  add_choice<Missing>(
      app, "--missing", missing,
      "Pass over missing values (mask, the default), leave out each row that has one (drop-rows), "
      "or refuse them (error).",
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
