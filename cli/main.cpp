#include <exception>
#include <iostream>
#include <new>
#include <stdexcept>

#include <maxpca/version.hpp>

#include "commands.hpp"
#include "terminal.hpp"

namespace {

constexpr int bad_data = 1;
constexpr int bad_usage = 2;

int run_program(int argc, char** argv) {
  CLI::App program("Principal component analysis of extremes.", "maxpca");
  program.set_version_flag("--version", "maxpca " MAXPCA_VERSION);
  program.require_subcommand(0, 1);
  for (const auto add :
       {cli::add_table, cli::add_fit, cli::add_path, cli::add_report, cli::add_bootstrap,
        cli::add_stability, cli::add_compare, cli::add_encode, cli::add_reconstruct, cli::add_risk,
        cli::add_backtest, cli::add_chi, cli::add_simulate, cli::add_decluster, cli::add_sample}) {
    add(program);
  }
  program.footer(
      "Examples:\n"
      "  maxpca table gauges/ | head\n"
      "  maxpca path floods.csv --ranks 1:12\n"
      "  maxpca fit floods.csv --rank 6 --threshold 10 --out model.json\n"
      "  maxpca risk model.json --all Passau=5000,Regensburg=2000\n"
      "  maxpca report floods.csv --out report.html\n\n"
      "'maxpca SUBCOMMAND --help' lists a subcommand's options.\n"
      "Exit status: 0, 1 for bad data, 2 for bad usage.");
  try {
    program.parse(argc, argv);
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
    cli::prepare_process();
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
