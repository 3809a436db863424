#pragma once

#include <string>
#include <vector>

#include "parser/command.hpp"

// Both functions pass each value on as it is written, and throw a UsageError for wrong words.
namespace cli {

/// Runs the subcommand that the words name, or prints the help or the version that they ask for.
void run_command(const Command& program, std::vector<std::string> words);

/// Stores words that are all flags and their values.
void parse_flags(const Flags& flags, std::vector<std::string> words);

}  // namespace cli
