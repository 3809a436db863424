#pragma once

#include <functional>
#include <string>

#include <maxpca/fit/options.hpp>

namespace cli {

/// Sets up the streams and signals. Ctrl-C and a closed pipe end the process by their signal, as
/// shells expect, but not before a progress bar is erased and a file is whole.
void prepare_process();

/// Writes "maxpca: KIND: MESSAGE" to standard error.
void tell(const std::string& kind, const std::string& message);

/// Throws if any of standard output could not be written.
void finish_output();

/// Fails at once for a path that could not be written later, or that is one of the inputs.
void check_output_path(const std::string& path, const std::string& input);

/// Runs `write`, which replaces the file at `path`, with interrupts held back until it is done.
void write_file(const std::string& path, const std::function<void()>& write);

/// A bar on standard error, if that is a terminal. It is erased at the end of its scope.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// The options, with a callback that draws this bar.
  maxpca::FitOptions watch(maxpca::FitOptions options);

 private:
  void draw(const maxpca::Progress& progress);

  std::string label_;
  int percent_ = -1;
};

}  // namespace cli
