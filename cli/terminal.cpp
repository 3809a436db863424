#include "terminal.hpp"

#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <stdexcept>
#include <string_view>
#include <utility>

#include <maxpca/io/records/files.hpp>

#include "text.hpp"

namespace cli {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

volatile std::sig_atomic_t bar_is_drawn = 0;

std::vector<std::string> inputs_of_flags;

void erase_bar() {
  if (bar_is_drawn == 0) return;
  bar_is_drawn = 0;
  write_at_once(erase_line);
}

}  // namespace

void prepare_terminal() {
  std::ios::sync_with_stdio(false);
  prepare_process(erase_bar);
}

std::string flag_for(const std::string& option) {
  return option == "long_form" ? "--long"
         : option == "side"    ? "--lower-tail"
                               : "--" + hyphenated(option);
}

std::string as_flag(const maxpca::Mention& mention) {
  std::string flag = flag_for(name_of(mention.option));
  if (mention.value.empty() || mention.option == maxpca::Option::long_form) return flag;
  if (mention.option == maxpca::Option::na) return flag + '=' + mention.value;
  return flag + ' ' +
         (mention.value == "true"    ? "yes"
          : mention.value == "false" ? "no"
                                     : hyphenated(mention.value));
}

void tell(const std::string& kind, const maxpca::Message& message) {
  erase_bar();
  std::cerr << "maxpca: " + kind + ": " + printable(message.text(as_flag)) + "\n";
}

void tell(const maxpca::Note& note, const std::string& place) {
  tell(note.is_warning() ? "warning" : "note", place + note.message);
}

void tell(const std::vector<maxpca::Note>& notes, std::size_t told) {
  for (std::size_t next = told; next < notes.size(); ++next) tell(notes[next]);
}

void finish_output() {
  if (std::cout.flush()) return;
  throw std::runtime_error(std::string("cannot write to standard output: ") + std::strerror(errno));
}

void printing(const std::function<void()>& print) {
  try {
    print();
  } catch (const maxpca::io::Error&) {
    finish_output();
    throw;
  }
}

void check_apart_from_output(const std::string& path) {
  if (is_standard_output(path)) {
    throw std::runtime_error("cannot write " + path + ": standard output goes there");
  }
}

std::filesystem::path input_path(const std::string& word) {
  return path_of(inputs_of_flags.emplace_back(word));
}

void check_output_path(const std::string& path, std::vector<std::string> inputs) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const auto refuse = [&](const std::string& reason) {
    throw std::runtime_error("cannot write " + path + ": " + reason);
  };
  if (path.empty() || path == "-") refuse("this needs a file's name, such as /dev/stdout");
  const fs::path file = path_of(path);
  const fs::path folder = file.parent_path();
  if (!folder.empty() && !fs::is_directory(folder, ignored)) refuse("its folder does not exist");
  if (fs::is_directory(file, ignored)) refuse("it is a folder");
  if (!fs::is_regular_file(file, ignored)) return;
  inputs.insert(inputs.end(), inputs_of_flags.begin(), inputs_of_flags.end());
  for (const std::string& input : inputs) {
    if (input != "-" && maxpca::io::reads_file(path_of(input), file)) {
      refuse("it is an input of this command");
    }
  }
}

void write_file(const std::string& path, const std::function<void()>& write) {
  std::error_code ignored;
  // A pipe or a device can block for ever, and leaves nothing behind.
  if (std::filesystem::is_other(path_of(path), ignored)) return write();
  uninterrupted(write);
}

void show_progress(maxpca::Task task, const maxpca::Progress& progress) {
  constexpr const char* labels[] = {"fitting",       "fitting each rank",
                                    "held-out loss", "fitting each threshold",
                                    "resampling",    "backtest"};
  constexpr int bar_width = 25;
  static int drawn = -1;
  const auto done = static_cast<int>(100 * progress.fraction);
  if (done == std::exchange(drawn, done)) return;
  std::string bar(static_cast<std::size_t>(done * bar_width / 100), '#');
  bar.resize(bar_width, '.');
  const std::string loss =
      std::isfinite(progress.best_loss) ? "  loss " + significant(progress.best_loss) : "";
  bar_is_drawn = 1;
  std::cerr << std::string(erase_line) + labels[static_cast<int>(task)] + " [" + bar + "] " +
                   std::to_string(done) + "%" + loss;
  if (done >= 100) erase_bar();
}

}  // namespace cli
