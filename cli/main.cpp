#include <exception>
#include <iostream>
#include <new>
#include <stdexcept>

#include "commands.hpp"
#include "terminal.hpp"

namespace {

constexpr int bad_data = 1;
constexpr int bad_usage = 2;

int run_program(int argc, char** argv) {
  CLI::App program;
  cli::declare_program(program);
  try {
    cli::parse_words(program, cli::command_line(argc, argv));
    if (program.get_subcommands().empty()) throw CLI::RequiredError("A subcommand");
  } catch (const CLI::Success& request) {
    program.exit(request);
  } catch (const CLI::ParseError& error) {
    cli::tell("error", error.what());
    std::cerr << "Run with --help for the options.\n";
    return bad_usage;
  }
  cli::finish_output();
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    cli::prepare_terminal();
    return run_program(argc, argv);
  } catch (const std::bad_alloc&) {
    cli::tell("error", "there is not enough memory for a problem of this size");
  } catch (const std::length_error&) {
    cli::tell("error", "there is not enough memory for a problem of this size");
  } catch (const std::exception& error) {
    cli::tell("error", maxpca::message_of(error));
  }
  return bad_data;
}
