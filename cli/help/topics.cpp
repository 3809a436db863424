#include <algorithm>
#include <sstream>
#include <utility>

#include "help/help.hpp"

namespace cli {
namespace {

std::string first_line(const std::string& text) { return text.substr(0, text.find('\n')); }

Entry entry_of(const Flag& flag) {
  Entry entry{flag.name, flag.value, flag.help, flag.group};
  if (entry.group.empty()) entry.group = entry.is_flag() ? "Options" : "Arguments";
  for (const std::string& other : flag.needs) entry.text += " It needs " + other + '.';
  return entry;
}

void add_topics(const Command& command, const std::string& name, std::vector<Topic>& topics) {
  topics.emplace_back(command, name);
  for (const Command& each : command.subcommands) add_topics(each, name + ' ' + each.name, topics);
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

Topic::Topic(const Command& command, std::string whole_name)
    : name(std::move(whole_name)),
      summary(first_line(command.description)),
      details(command.description.substr(std::min(summary.size() + 1, command.description.size()))),
      examples("Examples:\n" + command.examples) {
  for (const Command& each : command.subcommands) {
    commands.push_back({each.name, "", first_line(each.description), "Subcommands"});
  }
  entries.push_back(entry_of({"--help", "", "Print this help."}));
  const bool is_program = name == command.name;
  if (is_program) entries.push_back(entry_of({"--version", "", "Print the version."}));
  std::string needed;
  usage = name + (commands.empty() ? "" : " SUBCOMMAND");
  for (const Flag& flag : command.declare != nullptr ? command.declare().flags : Flags()) {
    entries.push_back(entry_of(flag));
    if (!flag.is_required) continue;
    (entries.back().is_flag() ? needed : usage) += ' ' + entries.back().heading();
  }
  usage += needed + " [OPTIONS]";
  std::stable_partition(entries.begin(), entries.end(),
                        [](const Entry& entry) { return !entry.is_flag(); });
}

std::vector<Topic> all_topics(const Command& program) {
  std::vector<Topic> topics;
  add_topics(program, program.name, topics);
  return topics;
}

std::string help_text(const Topic& topic) {
  // The texts begin in a column that leaves room for most flags, or for the longest subcommand.
  const std::size_t margin = topic.commands.empty() ? 24 : 19;
  std::string text =
      "Usage: " + topic.usage + "\n\n" + wrapped("", topic.summary + ". " + topic.details, 0);
  std::string group;
  for (const std::vector<Entry>* entries : {&topic.commands, &topic.entries}) {
    for (const Entry& entry : *entries) {
      if (entry.group != group) text += '\n' + (group = entry.group) + ":\n";
      text += wrapped("  " + entry.heading(), entry.text, margin);
    }
  }
  return text + '\n' + topic.examples + '\n';
}

}  // namespace cli
