// CLI11 is slow to compile, so this file alone includes it.

#include "parser/parser.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <maxpca/version.hpp>

#include "help/help.hpp"

namespace cli {
namespace {

// CLI11 reads a meaning into a value that is empty, "{}" or "%%", or has brackets around it, and
// each version another. Such a value passes through it behind this mark.
constexpr char escape_mark = '\1';

void escape_value(std::string& word) {
  const bool is_flag = word.rfind("--", 0) == 0;
  if (is_flag && word.find('=') == std::string::npos) return;
  const std::size_t start = is_flag ? word.find('=') + 1 : 0;
  if (start == word.size() ||
      std::string{'[', '{', '%', escape_mark}.find(word[start]) != std::string::npos) {
    word.insert(start, 1, escape_mark);
  }
}

void unescape_values(CLI::App& app) {
  const auto unescape = [](std::string& value) {
    if (!value.empty() && value.front() == escape_mark) value.erase(0, 1);
    return std::string();
  };
  for (CLI::Option* option : app.get_options()) option->transform(CLI::Validator(unescape, ""));
}

CLI::Option* option_for(CLI::App& app, const Flag& flag) {
  if (flag.arity == Arity::none) {
    return app.add_flag_callback(flag.name, [store = flag.store] { store(""); });
  }
  if (flag.arity == Arity::one) return app.add_option_function<std::string>(flag.name, flag.store);
  const auto store_each = [store = flag.store](const std::vector<std::string>& values) {
    for (const std::string& value : values) store(value);
    return true;
  };
  if (flag.arity == Arity::one_each_time) return app.add_option(flag.name, store_each)->take_all();
  return app.add_option_function<std::vector<std::string>>(flag.name, store_each);
}

void add_flags(CLI::App& app, const Flags& flags) {
  for (const Flag& flag : flags) {
    CLI::Option* option = option_for(app, flag)->type_name(flag.value)->required(flag.is_required);
    for (const std::string& other : flag.needs) option->needs(app.get_option(other));
    for (const std::string& other : flag.excludes) option->excludes(app.get_option(other));
  }
  unescape_values(app);
}

/// `name` is the whole of it, as in "maxpca sample logistic".
void add_command(CLI::App& app, const Command& command, const std::string& name) {
  app.formatter_fn([&command, name](const CLI::App*, const std::string&, CLI::AppFormatMode) {
    return help_text(Topic(command, name));
  });
  for (const Command& each : command.subcommands) {
    CLI::App& below = *app.add_subcommand(each.name);
    if (!each.subcommands.empty()) below.require_subcommand(1);
    add_command(below, each, name + ' ' + each.name);
  }
  if (command.declare == nullptr) return;
  app.preparse_callback([&command, &app](std::size_t /*arguments*/) {
    Action action = command.declare();
    add_flags(app, action.flags);
    app.callback(std::move(action.run));
  });
}

/// Returns false if the words asked for the help or the version, which is then printed.
bool parse_words(CLI::App& app, std::vector<std::string> words) {
  std::for_each(words.begin(), words.end(), escape_value);
  std::reverse(words.begin(), words.end());
  try {
    app.parse(words);
    return true;
  } catch (const CLI::Success& request) {
    app.exit(request);
    return false;
  } catch (const CLI::ExtrasError&) {  // Some versions list the words backwards.
    std::string rest;
    for (const std::string& word : app.remaining(true)) rest += ' ' + word;
    rest.erase(std::remove(rest.begin(), rest.end(), escape_mark), rest.end());
    throw UsageError("these words were not expected:" + rest);
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
}

}  // namespace

void run_command(const Command& program, std::vector<std::string> words) {
  CLI::App app("", program.name);
  app.set_version_flag("--version", "maxpca " MAXPCA_VERSION);
  app.require_subcommand(0, 1);
  add_command(app, program, program.name);
  if (parse_words(app, std::move(words)) && app.get_subcommands().empty()) {
    throw UsageError("A subcommand is required");
  }
}

void parse_flags(const Flags& flags, std::vector<std::string> words) {
  CLI::App app;
  app.set_help_flag();
  add_flags(app, flags);
  parse_words(app, std::move(words));
}

}  // namespace cli
