#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// The program's subcommands and flags as plain data, for the parser and the help to read.
namespace cli {

/// A wrong command line, as opposed to bad data.
class UsageError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// How many values a flag takes.
enum class Arity {
  none,
  one,
  one_each_time,  ///< The flag may be repeated.
  many
};

/// A flag or an argument.
struct Flag {
  using Store = std::function<void(const std::string&)>;

  std::string name;   ///< As in "--rank" or "DATA".
  std::string value;  ///< As in "N" or "max|sum"; empty if it takes none.
  std::string help;
  Store store = {};  ///< Takes each value, and throws a UsageError for a bad one.
  Arity arity = Arity::one;
  std::string group = {};  ///< Its heading in the help, if many subcommands share it.
  bool is_required = false;
  std::vector<std::string> needs = {};     ///< Names of earlier flags.
  std::vector<std::string> excludes = {};  ///< Names of earlier flags.
};

using Flags = std::vector<Flag>;

/// The flags of a subcommand, and the work that it does once they are stored.
struct Action {
  Flags flags;
  std::function<void()> run;
};

/// The program or a subcommand. It has either an action or subcommands of its own.
struct Command {
  std::string name;
  std::string description;  ///< Its first line stands in the list of subcommands.
  std::string examples;
  /// It runs only when the subcommand is named, since declaring the flags of all would take as long
  /// as reading a file.
  Action (*declare)() = nullptr;
  std::vector<Command> subcommands = {};
};

/// The action of a class with `declare(Flags&)` and `run()`.
template <typename Subcommand>
Action action_of() {
  const auto subcommand = std::make_shared<Subcommand>();
  Flags flags;
  subcommand->declare(flags);
  return {std::move(flags), [subcommand] { subcommand->run(); }};
}

}  // namespace cli
