#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/netcdf/detail/file.hpp>
#include <maxpca/io/netcdf/detail/time.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>

// Tells the measurements of a file from what describes them.
namespace maxpca::io::detail::netcdf {

/// A measured variable, and its time.
struct Measured {
  const Variable* values;
  const Variable* time;
};

/// The variables that others name in the given attributes.
inline std::set<std::string> named_in(const File& file,
                                      std::initializer_list<const char*> attributes) {
  std::set<std::string> names;
  for (const Variable& variable : file.variables()) {
    for (const char* attribute : attributes) {
      const std::string list = file.text(variable, attribute);
      for (std::string_view rest = list; !rest.empty(); take_while(rest, is_space)) {
        names.emplace(take_while(rest, [](char c) { return !is_space(c); }));
      }
    }
  }
  return names;
}

/// The time that a variable runs along; or one time for the whole file.
inline const Variable* time_of(const File& file, const Variable& variable,
                               const std::set<std::string>& bounds) {
  const Variable* found = nullptr;
  int highest = 0;
  for (const Variable& time : file.variables()) {
    const auto& axes = time.dimensions;
    if (!time.is_number() || !is_time_unit(file.text(time, "units")) ||
        bounds.count(time.name) > 0 ||
        !std::all_of(axes.begin(), axes.end(), [&](int axis) { return variable.has(axis); })) {
      continue;
    }
    const bool says_so = file.text(time, "axis") == "T" ||
                         file.text(time, "standard_name") == "time" || lower(time.name) == "time";
    const bool is_own = axes.size() == 1 && file.dimension_name(axes[0]) == time.name;
    const int rank = (axes.empty() ? 0 : says_so || is_own ? 4 : 2) + (says_so ? 1 : 0);
    if (rank > highest) found = &time;
    highest = std::max(highest, rank);
  }
  return found;
}

inline std::vector<Measured> measured_in(const File& file) {
  const std::set<std::string> bounds = named_in(file, {"bounds", "climatology"});
  const std::set<std::string> describing =
      named_in(file, {"coordinates", "ancillary_variables", "grid_mapping", "cell_measures"});
  std::vector<Measured> found;
  for (const Variable& variable : file.variables()) {
    const auto has = [&](const char* attribute) {
      return file.attribute_type(variable, attribute) != NC_NAT;
    };
    const std::string name = lower(variable.name);
    const bool describes =
        bounds.count(variable.name) > 0 || describing.count(variable.name) > 0 ||
        ends_with(name, "_bnds") || ends_with(name, "_bounds") || names_position(name) ||
        has("flag_values") || has("flag_masks") || has("instance_dimension") || has("cf_role") ||
        has_word(name, {"flag", "qc"}) || is_time_unit(file.text(variable, "units")) ||
        (variable.dimensions.size() == 1 &&
         file.dimension_name(variable.dimensions[0]) == variable.name);
    if (!variable.is_number() || variable.dimensions.empty() || describes) continue;
    if (const Variable* time = time_of(file, variable, bounds)) found.push_back({&variable, time});
  }
  // Beside a real time axis, a single time belongs to fixed fields such as the height of the land.
  const auto is_fixed = [](const Measured& measured) { return measured.time->dimensions.empty(); };
  if (!std::all_of(found.begin(), found.end(), is_fixed)) {
    found.erase(std::remove_if(found.begin(), found.end(), is_fixed), found.end());
  }
  if (found.empty()) {
    throw Error("no variable runs along a time with units such as \"days since 1950-01-01\"");
  }
  return found;
}

}  // namespace maxpca::io::detail::netcdf
