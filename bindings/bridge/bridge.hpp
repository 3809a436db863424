#pragma once

#include <functional>
#include <map>
#include <stdexcept>
#include <string>

#include "value.hpp"

// The library as Python and R call it: by name, with a record of arguments. All that the two have
// in common is here, so each adds only its own containers and habits.
namespace bridge {

/// How a language writes things, for messages that advise in its own words.
struct Language {
  /// The arguments that it calls otherwise than the library does.
  std::map<std::string, std::string> names;
  std::string equals;     ///< Between an argument and its value.
  std::string yes;        ///< The literal for true.
  std::string no;         ///< And for false.
  std::string preparers;  ///< The functions that choose and convert rows before a fit.
  int first_index;        ///< 0 or 1.
};

/// The language, and its callbacks during one call. Both functions run on the calling thread.
struct Caller {
  const Language& language;

  /// Runs about twenty times a second, and throws to stop the work.
  std::function<void()> check_interrupt;

  /// Takes the name of a task and how much of it is done, from 0 to 1. It may be empty.
  std::function<void(const char*, double)> progress = {};
};

struct Reply {
  Value result;
  Value notes;  ///< Those that the user has not been told yet.
};

/// Bad input, or a file that the system refused. The message is in the caller's language.
class Failure : public std::runtime_error {
 public:
  explicit Failure(const std::string& message, int system_error = 0)
      : runtime_error(message), system_error_(system_error) {}

  /// The errno of a refused file; otherwise 0.
  int system_error() const { return system_error_; }

 private:
  int system_error_;
};

/// Runs one of the calls that bridge.cpp lists. An argument that is absent or null takes the
/// library's default, an unknown one is refused, and a matrix among them is used up.
Reply call(const std::string& name, Record arguments, const Caller& caller);

}  // namespace bridge
