#ifndef _WIN32

#include <csignal>

#include <sys/stat.h>
#include <unistd.h>

#include "system.hpp"

namespace cli {
namespace {

constexpr int interrupts[] = {SIGINT, SIGTERM, SIGHUP};

void (*before_ending)() = nullptr;

void on_interrupt(int signal) {
  before_ending();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Holds interrupts back within its scope.
class Uninterrupted {
 public:
  Uninterrupted() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : interrupts) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

void prepare_process(void (*last_act)()) {
  before_ending = last_act;
  std::signal(SIGXFSZ, SIG_IGN);  // A write beyond a size limit then fails, and can be undone.
  for (const int signal : interrupts) {
    if (std::signal(signal, on_interrupt) == SIG_IGN) std::signal(signal, SIG_IGN);  // As in nohup.
  }
}

std::vector<std::string> command_line(int argc, char** argv) {
  return {argv + (argc > 0 ? 1 : 0), argv + argc};
}

std::filesystem::path path_of(const std::string& word) { return word; }

bool is_standard_output(const std::string& path) {
  struct stat named {};
  struct stat output {};
  if (::stat(path.c_str(), &named) != 0 || ::fstat(STDOUT_FILENO, &output) != 0) return false;
  return named.st_dev == output.st_dev && named.st_ino == output.st_ino && path != "/dev/null";
}

bool can_show_progress() { return ::isatty(STDERR_FILENO) != 0; }

void write_at_once(std::string_view text) {
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, text.data(), text.size());
}

void uninterrupted(const std::function<void()>& work) {
  const Uninterrupted held;
  work();
}

}  // namespace cli

#endif
