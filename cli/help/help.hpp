#pragma once

#include <string>
#include <vector>

#include "parser/command.hpp"

// The help, the manual page and the completion scripts, all made from the declared flags.
namespace cli {

/// A flag or an argument.
struct Entry {
  std::string name;   ///< As in "--rank" or "DATA".
  std::string value;  ///< As in "N" or "max|sum"; empty if it takes none.
  std::string text;
  std::string group;

  bool is_flag() const { return name.front() == '-'; }
  std::string heading() const { return is_flag() && !value.empty() ? name + ' ' + value : name; }

  /// The words that the value may be, between spaces; empty if it is free.
  std::string choices() const;
};

/// What is said about the program or one subcommand.
struct Topic {
  Topic(const Command& command, std::string whole_name);

  std::string name;  ///< As in "maxpca sample logistic".
  std::string usage;
  std::string summary;
  std::string details;
  std::vector<Entry> entries;   ///< Those of a group stand together.
  std::vector<Entry> commands;  ///< Its own subcommands, each with its summary.
  std::string examples;
};

/// Those of the program and of all its subcommands.
std::vector<Topic> all_topics(const Command& program);

std::string help_text(const Topic& topic);

}  // namespace cli
