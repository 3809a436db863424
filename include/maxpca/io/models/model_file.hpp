#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/fit/data_model.hpp>
#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/detail/encoding.hpp>
#include <maxpca/io/detail/gzip.hpp>
#include <maxpca/io/models/detail/columns_json.hpp>
#include <maxpca/io/models/detail/law_json.hpp>
#include <maxpca/risk/detail/atom_codes.hpp>

namespace maxpca::io {

/// The value of the key `format`, by which a model file is recognised.
inline constexpr const char* model_format = "maxpca-model";

/// The version of the file format that is written. Every earlier one is read.
inline constexpr std::uint64_t model_version = 2;

namespace detail {

inline nlohmann::ordered_json margin_json(const Margin& margin, bool with_record) {
  nlohmann::ordered_json json = {{"tail",
                                  {{"threshold", margin.threshold()},
                                   {"shape", margin.tail().shape},
                                   {"scale", margin.tail().scale},
                                   {"fit", name_of(margin.tail().fit)}}}};
  if (with_record) json["record"] = margin.record();
  return json;
}

inline Margin read_margin(const JsonField& margin, std::vector<double> record) {
  const JsonField tail = margin["tail"];
  const TailFit fit = tail["fit"].choice(
      {TailFit::likelihood, TailFit::too_few, TailFit::tied, TailFit::irregular});
  return margin.checked([&] {
    return Margin(std::move(record), tail["threshold"].number(),
                  {tail["shape"].number(), tail["scale"].number(), fit});
  });
}

inline nlohmann::ordered_json measure_json(const EstimatedMeasure<double>& measure,
                                           bool with_atoms) {
  nlohmann::ordered_json json = {{"observations", measure.observations},
                                 {"rows", measure.source_rows},
                                 {"radii", entries_of(measure.radii)},
                                 {"weights", entries_of(measure.weights())}};
  if (!with_atoms) return json;
  Matrix<double> atoms = measure.atoms();
  if (measure.has_gaps()) atoms = measure.mask().select(atoms, maxpca::detail::gap);
  json["atoms"] = rows_of(atoms);
  return json;
}

inline EstimatedMeasure<double> read_measure(const JsonField& file, Bulk& bulk) {
  const JsonField measure = file["measure"];
  return {measure.checked([&] {
            return SpectralMeasure<double>(std::move(bulk.atoms), measure["weights"].vector(),
                                           std::move(bulk.observed));
          }),
          file["threshold"].number(),
          file["norm"].choice({Norm::max, Norm::sum, Norm::euclidean}),
          measure["observations"].index(),
          measure["rows"].indices<Index>(),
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

inline nlohmann::ordered_json stations_json(const std::vector<Station>& stations) {
  auto json = nlohmann::ordered_json::array();
  for (const Station& station : stations) {
    json.push_back(
        {{"name", station.name}, {"latitude", station.latitude}, {"longitude", station.longitude}});
    if (station.downstream) json.back()["downstream"] = *station.downstream;
  }
  return json;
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
  for (std::size_t j = 0; j < kept.size(); ++j) {
    margins.push_back(read_margin(maxpca::detail::at(tails, kept[j]), std::move(bulk.records[j])));
  }
  return {std::move(margins), read_side(file)};
}

inline std::optional<double> read_rows_per_year(const JsonField& file) {
  if (file["version"].whole_number() < 2 || file["rows_per_year"].is_null()) return std::nullopt;
  return file["rows_per_year"].number();
}

/// Reads what version 2 added.
inline void read_additions(const JsonField& file, Bulk& bulk, DataModel& fitted) {
  fitted.model = fitted.model.with_codes(file["codes"].choice({Codes::encoder, Codes::best}));
  if (!file["law"].is_null()) fitted.law = read_law(file["law"], std::move(bulk.ranks));
  fitted.rows_per_year = read_rows_per_year(file);
  fitted.clustered = file["clustered"].boolean();
  fitted.days_of_year = file["days_of_year"].indices<int>();
  for (const JsonField& item : file["stations"].items()) {
    fitted.stations.push_back(
        {item["name"].text(), item["latitude"].number(), item["longitude"].number()});
    if (item.has("downstream")) fitted.stations.back().downstream = item["downstream"].index();
  }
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
  explicit ModelParts(std::string_view bytes)
      : columns(cut_columns(bytes)),
        json(parse_json(decode(std::string(bytes) + (columns.empty() ? "" : "}")))) {
    check_format(json);
  }

  std::vector<std::string_view> columns;
  nlohmann::json json;
};

inline DataModel read_model(const JsonField& file, const std::vector<std::string_view>& columns,
                            int threads) {
  std::vector<std::string> names;
  for (const JsonField& name : file["variables"].items()) names.push_back(name.text());
  Bulk bulk = read_bulk(file, columns, threads);
  const auto all = maxpca::detail::all_indices(maxpca::detail::size_of(bulk.records));
  Margins margins = read_margins(file, all.size(), all, bulk);
  return file.checked([&] {
    DataModel fitted{std::move(names),
                     Model<double>(file["decoder"].matrix(), file["encoder"].matrix()),
                     std::move(margins),
                     read_measure(file, bulk),
                     file["seed"].whole_number(),
                     file["loss"].number()};
    if (file["version"].whole_number() >= 2) read_additions(file, bulk, fitted);
    maxpca::detail::check_consistent(fitted);
    return fitted;
  });
}

/// With `pack`, the records and the atoms become columns, if they can.
inline std::string model_text(const DataModel& fitted, bool pack, int threads) {
  maxpca::detail::check_consistent(fitted);
  for (const std::string& name : fitted.variables) {
    if (valid_utf8_bytes(name) < name.size()) {
      throw Error("a variable's name must be UTF-8, got " + in_quotes(name));
    }
  }
  const auto columns = pack ? packed_columns(fitted, threads) : std::vector<std::string>();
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
  add("days_of_year", fitted.days_of_year);
  add("stations", stations_json(fitted.stations));
  add("encoder", rows_of(fitted.model.encoder()));
  add("decoder", rows_of(fitted.model.decoder()));
  add("measure", measure_json(fitted.measure, plain));
  nlohmann::ordered_json margins;
  for (Index k = 0; k < fitted.margins.variables(); ++k) {
    margins.push_back(margin_json(fitted.margins[k], plain));
  }
  add("margins", margins);
  add("law", fitted.law ? law_json(*fitted.law, plain) : nullptr);
  if (plain) return text + "\n}\n";
  const maxpca::detail::AtomCodes codes = maxpca::detail::atom_codes(fitted);
  add("atom_codes", rows_of(codes.of_atoms));
  add("row_codes", rows_of(codes.of_rows));
  append_columns(text, columns);
  return text;
}

}  // namespace detail

/// The text of a model file: JSON with a line for each key. Numbers read back exactly. A record of
/// over a million cells is packed, and `threads` share that work; 0 takes all that the hardware
/// has.
inline std::string format_model(const DataModel& fitted, int threads = 0) {
  const bool large = fitted.measure.observations > 1'000'000 / fitted.model.variables();
  return detail::model_text(fitted, large, threads);
}

/// Reads the bytes of a model file. Throws an Error that names the key at fault.
inline DataModel parse_model(std::string_view bytes, int threads = 0) {
  const detail::ModelParts parts(bytes);
  return detail::read_model(detail::JsonField(parts.json), parts.columns, threads);
}

/// Writes the file in one step: after a failure, the old file is as it was.
inline void save_model(const std::filesystem::path& path, const DataModel& fitted,
                       int threads = 0) {
  const std::string text = format_model(fitted, threads);
  detail::check_size(text.size(), "the model");  // What could not be read back is not written.
  write_atomically(path, text);
}

/// Reads a model file of any version up to model_version, also one compressed with gzip. Throws an
/// Error that names the file and the fault.
inline DataModel load_model(const std::filesystem::path& path, int threads = 0) {
  std::string bytes = detail::read_bytes(path);
  try {
    return parse_model(detail::unpacked(std::move(bytes)), threads);
  } catch (const Error& error) {
    throw Error(detail::shown_path(path) + ": " + error.message());
  }
}

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
