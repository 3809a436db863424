#include <iostream>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/io/level_files.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/risk.hpp"
#include "request.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class LevelsCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add(flags, options::level_table(years_, options_));
    add_file(
        flags, "--out", map_,
        "Write a NetCDF map to this file, in place of the table. The model must know where its "
        "variables are, as that of a grid does.")
        .value = "FILE.nc";
  }

  void run() const {
    if (map_) check_output_path(*map_, {model_});
    const Analysis analysis = load_analysis(model_, options_.threads);
    if (!options_.rows_per_year && !analysis.rows_per_year()) {
      throw UsageError("return periods need --rows-per-year, since the model has no times");
    }
    const maxpca::LevelTable table = analysis.level_table(years_, options_);
    tell(table.notes);
    if (!map_) return printing([&] { maxpca::io::write_levels(std::cout, table); });
    write_file(*map_, [&] {
      maxpca::io::write_level_map(path_of(*map_), table, analysis.data_model().stations);
    });
  }

 private:
  std::string model_;
  std::vector<double> years_;
  maxpca::RiskOptions options_;
  std::optional<std::string> map_;
};

}  // namespace

Command levels_command() {
  return {
      "levels",
      "Print each variable's return levels\nA return level is passed once in its return period, on "
      "average. The table is CSV, with a row for each variable and period, and low and high are "
      "the ends of the level's interval.",
      "  maxpca levels model.json --years 10,100 > levels.csv\n"
      "  maxpca levels grid.json --years 100 --out levels.nc",
      action_of<LevelsCommand>};
}

}  // namespace cli
