#include "questions.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <utility>

#include <maxpca/analysis/parse.hpp>

#include "flags.hpp"
#include "text.hpp"

namespace cli {
namespace {

using maxpca::Level;
using maxpca::parse_level;

/// NAME=VALUE,…. A name may hold commas and equals signs: it runs up to an "=" that a value
/// follows, or else stands in double quotes.
template <typename Item, typename Parse>
std::optional<std::vector<Item>> parse_list(const std::string& text, Parse parse_value) {
  std::vector<Item> items;
  std::string item;
  for (const std::string& piece : split_at_commas(text)) {
    item += (item.empty() ? "" : ",") + piece;
    const std::size_t sign = item.rfind('=');
    if (sign == std::string::npos || sign == 0) continue;
    std::string name = trimmed(item.substr(0, sign));
    if (name.size() > 1 && name.front() == '"') {
      const auto quotes = std::count(name.begin(), name.end(), '"');
      if (quotes == 1 && text.find('"', text.find(item) + item.size()) != std::string::npos) {
        continue;
      }
      if (quotes == 2 && name.back() == '"') name = name.substr(1, name.size() - 2);
    }
    if (const auto value = parse_value(trimmed(item.substr(sign + 1)))) {
      items.push_back({name, *value});
      item.clear();
    }
  }
  return item.empty() && !items.empty() ? std::optional(items) : std::nullopt;
}

/// The words of a line, as a shell divides them: at spaces, except within quotes or after a \.
std::vector<std::string> words_of(const std::string& line) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (quote == 0 && (c == ' ' || c == '\t')) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    if (c == '\\' && i + 1 < line.size() && (quote == 0 || (quote == '"' && line[i + 1] == '"'))) {
      words.back() += line[++i];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (quote != 0) throw CLI::ValidationError(std::string("the quote ") + quote + " is not closed");
  return words;
}

maxpca::Question parse_question(const std::string& line, bool knows_rows_per_year) {
  CLI::App app;
  app.set_help_flag();
  QuestionFlags flags;
  flags.declare(app);
  take_values_as_written(app);
  parse_words(app, words_of(line));
  return flags.question(knows_rows_per_year);
}

}  // namespace

CLI::Option* add_levels(CLI::App& app, const std::string& name,
                        std::vector<maxpca::NamedLevel>& levels, const std::string& help,
                        bool or_one_for_all) {
  const auto parse = [or_one_for_all](const std::string& text) {
    const bool for_all = or_one_for_all && parse_level(trimmed(text));
    return parse_list<maxpca::NamedLevel>(for_all ? "*=" + text : text, parse_level);
  };
  const std::string form = or_one_for_all ? "LEVEL|NAME=LEVEL,..." : "NAME=LEVEL,...";
  return add_parsed(app, name, levels, help, form + " with levels such as 250, 0.1% or 100y", parse)
      ->type_name(form);
}

void refuse_years(const std::vector<maxpca::NamedLevel>& levels) {
  for (const auto& [name, level] : levels) {
    if (level.unit != Level::Unit::years) continue;
    throw CLI::ValidationError(
        "the level of " + name +
        " is in years, which needs --rows-per-year, since the model has no times");
  }
}

std::vector<CLI::Option*> QuestionFlags::declare(CLI::App& app) {
  const auto parse_sum = [](const std::string& text) {
    return parse_list<maxpca::NamedWeight>(text, parse_number);
  };
  CLI::Option* all =
      add_levels(app, "--all", question_.levels,
                 "Ask for the chance that all of these pass their levels in one row.");
  CLI::Option* any = add_levels(app, "--any", any_,
                                "Ask for the chance that at least one of these passes its level.")
                         ->excludes(all);
  CLI::Option* count = add_count(app, "--at-least", question_.needed,
                                 "Ask for the chance that at least N pass, in place of one.")
                           ->needs(any);
  CLI::Option* sum = add_parsed(app, "--sum", question_.sum,
                                "Ask about this weighted sum, such as a total flow or a portfolio. "
                                "Add --above or --quantile.",
                                "NAME=WEIGHT,...", parse_sum)
                         ->type_name("NAME=WEIGHT,...")
                         ->excludes(all, any);
  CLI::Option* above =
      add_number(app, "--above", question_.above, "Ask for the chance that the sum passes X.",
                 "a number", [](double) { return true; })
          ->needs(sum);
  CLI::Option* quantile =
      add_number(app, "--quantile", question_.quantile,
                 "Ask for the sum's value at risk and expected shortfall. At 0.999, the first is "
                 "passed in one row of 1,000.",
                 "between 0 and 1", [](double share) { return share > 0 && share < 1; })
          ->needs(sum)
          ->excludes(above);
  CLI::Option* below = add_levels(app, "--below", question_.below,
                                  "Count the event only if none of these passes its level.")
                           ->excludes(quantile);
  CLI::Option* given =
      add_levels(app, "--given", question_.given,
                 "Suppose that all of these pass their levels, and answer for such rows alone.");
  return {all, any, count, sum, above, quantile, below, given};
}

maxpca::Question QuestionFlags::question(bool knows_rows_per_year) const {
  maxpca::Question result = question_;
  if (!any_.empty()) {
    result.levels = any_;
    result.needed = result.needed.value_or(1);
  }
  if (result.levels.empty() && result.sum.empty()) {
    throw CLI::ValidationError("a question needs --all or --any, or else --sum");
  }
  if (!result.sum.empty() && !result.above && !result.quantile) {
    throw CLI::ValidationError("--sum needs --above or --quantile");
  }
  for (const auto* levels : {&result.levels, &result.below, &result.given}) {
    if (!knows_rows_per_year) refuse_years(*levels);
  }
  return result;
}

std::vector<AskedQuestion> read_questions(const std::string& path, bool knows_rows_per_year) {
  const maxpca::io::Input input = input_of(path);
  std::string text = maxpca::io::read_text(input);
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  std::vector<AskedQuestion> questions;
  std::istringstream lines(text);
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    const std::string place = input.name() + ", line " + std::to_string(++number) + ": ";
    line = trimmed(line);
    if (line.empty() || line.front() == '#') continue;
    try {
      questions.push_back({parse_question(line, knows_rows_per_year), line, place});
    } catch (const CLI::ParseError& error) {
      throw std::runtime_error(place + error.what());
    }
  }
  if (questions.empty()) throw std::runtime_error(input.name() + " holds no question");
  return questions;
}

std::runtime_error with_place(const maxpca::QuestionError& error,
                              const std::vector<AskedQuestion>& asked) {
  return std::runtime_error(asked[static_cast<std::size_t>(error.place())].place + error.what());
}

}  // namespace cli
