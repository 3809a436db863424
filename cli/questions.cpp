#include "questions.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <utility>
#include <variant>

#include "flags.hpp"
#include "options/risk.hpp"
#include "parser/parser.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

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
  if (quote != 0) throw UsageError(std::string("the quote ") + quote + " is not closed");
  return words;
}

maxpca::Question parse_question(const std::string& line, bool knows_rows_per_year) {
  QuestionFlags parts;
  parse_flags(parts.flags(), words_of(line));
  return parts.question(knows_rows_per_year);
}

/// As in "--above or --quantile".
std::string either_flag(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : " or ") + flag_for(name);
  return text;
}

/// Throws a usage error unless the given parts have a form, and what that needs.
void check_form(const std::set<std::string>& given) {
  const auto is_given = [&](const std::string& part) { return given.count(part) > 0; };
  std::vector<std::string> names;
  for (const auto& [name, needed] : options::forms) {
    names.push_back(name);
    if (!is_given(name)) continue;
    if (needed.empty() || std::any_of(needed.begin(), needed.end(), is_given)) return;
    throw UsageError(flag_for(name) + " needs " + either_flag(needed));
  }
  throw UsageError("a question needs " + either_flag({names.begin(), names.end() - 1}) +
                   ", or else " + flag_for(names.back()));
}

/// Makes each form among the parts exclude the forms before it.
void separate_forms(options::Table& parts) {
  std::vector<std::string> earlier;
  for (options::Option& part : parts) {
    const auto is_this = [&](const options::Form& form) { return form.name == part.name; };
    if (std::none_of(options::forms.begin(), options::forms.end(), is_this)) continue;
    for (const std::string& other : earlier) part.excludes(other);
    earlier.push_back(part.name);
  }
}

}  // namespace

void refuse_years(const std::vector<maxpca::NamedLevel>& levels) {
  for (const auto& [name, level] : levels) {
    if (level.unit != maxpca::Level::Unit::years) continue;
    throw UsageError("the level of " + name +
                     " is in years, which needs --rows-per-year, since the model has no times");
  }
}

Flags QuestionFlags::flags() {
  using NamedLevels = std::vector<maxpca::NamedLevel>;
  options::Table parts = options::question(question_);
  separate_forms(parts);
  Flags flags;
  for (options::Option& part : parts) {
    if (auto* type = std::get_if<options::Levels>(&part.type)) {
      type->field = options::Field<NamedLevels>([this, field = type->field](NamedLevels levels) {
        levels_.insert(levels_.end(), levels.begin(), levels.end());
        field.set(std::move(levels));
      });
    }
    add(flags, part);
    Flag::Store& store = flags.back().store;
    store = [this, store, name = part.name](const std::string& text) {
      store(text);
      given_.insert(name);
    };
  }
  return flags;
}

maxpca::Question QuestionFlags::question(bool knows_rows_per_year) const {
  check_form(given_);
  if (!knows_rows_per_year) refuse_years(levels_);
  return question_;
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
    } catch (const UsageError& error) {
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
