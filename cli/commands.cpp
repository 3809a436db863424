#include "commands.hpp"

#include <algorithm>

#include <maxpca/version.hpp>

#include "help/help.hpp"

namespace cli {
namespace {

// CLI11 reads a meaning into a value that is empty, "{}" or "%%", or has brackets around it, and
// each version another. Such a value passes through it behind this mark.
constexpr char shield = '\1';

void shield_value(std::string& word) {
  const bool is_flag = word.rfind("--", 0) == 0;
  if (is_flag && word.find('=') == std::string::npos) return;
  const std::size_t start = is_flag ? word.find('=') + 1 : 0;
  if (start == word.size() ||
      std::string{'[', '{', '%', shield}.find(word[start]) != std::string::npos) {
    word.insert(start, 1, shield);
  }
}

}  // namespace

void parse_words(CLI::App& app, std::vector<std::string> words) {
  std::for_each(words.begin(), words.end(), shield_value);
  std::reverse(words.begin(), words.end());
  app.parse(words);
}

void take_values_as_written(CLI::App& app) {
  const auto unshield = [](std::string& value) {
    if (!value.empty() && value.front() == shield) value.erase(0, 1);
    return std::string();
  };
  for (CLI::Option* option : app.get_options()) option->transform(CLI::Validator(unshield, ""));
}

void declare_program(CLI::App& program) {
  program.name("maxpca")->description(
      "Principal component analysis of extremes\n"
      "From many gauges or assets, maxpca finds the few drivers of their joint extremes, and says "
      "how likely a joint flood or crash is. A study usually goes from 'table' to 'path', 'fit' "
      "and "
      "'risk'. Each subcommand has a --help of its own. The exit status is 0 for success, 1 for "
      "bad "
      "data and 2 for a wrong command line.");
  program.formatter_fn([](const CLI::App* app, const std::string& /*name*/,
                          CLI::AppFormatMode /*mode*/) { return help_text(*app); });
  program.set_help_flag("-h,--help", "Print this help.");
  program.set_version_flag("--version", "maxpca " MAXPCA_VERSION)
      ->description("Print the version.");
  program.require_subcommand(0, 1);
  for (const auto add :
       {add_table, add_path, add_fit, add_risk, add_report, add_simulate, add_backtest,
        add_bootstrap, add_stability, add_compare, add_chi, add_encode, add_reconstruct,
        add_decluster, add_sample, add_completion, add_manual}) {
    add(program);
  }
  program.footer(
      "Examples:\n"
      "  maxpca table gauges/ | head\n"
      "  maxpca path gauges/ --window 7\n"
      "  maxpca fit gauges/ --window 7 --rank 4 --out model.json\n"
      "  maxpca risk model.json --all Passau=5000,Regensburg=100y\n"
      "  maxpca report gauges/ --window 7 --out report.html");
}

}  // namespace cli
