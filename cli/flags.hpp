#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "commands.hpp"
#include "request.hpp"

namespace cli {

/// A number in plain decimal notation that is `least` or more. CLI11's own conversion would read
/// 010 as octal, and wrap −1 around.
std::optional<std::uint64_t> parse_whole_number(const std::string& text, std::uint64_t least);
std::optional<double> parse_number(const std::string& text);
std::optional<maxpca::Threshold> parse_threshold(const std::string& text);

/// Adds an option whose text `parse` turns into a value, or into nothing if it is not `expected`.
template <typename Target, typename Parse>
CLI::Option* add_parsed(CLI::App& app, const std::string& name, Target& target,
                        const std::string& help, const std::string& expected, Parse parse) {
  const auto store = [&target, name, expected, parse](const std::string& text) {
    const auto value = parse(text);
    if (!value) throw CLI::ValidationError(name + " must be " + expected + ", got '" + text + "'");
    target = *value;
  };
  return app.add_option_function<std::string>(name, store, help);
}

/// A whole number from `least` to a billion.
template <typename Target, typename Value = Index>
CLI::Option* add_count(CLI::App& app, const std::string& name, Target& target,
                       const std::string& help, std::uint64_t least = 1) {
  const auto parse = [least](const std::string& text) -> std::optional<Value> {
    const auto count = parse_whole_number(text, least);
    if (!count || *count > 1'000'000'000) return std::nullopt;
    return static_cast<Value>(*count);
  };
  const std::string expected = "a whole number from " + std::to_string(least) + " to 1000000000";
  return add_parsed(app, name, target, help, expected, parse)->type_name("N");
}

/// A finite number for which `valid` holds.
template <typename Target>
CLI::Option* add_number(
    CLI::App& app, const std::string& name, Target& target, const std::string& help,
    const std::string& expected = "a positive number",
    bool (*valid)(double) = [](double x) { return x > 0; }) {
  const auto parse = [valid](const std::string& text) {
    const std::optional<double> number = parse_number(text);
    return number && valid(*number) ? number : std::nullopt;
  };
  return add_parsed(app, name, target, help, expected, parse)->type_name("X");
}

template <typename Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <typename Value, typename Target>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Target& target,
                        const std::string& help, const Choices<Value>& choices) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
  const auto parse = [choices](const std::string& text) -> std::optional<Value> {
    for (const auto& choice : choices) {
      if (choice.first == text) return choice.second;
    }
    return std::nullopt;
  };
  return add_parsed(app, name, target, help, "one of " + names, parse)->type_name(names);
}

/// The name of a file. CLI11's own conversion may take an empty one for an absent flag.
CLI::Option* add_file(CLI::App& app, const std::string& name, std::optional<std::string>& path,
                      const std::string& help);

void add_ranks_flag(CLI::App& app, std::optional<maxpca::RankRange>& ranks);
void add_rank_flag(CLI::App& app, std::optional<Index>& rank);
void add_seed_flag(CLI::App& app, std::uint64_t& seed);
void add_threads_flag(CLI::App& app, int& threads);
void add_rows_per_year_flag(CLI::App& app, std::optional<double>& rows, const std::string& usual);
void add_json_flag(CLI::App& app, bool& json);
void add_model_argument(CLI::App& app, std::string& path);
void add_lower_tail_flag(CLI::App& app, maxpca::Side& side);
CLI::Option* add_window_flag(CLI::App& app, std::optional<maxpca::Duration>& window);

/// DATA, and a flag for each guess of the reader.
void add_table_flags(CLI::App& app, DataRequest& data);

/// The table's flags, and those that choose the variables.
void add_variable_flags(CLI::App& app, DataRequest& data);

void add_missing_flag(CLI::App& app, maxpca::Missing& missing);

/// All that a subcommand needs to get from a file to a fit.
void add_analysis_flags(CLI::App& app, AnalysisRequest& request);

}  // namespace cli
