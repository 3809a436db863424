#pragma once

#include <string>
#include <vector>

#include <maxpca/grid_layout.hpp>
#include <maxpca/io/detail/encoding.hpp>
#include <maxpca/io/models/detail/conditions_json.hpp>
#include <maxpca/io/models/detail/json_fields.hpp>

namespace maxpca::io::detail {

inline nlohmann::ordered_json grid_json(const GridLayout& grid) {
  // A NetCDF file may write its names and units in any encoding.
  const auto if_utf8 = [](const std::string& text) {
    return valid_utf8_bytes(text) == text.size() ? text : "";
  };
  auto coordinates = nlohmann::ordered_json::array();
  for (const GridCoordinate& own : grid.coordinates) {
    nlohmann::ordered_json json = {
        {"name", own.name}, {"dimensions", own.dimensions}, {"type", own.type}};
    if (own.texts.empty()) json["numbers"] = own.numbers;
    if (!own.texts.empty()) json["texts"] = own.texts;
    json["attributes"] = nlohmann::ordered_json::array();
    for (const auto& [name, text] : own.attributes)
      json["attributes"].push_back({{"name", name}, {"text", text}});
    coordinates.push_back(json);
  }
  return {{"quantity", if_utf8(grid.quantity)}, {"units", if_utf8(grid.units)},
          {"dimensions", grid.dimensions},      {"shape", grid.shape},
          {"coordinates", coordinates},         {"cells", grid.cells}};
}

inline GridLayout read_grid(const JsonField& grid) {
  std::vector<GridCoordinate> coordinates;
  for (const JsonField& item : grid["coordinates"].items()) {
    coordinates.push_back({item["name"].text(), read_texts(item["dimensions"])});
    GridCoordinate& own = coordinates.back();
    if (item.has("texts")) own.texts = read_texts(item["texts"]);
    if (!item.has("texts")) own.numbers = item["numbers"].numbers();
    own.type = item["type"].text();
    for (const JsonField& attribute : item["attributes"].items())
      own.attributes[attribute["name"].text()] = attribute["text"].text();
  }
  return {read_texts(grid["dimensions"]), grid["shape"].indices<Index>(), coordinates,
          read_texts(grid["cells"]),      grid["quantity"].text(),        grid["units"].text()};
}

}  // namespace maxpca::io::detail
