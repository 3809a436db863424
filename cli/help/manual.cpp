#include <iostream>
#include <set>

#include <maxpca/version.hpp>

#include "commands.hpp"
#include "help/help.hpp"

namespace cli {
namespace {

/// Text as lines of roff, in which a flag can be searched for and copied.
std::string roff(const std::string& text) {
  std::string lines = "\\&";
  for (const char letter : text) {
    lines += letter == '-'    ? "\\-"
             : letter == '\'' ? "\\(aq"
             : letter == '\\' ? "\\e"
             : letter == '\n' ? "\n\\&"
                              : std::string(1, letter);
  }
  return lines + '\n';
}

std::string item(const Entry& entry) {
  return ".TP\n.B " + roff(entry.heading()) + roff(entry.text);
}

bool is_shared(const Entry& entry) {
  return entry.group != "Options" && entry.group != "Arguments";
}

/// The groups of flags that many subcommands share are listed once, at the end.
std::string section(const Topic& topic) {
  std::string text = ".SS " + roff(topic.usage) + roff(topic.summary + ". " + topic.details);
  std::string shared;
  for (const Entry& entry : topic.entries) {
    if (is_shared(entry)) {
      shared += (shared.empty() ? "" : ", ") + entry.name;
    } else if (entry.name != "--help") {
      text += item(entry);
    }
  }
  if (!shared.empty())
    text += ".PP\n" + roff("It also takes these shared options: " + shared + '.');
  return text + ".PP\n.nf\n" + roff(topic.examples) + ".fi\n";
}

struct ManualCommand {
  void declare(Flags& /*flags*/) {}

  static void run() {
    const std::vector<Topic> topics = all_topics(program());
    std::cout << R"(.TH MAXPCA 1 "" "maxpca )" MAXPCA_VERSION "\"\n.nh\n.ad l\n"
              << ".SH NAME\nmaxpca \\- principal component analysis of extremes\n"
              << ".SH SYNOPSIS\n"
              << roff(topics[0].usage) << ".SH DESCRIPTION\n"
              << roff(topics[0].details) << ".PP\n.nf\n"
              << roff(topics[0].examples) << ".fi\n.SH SUBCOMMANDS\n";
    for (std::size_t place = 1; place < topics.size(); ++place) std::cout << section(topics[place]);
    std::cout << ".SH SHARED OPTIONS\n";
    std::set<std::string> listed;
    for (const Topic& topic : topics) {
      for (const Entry& entry : topic.entries) {
        if (is_shared(entry) && listed.insert(entry.name).second) std::cout << item(entry);
      }
    }
  }
};

}  // namespace

Command manual_command() {
  return {"manual",
          "Print the manual page\nIt holds the help of all subcommands, for 'man' to show.",
          "  maxpca manual | man -l -", action_of<ManualCommand>};
}

}  // namespace cli
