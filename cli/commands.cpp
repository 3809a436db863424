#include "commands.hpp"

namespace cli {

Command program() {
  return {"maxpca",
          "Principal component analysis of extremes\n"
          "From many gauges or assets, maxpca finds the few drivers of their joint extremes, and "
          "says how likely a joint flood or crash is. A study usually goes from 'table' to 'path', "
          "'fit' and 'risk'. Each subcommand has a --help of its own. The exit status is 0 for "
          "success, 1 for bad data and 2 for a wrong command line.",
          "  maxpca table gauges/ | head\n"
          "  maxpca path gauges/ --window 7\n"
          "  maxpca fit gauges/ --window 7 --rank 4 --out model.json\n"
          "  maxpca risk model.json --all Passau=5000,Regensburg=100y\n"
          "  maxpca report gauges/ --window 7 --out report.html",
          nullptr,
          {table_command(),      path_command(),        fit_command(),       risk_command(),
           levels_command(),     losses_command(),      design_command(),    rarity_command(),
           report_command(),     simulate_command(),    update_command(),    backtest_command(),
           bootstrap_command(),  stability_command(),   compare_command(),   chi_command(),
           encode_command(),     reconstruct_command(), decluster_command(), sample_command(),
           completion_command(), manual_command()}};
}

}  // namespace cli
