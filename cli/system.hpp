#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

// What the program asks of the operating system. system/ has a file for each kind.
namespace cli {

/// Sets up the streams and signals. Ctrl-C and a closed pipe end the process as shells expect, but
/// `last_act` runs first, inside a signal handler.
void prepare_process(void (*last_act)());

/// The words of the command line after the program's name. On Windows they are made UTF-8.
std::vector<std::string> command_line(int argc, char** argv);

/// The file that such a word names.
std::filesystem::path path_of(const std::string& word);

/// Whether standard output goes to this file, unless that discards it.
bool is_standard_output(const std::string& path);

/// Whether standard error is a terminal.
bool can_show_progress();

/// Writes to standard error, in a way that a signal handler may use.
void write_at_once(std::string_view text);

/// Runs `work` with interrupts held back until it is done.
void uninterrupted(const std::function<void()>& work);

}  // namespace cli
