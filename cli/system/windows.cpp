#ifdef _WIN32

#include <cstdio>
#include <filesystem>
#include <mutex>

#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include "system.hpp"

namespace cli {
namespace {

void (*before_ending)() = nullptr;
std::mutex at_work;

/// Windows calls this on a thread of its own, which can wait for a file to be whole.
BOOL WINAPI on_interrupt(DWORD /*kind*/) {
  at_work.lock();
  before_ending();
  return FALSE;
}

}  // namespace

void prepare_process(void (*last_act)()) {
  before_ending = last_act;
  SetConsoleCtrlHandler(on_interrupt, TRUE);
  // In text mode, the byte 26 would end the data that come through a pipe.
  for (std::FILE* stream : {stdin, stdout}) _setmode(_fileno(stream), _O_BINARY);
}

std::vector<std::string> command_line(int /*argc*/, char** /*argv*/) {
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int place = 1; place < count; ++place) {
    const auto word = std::filesystem::path(wide[place]).u8string();
    words.emplace_back(word.begin(), word.end());
  }
  LocalFree(wide);
  return words;
}

std::filesystem::path path_of(const std::string& word) { return std::filesystem::u8path(word); }

/// Windows does not let a file be replaced while output goes to it, so only the console is in
/// doubt.
bool is_standard_output(const std::string& path) { return _stricmp(path.c_str(), "CON") == 0; }

bool can_show_progress() {
  DWORD mode = 0;
  const HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  return GetConsoleMode(console, &mode) != 0 &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

void write_at_once(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void uninterrupted(const std::function<void()>& work) {
  const std::lock_guard<std::mutex> lock(at_work);
  work();
}

}  // namespace cli

#endif
