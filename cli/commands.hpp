#pragma once

#include "parser/command.hpp"

namespace cli {

/// The program, with all of its subcommands.
Command program();

Command table_command();
Command path_command();
Command fit_command();
Command risk_command();
Command levels_command();
Command report_command();
Command simulate_command();
Command losses_command();
Command rarity_command();
Command design_command();
Command backtest_command();
Command update_command();
Command bootstrap_command();
Command stability_command();
Command compare_command();
Command chi_command();
Command encode_command();
Command reconstruct_command();
Command decluster_command();
Command sample_command();
Command completion_command();
Command manual_command();

}  // namespace cli
