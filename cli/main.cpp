#include <exception>
#include <iostream>
#include <new>
#include <stdexcept>

#include "commands.hpp"
#include "parser/parser.hpp"
#include "terminal.hpp"

namespace {

constexpr int bad_data = 1;
constexpr int bad_usage = 2;

}  // namespace

int main(int argc, char** argv) {
  try {
    cli::prepare_terminal();
    cli::run_command(cli::program(), cli::command_line(argc, argv));
    cli::finish_output();
    return 0;
  } catch (const cli::UsageError& error) {
    cli::tell("error", error.what());
    std::cerr << "Run with --help for the options.\n";
    return bad_usage;
  } catch (const std::bad_alloc&) {
    cli::tell("error", "there is not enough memory for a problem of this size");
  } catch (const std::length_error&) {
    cli::tell("error", "there is not enough memory for a problem of this size");
  } catch (const std::exception& error) {
    cli::tell("error", maxpca::message_of(error));
  }
  return bad_data;
}
