#include "summary.hpp"

#include <cmath>
#include <iostream>
#include <set>

#include <maxpca/io/tables/csv_writer.hpp>

#include "options/analysis.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {

Json json_of(const Eigen::VectorXd& vector) {
  return std::vector<double>(vector.data(), vector.data() + vector.size());
}

Json json_of(const Eigen::MatrixXd& matrix) {
  Json rows = Json::array();
  for (Index i = 0; i < matrix.rows(); ++i) rows.push_back(json_of(Eigen::VectorXd(matrix.row(i))));
  return rows;
}

Json range_json(const std::optional<maxpca::Interval<double>>& range) {
  return range && !std::isnan(range->lower) ? Json{range->lower, range->upper} : Json();
}

void add_figure(Json& json, const std::string& key, const std::optional<maxpca::Figure>& figure) {
  json[key] = figure ? Json(figure->value) : Json();
  json[key + "_interval"] = figure ? range_json(figure->interval) : Json();
}

void add_notes(Json& json, const std::vector<maxpca::Note>& notes) {
  json["notes"] = json["warnings"] = Json::array();
  for (const maxpca::Note& note : notes)
    json[note.is_warning() ? "warnings" : "notes"].push_back(note.text(as_flag));
}

void print_json(const Json& json, std::ostream& out) { out << json.dump() << '\n'; }

void add_labels(Dataset& data, std::vector<maxpca::LabelColumn> labels) {
  std::set<std::string> taken(data.names.begin(), data.names.end());
  for (const maxpca::LabelColumn& label : data.labels) taken.insert(label.name);
  for (maxpca::LabelColumn& label : labels) {
    while (!taken.insert(label.name).second) label.name += '_';
    data.labels.push_back(std::move(label));
  }
}

void print_dataset(const Dataset& data) {
  printing([&] { maxpca::io::write_csv(std::cout, data); });
}

Json data_json(const Analysis& analysis) {
  const Dataset& data = analysis.data();
  Json labels = Json::array();
  for (const maxpca::LabelColumn& label : data.labels) labels.push_back(label.name);
  return {{"variables", data.names},
          {"labels", labels},
          {"set_aside", analysis.set_aside()},
          {"rows", data.rows()},
          {"rows_per_year", data.rows_per_year ? Json(*data.rows_per_year) : Json()},
          {"missing_share", data.missing_share()},
          {"side", name_of(analysis.options().side)},
          {"low", analysis.options().low},
          {"norm", name_of(analysis.measure().norm)},
          {"threshold", analysis.threshold()},
          {"exceedances", analysis.exceedances()}};
}

Json fit_json(const Analysis& analysis) {
  const maxpca::FitResult<double>& fit = analysis.fit();
  Json json = {{"rank", analysis.rank()}, {"loss", fit.loss}, {"explained", fit.explained}};
  json.update(data_json(analysis));
  Json recurrence = Json::array();
  Json other_leaders = Json::array();
  for (const maxpca::Component& component : analysis.components()) {
    recurrence.push_back(component.recurrence ? Json(*component.recurrence) : Json());
    other_leaders.push_back(component.other_leaders);
  }
  json.update({{"leading_variables", analysis.leading_variables()},
               {"recurrence", recurrence},
               {"other_leaders", other_leaders},
               {"codes", name_of(fit.model.codes())},
               {"encoder", json_of(fit.model.encoder())},
               {"decoder", json_of(fit.model.decoder())},
               {"scales", json_of(analysis.measure().scales())},
               {"error_by_variable", json_of(analysis.error_by_variable())},
               {"solver", options::word_for(analysis.options().solver, options::solvers)},
               {"seed", analysis.options().seed},
               {"status", name_of(fit.status)},
               {"starts", fit.work.starts},
               {"hops", fit.work.hops},
               {"evaluations", fit.work.evaluations},
               {"start_losses", fit.start_losses}});
  for (const auto& [variable, effect, slope] : analysis.effects()) {
    json["effects"].push_back({{"variable", variable},
                               {"effect", name_of(effect)},
                               {"slope", slope.value},
                               {"slope_interval", {slope.interval.lower, slope.interval.upper}}});
  }
  return json;
}

std::string largest_entries(const std::vector<maxpca::NamedValue>& entries, std::size_t most,
                            double share) {
  std::vector<std::string> items;
  for (const maxpca::NamedValue& entry : entries) {
    if (entry.value > 0 && entry.value >= share * entries.front().value) {
      items.push_back(entry.variable + " " + fixed(entry.value, 2));
    }
  }
  return items.empty() ? "nothing" : listed(items, most);
}

}  // namespace cli
