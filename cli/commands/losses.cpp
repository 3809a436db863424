#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/loss_piece_file.hpp>
#include <maxpca/io/ord_files.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/decisions.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

using maxpca::Losses;
using maxpca::PeriodLosses;

Json shares_json(const std::vector<maxpca::LossShare>& shares, const char* key) {
  Json json = Json::array();
  for (const auto& [name, loss, share] : shares)
    json.push_back({{key, name}, {"average_annual_loss", loss}, {"share", share}});
  return json;
}

Json losses_json(const Losses& losses, double confidence) {
  Json json = {{"years", losses.years}, {"events", losses.events}, {"confidence", confidence}};
  add_figure(json, "average_annual_loss", losses.average_annual_loss);
  json["numerical_error"] = losses.numerical_error;
  json["record_annual_loss"] = losses.record_annual_loss;
  json["curve"] = Json::array();
  for (const PeriodLosses& point : losses.curve) {
    Json item = {{"return_period", point.return_period}};
    add_figure(item, "occurrence", point.occurrence);
    add_figure(item, "aggregate", point.aggregate);
    add_figure(item, "occurrence_shortfall", point.occurrence_shortfall);
    add_figure(item, "aggregate_shortfall", point.aggregate_shortfall);
    json["curve"].push_back(std::move(item));
  }
  json["variables"] = shares_json(losses.variables, "variable");
  json["drivers"] = shares_json(losses.drivers, "driver");
  json["conditions"] = losses.conditions.empty() ? Json() : Json(losses.conditions);
  add_notes(json, losses.notes);
  return json;
}

/// Three digits, and a large amount whole.
std::string amount(double loss) {
  return loss >= 100 && loss < 1e15 ? fixed(loss, 0) : significant(loss, 3);
}

TextTable curve_table(const Losses& losses) {
  const auto range = [](const maxpca::Figure& figure) {
    return std::isnan(figure.interval.lower)
               ? ""
               : amount(figure.interval.lower) + " to " + amount(figure.interval.upper);
  };
  TextTable table("rrrrrrr", {"years", "largest event", "interval", "mean beyond", "year's total",
                              "interval", "mean beyond"});
  for (const PeriodLosses& point : losses.curve) {
    table.add({significant(point.return_period, 8), amount(point.occurrence.value),
               range(point.occurrence), amount(point.occurrence_shortfall.value),
               amount(point.aggregate.value), range(point.aggregate),
               amount(point.aggregate_shortfall.value)});
  }
  return table;
}

class LossesCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add(flags, options::losses(wanted_));
    add_file(flags, "--ord", folder_,
             "Also write the event, period and exceedance tables of Oasis's Open Results Data into "
             "this folder, with the occurrence table.")
        .value = "FOLDER";
    add_json_flag(flags, json_);
    add_file(flags, "--out", out_, "Write the years to this file as a piece, and give no figures.")
        .needs = {"--years"};
    for (options::Option& option : options::loss_piece(wanted_)) add(flags, option.needs("out"));
    flags.push_back({"--merge", "FILE",
                     "Take the years from these pieces, which must have each of them once.",
                     [this](const std::string& path) { pieces_.push_back(path); }, Arity::many});
    flags.back().excludes = {"--out"};
  }

  void run() const {
    check_piece();
    const maxpca::LossOptions& options = wanted_.options;
    const Analysis analysis = load_analysis(model_, options.threads);
    if (!options.rows_per_year && !analysis.rows_per_year())
      throw UsageError("losses need --rows-per-year, since the model has no times");
    if (out_) return write_piece(analysis);
    std::optional<maxpca::io::OrdFiles> files;
    if (folder_) files.emplace(path_of(*folder_), options.years);
    const Losses losses = losses_of(analysis, files ? files->sink() : nullptr);
    tell(losses.notes);
    if (files) {
      tell(maxpca::notes_on_dates(analysis.data_model()));
      write_file(*folder_, [&] { files->finish(losses); });
    }
    if (json_) return print_json(losses_json(losses, options.confidence));
    std::cout << describe(losses, options.confidence)
              << "\nThe losses that one year in so many passes:\n"
              << curve_table(losses);
  }

 private:
  void check_piece() const {
    if (wanted_.first_year && !pieces_.empty())
      throw UsageError("--merge needs the number of all years, as in --years 1000000");
    if (wanted_.first_year && !out_)
      throw UsageError("--years FIRST:LAST draws a piece for --merge, so it needs --out");
    if (!out_) return;
    if (json_) throw UsageError("a piece has no figures; give --json together with --merge");
    if (folder_)
      throw UsageError("a piece has no tables; give it --keep-events, and --ord with --merge");
    if (wanted_.keep_events)
      maxpca::io::OrdFiles::check_years(wanted_.of_years.value_or(wanted_.options.years));
    check_output_path(*out_, {model_});
  }

  void write_piece(const Analysis& analysis) const {
    const std::string text = maxpca::io::format_loss_piece(
        analysis.loss_piece(wanted_.damage, wanted_.options, wanted_.piece()));
    write_file(*out_, [&] { maxpca::io::write_atomically(path_of(*out_), text); });
  }

  Losses losses_of(const Analysis& analysis, const maxpca::LossSink& sink) const {
    if (pieces_.empty()) return analysis.losses(wanted_.damage, wanted_.options, sink);
    std::vector<maxpca::LossPiece> pieces;
    pieces.reserve(pieces_.size());
    for (const std::string& path : pieces_)
      pieces.push_back(maxpca::io::read_loss_piece(input_of(path)));
    return analysis.merge_losses(wanted_.damage, pieces, wanted_.options, sink);
  }

  std::string model_;
  options::LossRequest wanted_;
  std::optional<std::string> folder_;
  std::optional<std::string> out_;
  std::vector<std::string> pieces_;
  bool json_ = false;
};

}  // namespace

Command losses_command() {
  return {"losses",
          "Say what the extremes will cost\nFrom a damage curve for each variable, it gives the "
          "average annual loss, and the losses of a year's largest event and of all its events at "
          "each return period. It also says which variables and drivers bring them.",
          "  maxpca losses model.json --damage damage.csv\n"
          "  maxpca losses model.json --damage damage.csv --years 50000 --ord results --json\n"
          "  maxpca losses model.json --damage damage.csv --years 1:500000 --out piece-1.json\n"
          "  maxpca losses model.json --damage damage.csv --years 1000000 --merge piece-*.json",
          action_of<LossesCommand>};
}

}  // namespace cli
