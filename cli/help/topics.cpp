#include <algorithm>
#include <sstream>
#include <utility>

#include "help/help.hpp"

namespace cli {
namespace {

std::string first_line(const std::string& text) { return text.substr(0, text.find('\n')); }

std::vector<const CLI::App*> subcommands_of(const CLI::App& app) {
  return app.get_subcommands([](const CLI::App* /*each*/) { return true; });
}

Entry entry_of(const CLI::Option& option) {
  const bool is_argument = option.get_lnames().empty();
  Entry entry{is_argument ? option.get_name(true) : "--" + option.get_lnames().front(),
              option.get_expected_min() > 0 ? option.get_type_name() : "", option.get_description(),
              option.get_group()};
  // CLI11's own group is spelt in either way.
  if (entry.group == "Options" || entry.group == "OPTIONS") entry.group = "Options";
  if (is_argument) entry.group = "Arguments";
  for (const CLI::Option* other : option.get_needs())
    entry.text += " It needs " + other->get_name() + '.';
  return entry;
}

/// A subcommand declares its flags when it is first named, so each is asked for its help.
void add_topics(CLI::App& program, const CLI::App& app, const std::vector<std::string>& words,
                std::vector<Topic>& topics) {
  std::vector<std::string> request = words;
  request.emplace_back("--help");
  try {
    parse_words(program, request);
  } catch (const CLI::Success&) {
    topics.emplace_back(app);
  }
  for (const CLI::App* each : subcommands_of(app)) {
    request.back() = each->get_name();
    add_topics(program, *each, request, topics);
  }
}

/// Appends words to `line`, and goes on in lines that are indented by `margin`.
std::string wrapped(std::string line, const std::string& text, std::size_t margin) {
  constexpr std::size_t width = 80;
  std::string done;
  const auto begin_line = [&] { done += std::exchange(line, "") + '\n'; };
  if (!line.empty() && line.size() + 2 > margin) begin_line();
  std::istringstream words(text);
  for (std::string word; words >> word; line += word) {
    if (line.size() > margin && line.size() + 1 + word.size() > width) begin_line();
    line.resize(line.size() > margin ? line.size() + 1 : margin, ' ');
  }
  return done + line + '\n';
}

}  // namespace

std::string Entry::choices() const {
  const bool is_free = value.find('|') == std::string::npos || value.find('=') != std::string::npos;
  std::string words = is_free ? "" : value;
  std::replace(words.begin(), words.end(), '|', ' ');
  return words;
}

Topic::Topic(const CLI::App& app)
    : name(app.get_name()), summary(first_line(app.get_description())), examples(app.get_footer()) {
  for (const CLI::App* above = app.get_parent(); above != nullptr; above = above->get_parent()) {
    name.insert(0, above->get_name() + ' ');
  }
  const std::string description = app.get_description();
  details = description.substr(std::min(summary.size() + 1, description.size()));
  for (const CLI::App* each : subcommands_of(app)) {
    commands.push_back({each->get_name(), "", first_line(each->get_description()), "Subcommands"});
  }
  std::string needed;
  usage = name + (commands.empty() ? "" : " SUBCOMMAND");
  for (const CLI::Option* option : app.get_options()) {
    entries.push_back(entry_of(*option));
    if (!option->get_required()) continue;
    (entries.back().is_flag() ? needed : usage) += ' ' + entries.back().heading();
  }
  usage += needed + " [OPTIONS]";
  std::stable_partition(entries.begin(), entries.end(),
                        [](const Entry& entry) { return !entry.is_flag(); });
}

std::vector<Topic> all_topics() {
  CLI::App program;
  declare_program(program);
  std::vector<Topic> topics;
  add_topics(program, program, {}, topics);
  return topics;
}

std::string help_text(const CLI::App& app) {
  const Topic topic(app);
  std::string text =
      "Usage: " + topic.usage + "\n\n" + wrapped("", topic.summary + ". " + topic.details, 0);
  std::string group;
  for (const std::vector<Entry>* entries : {&topic.commands, &topic.entries}) {
    for (const Entry& entry : *entries) {
      if (entry.group != group) text += '\n' + (group = entry.group) + ":\n";
      text += wrapped("  " + entry.heading(), entry.text, topic.commands.empty() ? 24 : 19);
    }
  }
  return text + '\n' + topic.examples + '\n';
}

}  // namespace cli
