#include "summary.hpp"

#include <iostream>

#include <maxpca/fit/fit.hpp>
#include <maxpca/io/models/detail/json_fields.hpp>

#include "terminal.hpp"
#include "text.hpp"

namespace cli {

Json json_of(const Matrix& matrix) { return maxpca::io::detail::rows_of(matrix); }
Json json_of(const Vector& vector) { return maxpca::io::detail::entries_of(vector); }

void print_json(const Json& json) { std::cout << json.dump() << '\n'; }

Json data_json(const Study& study, const Dataset& data) {
  Json labels = Json::array();
  for (const maxpca::io::LabelColumn& label : data.table.labels) labels.push_back(label.name);
  return {{"variables", data.table.names},     {"labels", labels},
          {"set_aside", data.set_aside},       {"rows", data.table.values.rows()},
          {"missing_share", data.gap_share()}, {"side", study.lower_tail ? "lower" : "upper"},
          {"norm", name_of(study.norm)},       {"threshold", data.measure.level},
          {"exceedances", data.measure.size()}};
}

std::string data_summary(const Study& study, const Dataset& data) {
  return counted(data.variables(), "variable") + ", " + counted(data.table.values.rows(), "row") +
         (data.gaps > 0 ? " (" + percent(data.gap_share()) + " of cells missing)" : "") + ", " +
         counted(data.measure.size(), "exceedance") + " of level " +
         significant(data.measure.level, 4) + " (" + name_of(study.norm) + " norm" +
         (study.lower_tail ? ", lower tail)" : ")");
}

Json fit_json(const Study& study, const Dataset& data, const Fit& fit) {
  Json json = {{"rank", fit.model.rank()}, {"loss", fit.loss}, {"explained", fit.explained}};
  json.update(data_json(study, data));
  json.update({{"leading_variables", leading_names(data, fit.model)},
               {"encoder", json_of(fit.model.encoder())},
               {"decoder", json_of(fit.model.decoder())},
               {"scales", json_of(data.measure.scales())},
               {"error_by_variable",
                json_of(maxpca::reconstruction_error_by_variable(data.measure, fit.model))},
               {"solver", study.search.solver == maxpca::Solver::slsqp ? "slsqp" : "auto"},
               {"seed", study.search.seed},
               {"status", name_of(fit.status)},
               {"starts", fit.work.starts},
               {"hops", fit.work.hops},
               {"evaluations", fit.work.evaluations},
               {"start_losses", fit.start_losses}});
  return json;
}

Vector explained_by_variable(const Dataset& data, const Fit& fit) {
  const Vector errors = maxpca::reconstruction_error_by_variable(data.measure, fit.model);
  const auto scales = data.measure.scales().array();
  return (scales > 0).select(1 - errors.array() / scales, 0.0);
}

std::string largest_entries(const Dataset& data, const Vector& entries, std::size_t most,
                            double share) {
  const double least = share * entries.maxCoeff();
  std::vector<std::string> items;
  for (const Index k : maxpca::detail::largest_first(entries)) {
    if (entries(k) > 0 && entries(k) >= least) {
      items.push_back(data.name(k) + " " + fixed(entries(k), 2));
    }
  }
  return items.empty() ? "nothing" : listed(items, most);
}

std::vector<std::string> leading_names(const Dataset& data, const maxpca::Model<double>& model) {
  std::vector<std::string> names;
  for (Index l = 0; l < model.rank(); ++l) {
    names.push_back(data.name(model.leading_variable(l)));
  }
  return names;
}

Fit fit_study(const Study& study, const Dataset& data, Index rank) {
  ProgressBar bar("fitting");
  return maxpca::fit(data.measure, rank, bar.watch(study.search));
}

std::vector<Fit> fit_study_path(const Study& study, const Dataset& data, Index first, Index last) {
  ProgressBar bar("fitting each rank");
  return maxpca::fit_path(data.measure, first, last, bar.watch(study.search));
}

}  // namespace cli
