#pragma once

#include <memory>
#include <string>
#include <vector>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace cli {

/// Parses the words of a command line. Unlike CLI11's own parse, it passes each value on as it is.
void parse_words(CLI::App& app, std::vector<std::string> words);

/// Makes the flags of `app` fit for parse_words.
void take_values_as_written(CLI::App& app);

/// Adds a subcommand that is a class with `declare(CLI::App&)` for its flags, and `run()`. The
/// first line of its description stands in the list of subcommands.
template <typename Command>
void add_command(CLI::App& parent, const std::string& name, const std::string& description,
                 const std::string& examples) {
  const auto command = std::make_shared<Command>();
  CLI::App& app = *parent.add_subcommand(name, description);
  app.footer("Examples:\n" + examples);
  // Declaring the flags of all subcommands would take as long as reading a file.
  app.preparse_callback([command, &app](std::size_t /*arguments*/) {
    command->declare(app);
    take_values_as_written(app);
  });
  app.callback([command] { command->run(); });
}

/// Describes the program, and adds all of its subcommands.
void declare_program(CLI::App& program);

void add_table(CLI::App& program);
void add_fit(CLI::App& program);
void add_path(CLI::App& program);
void add_report(CLI::App& program);
void add_bootstrap(CLI::App& program);
void add_stability(CLI::App& program);
void add_compare(CLI::App& program);
void add_encode(CLI::App& program);
void add_reconstruct(CLI::App& program);
void add_risk(CLI::App& program);
void add_backtest(CLI::App& program);
void add_chi(CLI::App& program);
void add_simulate(CLI::App& program);
void add_decluster(CLI::App& program);
void add_sample(CLI::App& program);
void add_completion(CLI::App& program);
void add_manual(CLI::App& program);

}  // namespace cli
