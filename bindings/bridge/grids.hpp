#pragma once

#include <optional>
#include <string>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/analysis/cells.hpp>
#include <maxpca/grid_layout.hpp>

#include "call.hpp"

// The layout of a grid as a record and back, and the calls on its places.
namespace bridge {

inline maxpca::GridLayout grid_in(Arguments given) {
  const auto coordinate_in = [](Arguments& fields) {
    maxpca::GridCoordinate own{fields.need<std::string>("name"), fields.get<Texts>("dimensions"),
                               fields.get<Numbers>("numbers"), fields.get<Texts>("texts"),
                               fields.get<std::string>("type")};
    const Arguments attributes = fields.part("attributes");
    for (const Field& field : attributes.fields())
      own.attributes[field.name] = attributes.get<std::string>(field.name);
    return own;
  };
  return {given.get<Texts>("dimensions"),
          given.get<std::vector<maxpca::Index>>("shape"),
          each_in(given, "coordinates", coordinate_in),
          given.get<Texts>("cells"),
          given.get<std::string>("quantity"),
          given.get<std::string>("units")};
}

inline Value grid_out(const std::optional<maxpca::GridLayout>& grid) {
  if (!grid) return {};
  const auto coordinate_out = [](const maxpca::GridCoordinate& own) {
    Record attributes;
    for (const auto& [name, text] : own.attributes) attributes.push_back({name, text});
    return Record{{"name", own.name},       {"dimensions", own.dimensions},
                  {"numbers", own.numbers}, {"texts", own.texts},
                  {"type", own.type},       {"attributes", attributes}};
  };
  return Record{{"dimensions", grid->dimensions},
                {"shape", Wholes(grid->shape.begin(), grid->shape.end())},
                {"coordinates", column_of<List>(grid->coordinates, coordinate_out)},
                {"cells", grid->cells},
                {"quantity", grid->quantity},
                {"units", grid->units}};
}

namespace calls {

inline Value stored_grid(Call& call) {
  accept(call, {"analysis"});
  return grid_out(call.analysis().data_model().grid);
}

inline Value variable_at(Call& call) {
  accept(call, {"analysis", "lat", "lon"});
  const maxpca::Analysis& analysis = call.analysis();
  const maxpca::NearestVariable found =
      maxpca::nearest_variable(analysis.stations(), analysis.variables(), call.need<double>("lat"),
                               call.need<double>("lon"));
  call.tell(found.notes);
  return found.variable;
}

inline Value check_weights(Call& call) {
  accept(call, {"set_aside"});
  call.tell(maxpca::notes_on_lost_weights(call.get<Texts>("set_aside")));
  return {};
}

inline Value check_units(Call& call) {
  accept(call, {"given", "fitted"});
  call.tell(
      maxpca::notes_on_units(call.get<std::string>("given"), call.get<std::string>("fitted")));
  return {};
}

}  // namespace calls
}  // namespace bridge
