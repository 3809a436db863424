#pragma once

#include <string>
#include <vector>

#include <maxpca/io/detail/encoding.hpp>
#include <maxpca/io/models/detail/columns_json.hpp>
#include <maxpca/io/models/detail/conditions_json.hpp>
#include <maxpca/io/models/detail/grid_json.hpp>
#include <maxpca/io/models/detail/law_json.hpp>
#include <maxpca/io/models/detail/margin_json.hpp>
#include <maxpca/io/models/format.hpp>
#include <maxpca/risk/components/atom_codes.hpp>

namespace maxpca::io::detail {

/// All but the atoms. They are at `rows` of the record, which differ from the data's if some of
/// those were dropped.
inline nlohmann::ordered_json measure_json(const EstimatedMeasure<double>& measure,
                                           const std::vector<Index>& rows) {
  nlohmann::ordered_json json = {{"observations", measure.observations},
                                 {"rows", rows},
                                 {"radii", entries_of(measure.radii)},
                                 {"weights", entries_of(measure.weights())}};
  if (rows != measure.source_rows) json["data_rows"] = measure.source_rows;
  return json;
}

inline nlohmann::ordered_json plain_measure_json(const EstimatedMeasure<double>& measure) {
  nlohmann::ordered_json json = measure_json(measure, measure.source_rows);
  Matrix<double> atoms = measure.atoms();
  if (measure.has_gaps()) atoms = measure.mask().select(atoms, maxpca::detail::gap);
  json["atoms"] = rows_of(atoms);
  return json;
}

inline nlohmann::ordered_json stations_json(const std::vector<Station>& stations) {
  auto json = nlohmann::ordered_json::array();
  for (const Station& station : stations) {
    json.push_back(
        {{"name", station.name}, {"latitude", station.latitude}, {"longitude", station.longitude}});
    if (station.downstream) json.back()["downstream"] = *station.downstream;
  }
  return json;
}

/// With `pack`, the records and the atoms become columns, if they can.
inline std::string model_text(const DataModel& fitted, bool pack, int threads) {
  maxpca::detail::check_consistent(fitted);
  for (const std::string& name : fitted.variables) {
    if (valid_utf8_bytes(name) < name.size()) {
      throw Error("a variable's name must be UTF-8, got " + in_quotes(name));
    }
  }
  const std::vector<Index> rows = pack ? rows_in_record(fitted) : std::vector<Index>();
  const auto columns = rows.empty() ? std::vector<std::string>() : packed_columns(fitted, threads);
  const bool plain = columns.empty();
  std::string text;
  const auto add = [&](const std::string& key, const nlohmann::ordered_json& value) {
    text += (text.empty() ? "{\n  \"" : ",\n  \"") + key + "\": " + value.dump();
  };
  add("format", model_format);
  add("version", model_version);
  add("variables", fitted.variables);
  add("threshold", fitted.measure.level);
  add("norm", name_of(fitted.measure.norm));
  add("side", name_of(fitted.margins.side()));
  add("seed", fitted.seed);
  add("loss", fitted.loss);
  add("codes", name_of(fitted.model.codes()));
  add("rows_per_year",
      fitted.rows_per_year ? nlohmann::ordered_json(*fitted.rows_per_year) : nullptr);
  add("clustered", fitted.clustered);
  if (fitted.window) add("window", fitted.window->count());
  add("days_of_year", fitted.days_of_year);
  add("stations", stations_json(fitted.stations));
  if (fitted.grid) add("grid", grid_json(*fitted.grid));
  add("encoder", rows_of(fitted.model.encoder()));
  add("decoder", rows_of(fitted.model.decoder()));
  add("measure", plain ? plain_measure_json(fitted.measure) : measure_json(fitted.measure, rows));
  nlohmann::ordered_json margins;
  for (Index k = 0; k < fitted.margins.variables(); ++k) {
    margins.push_back(
        margin_json(fitted.margins[k], fitted.margins.side(k) != fitted.margins.side(), plain));
  }
  add("margins", margins);
  if (fitted.adjusted) add("conditions", conditions_json(*fitted.adjusted));
  if (fitted.anomalies) add("anomalies", true);
  if (const auto& years = fitted.years; !years.is_poisson()) {
    add("years",
        {{"variance", years.variance}, {"error", years.error}, {"one_row", years.has_one_row}});
  }
  if (const auto json = unmodelled_json(fitted.unmodelled); json != unmodelled_json({}))
    add("unmodelled", json);
  add("law", fitted.law ? law_json(*fitted.law, plain ? &plain_ranks(fitted) : nullptr) : nullptr);
  if (plain) return text + "\n}\n";
  const maxpca::detail::AtomCodes codes = maxpca::detail::atom_codes(fitted);
  add("atom_codes", rows_of(codes.of_atoms));
  add("row_codes", rows_of(codes.of_rows));
  append_columns(text, columns);
  return text;
}

}  // namespace maxpca::io::detail
