#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/note.hpp>

#include "system.hpp"

namespace cli {

/// Sets up the streams and signals. Ctrl-C and a closed pipe end the process by their signal, as
/// shells expect, but not before a progress bar is erased and a file is whole.
void prepare_terminal();

/// The flag of an option, as --block-length is that of "block_length".
std::string flag_for(const std::string& option);

/// The program's spelling of an option that the library advises on.
std::string as_flag(const maxpca::Mention& mention);

/// Writes "maxpca: KIND: MESSAGE" to standard error.
void tell(const std::string& kind, const maxpca::Message& message);

/// Tells a note or a warning, with `place` before its message.
void tell(const maxpca::Note& note, const std::string& place = "");

/// Tells the notes after the first `told`.
void tell(const std::vector<maxpca::Note>& notes, std::size_t told = 0);

/// Throws if any of standard output could not be written.
void finish_output();

/// Runs `print`, which writes a table to standard output. A failure gets the system's reason.
void printing(const std::function<void()>& print);

/// Fails at once for a path that is the file to which standard output goes.
void check_apart_from_output(const std::string& path);

/// The path of a file that a flag names to be read. It counts as an input from now on.
std::filesystem::path input_path(const std::string& word);

/// Fails at once for a path that could not be written later, or that is one of the inputs: of the
/// given ones, or of those that `input_path` has seen.
void check_output_path(const std::string& path, std::vector<std::string> inputs);

/// Runs `write`, which replaces the file at `path`, with interrupts held back until it is done.
void write_file(const std::string& path, const std::function<void()>& write);

/// Draws a bar on standard error, and erases it when the task is done.
void show_progress(maxpca::Task task, const maxpca::Progress& progress);

}  // namespace cli
