#include <cmath>
#include <iostream>

#include <maxpca/io/model_file.hpp>
#include <maxpca/risk/probability.hpp>

#include "flags.hpp"
#include "stored.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class RiskCommand {
 public:
  void declare(CLI::App& app) {
    add_model_argument(app, model_);
    const char* form = "NAME=LEVEL,...";
    CLI::Option* all = add_parsed(
        app, "--all", all_, "All of these pass their levels, in data units", form, parse_event);
    all->type_name(form);
    add_parsed(app, "--any", any_, "At least one of these does", form, parse_event)
        ->type_name(form)
        ->excludes(all);
    add_number(app, "--rows-per-year", rows_per_year_, "Also give the return period in years");
    add_json_flag(app, json_);
  }

  void run() const {
    if (all_.empty() && any_.empty()) throw CLI::RequiredError("--all or --any");
    const maxpca::DataModel fitted = maxpca::io::load_model(model_);
    std::vector<maxpca::Exceedance> event;
    std::vector<Index> variables;
    for (const auto& [name, level] : named_levels()) {
      variables.push_back(find_variable(fitted, name));
      event.push_back({variables.back(), level});
    }
    const maxpca::Risk risk =
        maxpca::risk(fitted, event, all_.empty() ? maxpca::Joint::any : maxpca::Joint::all);
    warn_of_fallbacks(fitted, variables);
    warn_of_levels(fitted, risk);
    if (const auto caveat = norm_warning(fitted.measure.norm)) tell("warning", *caveat);
    if (json_) return print_json(risk_json(risk));
    print_summary(fitted, risk);
  }

 private:
  using NamedLevels = std::vector<std::pair<std::string, double>>;

  /// A name may hold commas and equals signs: it runs up to an "=" that a number follows.
  static std::optional<NamedLevels> parse_event(const std::string& text) {
    NamedLevels event;
    std::string item;
    for (const std::string& piece : CLI::detail::split(text, ',')) {
      item += (item.empty() ? "" : ",") + piece;
      const std::size_t sign = item.rfind('=');
      if (sign == std::string::npos || sign == 0) continue;
      if (const auto level = parse_number(CLI::detail::trim_copy(item.substr(sign + 1)))) {
        event.emplace_back(CLI::detail::trim_copy(item.substr(0, sign)), *level);
        item.clear();
      }
    }
    return item.empty() && !event.empty() ? std::optional(event) : std::nullopt;
  }

  const NamedLevels& named_levels() const { return all_.empty() ? any_ : all_; }

  void warn_of_levels(const maxpca::DataModel& fitted, const maxpca::Risk& risk) const {
    std::vector<std::string> low;
    std::vector<std::string> unreachable;
    for (std::size_t j = 0; j < risk.marginal.size(); ++j) {
      if (risk.marginal[j] > 1 / fitted.measure.marginal_level())
        low.push_back(named_levels()[j].first);
      if (risk.marginal[j] == 0) unreachable.push_back(named_levels()[j].first);
    }
    if (!low.empty() && risk.marginal.size() > 1) {
      tell("warning", "the level of " + listed(low) +
                          " is less extreme than the model's threshold, where its dependence "
                          "need not hold");
    }
    if (!unreachable.empty()) {
      tell("warning", "the level of " + listed(unreachable) +
                          " is beyond the end of its fitted tail; that end is an estimate, and a "
                          "probability of 0 is no guarantee");
    }
  }

  /// Infinite or unknown figures are NaN, which JSON shows as null.
  double years(double probability) const {
    return probability > 0 ? maxpca::return_period(probability, *rows_per_year_) : NAN;
  }

  Json risk_json(const maxpca::Risk& risk) const {
    Json json = {{"event", all_.empty() ? "any" : "all"},
                 {"probability", risk.probability},
                 {"unreduced_probability", risk.unreduced_probability}};
    if (rows_per_year_) {
      json["return_period"] = years(risk.probability);
      json["unreduced_return_period"] = years(risk.unreduced_probability);
    }
    for (std::size_t j = 0; j < risk.marginal.size(); ++j) {
      const auto& [name, level] = named_levels()[j];
      json["levels"].push_back(
          {{"variable", name}, {"level", level}, {"probability", risk.marginal[j]}});
    }
    return json;
  }

  void print_summary(const maxpca::DataModel& fitted, const maxpca::Risk& risk) const {
    TextTable table(rows_per_year_ ? "lrr" : "lr", {"", "chance per row", "return period"});
    const auto add = [&](const std::string& what, double probability) {
      const bool has_period = rows_per_year_ && probability > 0;
      table.add({what, significant(probability, 3),
                 has_period ? significant(years(probability), 4) + " years" : ""});
    };
    const char* passes = fitted.margins.side() == maxpca::Side::upper ? " > " : " < ";
    for (std::size_t j = 0; j < risk.marginal.size(); ++j) {
      add(named_levels()[j].first + passes + significant(named_levels()[j].second, 8),
          risk.marginal[j]);
    }
    const std::string joint = all_.empty() ? "any of these" : "all of these";
    add(joint + ", by the rank-" + std::to_string(fitted.model.rank()) + " model",
        risk.probability);
    add(joint + ", by the unreduced measure", risk.unreduced_probability);
    std::cout << table;
    if (risk.unreduced_probability > 0) {
      std::cout << "\nThe model's figure is "
                << fixed(risk.probability / risk.unreduced_probability, 2)
                << " times the unreduced one. Reduction tends to overstate dependence.\n";
    }
  }

  std::string model_;
  NamedLevels all_;
  NamedLevels any_;
  std::optional<double> rows_per_year_;
  bool json_ = false;
};

}  // namespace

void add_risk(CLI::App& program) {
  add_command<RiskCommand>(
      program, "risk", "Give the chance of a joint extreme, from a model",
      "  maxpca risk model.json --all Passau=5000,Regensburg=2000 --rows-per-year 8.4\n"
      "  maxpca risk model.json --any Passau=5000,Regensburg=2000 --json");
}

}  // namespace cli
