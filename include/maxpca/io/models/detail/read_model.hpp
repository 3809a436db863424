#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/detail/encoding.hpp>
#include <maxpca/io/models/detail/columns_json.hpp>
#include <maxpca/io/models/detail/conditions_json.hpp>
#include <maxpca/io/models/detail/grid_json.hpp>
#include <maxpca/io/models/detail/law_json.hpp>
#include <maxpca/io/models/detail/margin_json.hpp>
#include <maxpca/io/models/detail/parse_json.hpp>
#include <maxpca/io/models/format.hpp>

namespace maxpca::io::detail {

inline EstimatedMeasure<double> read_measure(const JsonField& file, Bulk& bulk) {
  const JsonField measure = file["measure"];
  return {measure.checked([&] {
            return SpectralMeasure<double>(std::move(bulk.atoms), measure["weights"].vector(),
                                           std::move(bulk.observed));
          }),
          file["threshold"].number(),
          file["norm"].choice({Norm::max, Norm::sum, Norm::euclidean}),
          measure["observations"].index(),
          measure[measure.has("data_rows") ? "data_rows" : "rows"].indices<Index>(),
          measure["radii"].vector()};
}

/// The records and the atoms, in either form. `columns` are those that were cut off the file.
inline Bulk read_bulk(const JsonField& file, std::vector<std::string_view> columns, int threads) {
  const bool is_recent = file["version"].whole_number() >= 2;
  if (columns.empty() && is_recent && file.has("columns")) {
    for (const JsonField& column : file["columns"].items()) columns.push_back(column.text());
  }
  if (is_recent && !columns.empty()) {
    return read_columns(file, columns,
                        maxpca::detail::all_indices(maxpca::detail::size_of(columns)), threads);
  }
  Bulk bulk;
  for (const JsonField& margin : file["margins"].items())
    bulk.records.push_back(margin["record"].numbers());
  bulk.atoms = file["measure"]["atoms"].matrix();
  bulk.observed = !bulk.atoms.array().isNaN();
  if (is_recent && !file["law"].is_null()) bulk.ranks = read_ranks(file["law"]);
  return bulk;
}

inline Side read_side(const JsonField& file) {
  return file["side"].choice({Side::upper, Side::lower});
}

/// The margins of those of a file's columns that `bulk` holds, which are the `kept` ones.
inline Margins read_margins(const JsonField& file, std::size_t columns,
                            const std::vector<Index>& kept, Bulk& bulk) {
  const std::vector<JsonField> tails = file["margins"].items();
  if (tails.size() != columns) file["margins"].fail("must have one for each column");
  std::vector<Margin> margins;
  std::vector<Index> low;
  for (std::size_t j = 0; j < kept.size(); ++j) {
    const JsonField& margin = maxpca::detail::at(tails, kept[j]);
    margins.push_back(read_margin(margin, std::move(bulk.records[j])));
    if (is_low(margin)) low.push_back(static_cast<Index>(j));
  }
  return file.checked([&] { return Margins(std::move(margins), read_side(file), std::move(low)); });
}

inline std::optional<double> read_rows_per_year(const JsonField& file) {
  if (file["version"].whole_number() < 2 || file["rows_per_year"].is_null()) return std::nullopt;
  return file["rows_per_year"].number();
}

inline void check_format(const nlohmann::json& file) {
  if (!file.is_object() || !file.contains("format") || file["format"] != model_format) {
    throw Error(std::string(R"(this is no model file: it lacks "format": ")") + model_format + '"');
  }
  const JsonField version = JsonField(file)["version"];
  if (version.whole_number() == 0) version.fail("must be at least 1");
  if (version.whole_number() > model_version) {
    throw Error("the model has format version " + std::to_string(version.whole_number()) +
                ", which is newer than this maxpca reads (" + std::to_string(model_version) +
                "); upgrade maxpca");
  }
}

/// A file's JSON, and the columns that were cut off it, which point into its bytes.
struct ModelParts {
  explicit ModelParts(std::string_view bytes, int threads = 1) : columns(cut_columns(bytes)) {
    const std::string closed = columns.empty() ? "" : std::string(bytes) + "}";
    std::string decoded;
    Remarks ignored;
    json = parse_json(as_utf8(columns.empty() ? bytes : closed, {}, decoded, ignored), threads);
    check_format(json);
  }

  ModelParts(const ModelParts&) = delete;
  ModelParts& operator=(const ModelParts&) = delete;
  ~ModelParts() { clear_lists(json); }

  std::vector<std::string_view> columns;
  nlohmann::json json;
};

inline std::vector<Station> read_model_stations(const JsonField& file) {
  std::vector<Station> stations;
  for (const JsonField& item : file["stations"].items()) {
    stations.push_back(
        {item["name"].text(), item["latitude"].number(), item["longitude"].number()});
    if (item.has("downstream")) stations.back().downstream = item["downstream"].index();
  }
  return stations;
}

inline Model<double> read_components(const JsonField& file) {
  return file.checked(
      [&] { return Model<double>(file["decoder"].matrix(), file["encoder"].matrix()); });
}

/// Puts a model together from a file and its bulk. If that holds only the `kept` ones of its
/// `columns`, the model is one of those variables, without what only catalogues and maps need.
inline DataModel assembled(const JsonField& file, const Model<double>& components, Bulk bulk,
                           std::size_t columns, const std::vector<Index>& kept, int threads) {
  using namespace maxpca::detail;
  const bool is_part = kept.size() < columns;
  std::vector<std::string> names;
  const std::vector<JsonField> all_names = file["variables"].items();
  for (const Index k : is_part ? kept : all_indices(size_of(all_names))) {
    names.push_back(at(all_names, k).text());
  }
  Margins margins = read_margins(file, columns, kept, bulk);
  return file.checked([&] {
    DataModel fitted{std::move(names),
                     is_part ? model_excerpt(components, kept) : components,
                     std::move(margins),
                     read_measure(file, bulk),
                     file["seed"].whole_number(),
                     file["loss"].number()};
    if (is_part) {  // Each variable's own level stays as it was.
      const Norm norm = fitted.measure.norm;
      fitted.measure.level *=
          norm_of_ones(size_of(kept), norm) / norm_of_ones(components.variables(), norm);
    }
    if (file["version"].whole_number() >= 2) {
      fitted.model = fitted.model.with_codes(file["codes"].choice({Codes::encoder, Codes::best}));
      fitted.days_of_year = file["days_of_year"].indices<int>();
      if (file.has("conditions"))
        fitted.adjusted =
            read_conditions(file["conditions"], fitted.margins, columns, kept, bulk.ranks, threads);
      if (const JsonField law = file["law"]; !law.is_null()) {
        fitted.law = read_law(law, std::move(bulk.ranks), is_part ? &kept : nullptr,
                              fitted.days_of_year, threads);
      }
      fitted.anomalies = file.has("anomalies") && file["anomalies"].boolean();
      if (file.has("unmodelled")) fitted.unmodelled = read_unmodelled(file["unmodelled"]);
      if (file.has("years")) {
        const JsonField years = file["years"];
        fitted.years = {read_within(years["variance"], 0, 1e4), read_within(years["error"], 0, 1e4),
                        years["one_row"].boolean()};
      }
      fitted.rows_per_year = read_rows_per_year(file);
      fitted.clustered = file["clustered"].boolean();
      if (file.has("window")) fitted.window = std::chrono::seconds(file["window"].index());
      if (!is_part) fitted.stations = read_model_stations(file);
      if (!is_part && file.has("grid")) fitted.grid = read_grid(file["grid"]);
    }
    check_consistent(fitted);
    return fitted;
  });
}

inline DataModel read_model(const ModelParts& parts, int threads) {
  const JsonField file(parts.json);
  Bulk bulk = read_bulk(file, parts.columns, threads);
  const auto all = maxpca::detail::all_indices(maxpca::detail::size_of(bulk.records));
  return assembled(file, read_components(file), std::move(bulk), all.size(), all, threads);
}

}  // namespace maxpca::io::detail
