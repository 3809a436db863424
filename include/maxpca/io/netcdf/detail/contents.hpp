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
  const Variable* lead =
      nullptr;  ///< If the time is a forecast's start, how far ahead each value is.

  /// The dimensions along which the time changes.
  std::vector<int> time_axes() const {
    std::vector<int> axes = time->dimensions;
    if (lead != nullptr && !lead->dimensions.empty() && !time->has(lead->dimensions[0]))
      axes.push_back(lead->dimensions[0]);
    return axes;
  }
};

/// The variables that others name in the given attributes.
inline std::set<std::string> named_in(const File& file,
                                      std::initializer_list<const char*> attributes) {
  std::set<std::string> names;
  for (const Variable& variable : file.variables()) {
    for (const char* attribute : attributes) {
      for (const std::string& name : file.names(variable, attribute)) names.insert(name);
    }
  }
  return names;
}

inline bool runs_along(const Variable& variable, const Variable& coordinate) {
  const std::vector<int>& axes = coordinate.dimensions;
  return coordinate.reaches(variable) &&
         std::all_of(axes.begin(), axes.end(), [&](int axis) { return variable.has(axis); });
}

inline bool is_forecast_start(const File& file, const Variable& time) {
  return file.text(time, "standard_name") == "forecast_reference_time" ||
         has_word(time.name, {"init", "reftime", "reference", "start", "issue"});
}

inline bool is_lead(const File& file, const Variable& variable) {
  return variable.is_number() && variable.dimensions.size() <= 1 &&
         seconds_in_unit(file.text(variable, "units")) > 0 &&
         (file.text(variable, "standard_name") == "forecast_period" ||
          has_word(variable.name, {"step", "lead", "leadtime", "period"}));
}

/// Of some `times`, the one that a variable runs along; or one time for the whole file.
inline const Variable* time_of(const File& file, const Variable& variable,
                               const std::vector<const Variable*>& times) {
  const std::vector<std::string> listed = file.names(variable, "coordinates");
  const Variable* found = nullptr;
  int highest = 0;
  for (const Variable* time : times) {
    if (!runs_along(variable, *time)) continue;
    const auto& axes = time->dimensions;
    const bool is_start = is_forecast_start(file, *time);
    const bool says_so = !is_start && (file.text(*time, "axis") == "T" ||
                                       file.text(*time, "standard_name") == "time" ||
                                       is_one_of(lower(time->name), {"time", "valid_time"}));
    const bool is_own = axes.size() == 1 && file.dimension_name(axes[0]) == time->name;
    int rank = (axes.empty() ? 0 : says_so || is_own ? 16 : 8) + (says_so ? 4 : is_start ? 1 : 0);
    if (says_so && (axes.size() > 1 || std::count(listed.begin(), listed.end(), time->name) > 0))
      ++rank;
    if (rank > highest) found = time;
    highest = std::max(highest, rank);
  }
  return found;
}

/// A time that does not say what it is counts as a start, if the lead has a dimension of its own.
inline const Variable* lead_of(const File& file, const Variable& variable, const Variable& time) {
  for (const Variable& lead : file.variables()) {
    if (&lead == &variable || !runs_along(variable, lead) || !is_lead(file, lead)) continue;
    if (is_forecast_start(file, time) ||
        (!lead.dimensions.empty() && !time.has(lead.dimensions[0])))
      return &lead;
  }
  return nullptr;
}

/// Takes those that pass a test out of a list, unless they are all of it.
template <typename Test>
void prefer_others(std::vector<Measured>& found, Test test) {
  if (!std::all_of(found.begin(), found.end(), test)) {
    found.erase(std::remove_if(found.begin(), found.end(), test), found.end());
  }
}

inline std::vector<Measured> measured_in(const File& file, bool any_asked) {
  const std::set<std::string> bounds = named_in(file, {"bounds", "climatology"});
  const std::set<std::string> describing =
      named_in(file, {"coordinates", "ancillary_variables", "grid_mapping", "cell_measures"});
  std::vector<const Variable*> times;
  for (const Variable& variable : file.variables()) {
    if (bounds.count(variable.name) == 0 && is_time(file, variable)) times.push_back(&variable);
  }
  std::vector<Measured> found;
  for (const Variable& variable : file.variables()) {
    const auto has = [&](const char* attribute) {
      return file.attribute_type(variable, attribute) != NC_NAT;
    };
    const std::string name = lower(variable.name);
    const bool describes = bounds.count(variable.name) > 0 || describing.count(variable.name) > 0 ||
                           ends_with(name, "_bnds") || ends_with(name, "_bounds") ||
                           (names_position(name) && !names_height(name)) || has("flag_values") ||
                           has("flag_masks") || has("instance_dimension") || has("cf_role") ||
                           has_word(name, {"flag", "qc"}) ||
                           std::count(times.begin(), times.end(), &variable) > 0 ||
                           file.text(variable, "standard_name") == "forecast_period" ||
                           (variable.dimensions.size() == 1 &&
                            file.dimension_name(variable.dimensions[0]) == variable.name);
    if (!variable.is_number() || variable.dimensions.empty() || describes) continue;
    if (const Variable* time = time_of(file, variable, times))
      found.push_back({&variable, time, lead_of(file, variable, *time)});
  }
  // Beside a real time axis, a single time belongs to fixed fields such as the height of the land.
  prefer_others(found, [](const Measured& measured) { return measured.time_axes().empty(); });
  if (!any_asked) {
    prefer_others(found, [](const Measured& measured) { return !measured.values->folder.empty(); });
    // A height with no more dimensions than its time may be that of the instrument.
    prefer_others(found, [](const Measured& measured) {
      return names_height(measured.values->name) &&
             (measured.time->dimensions.empty() ||
              measured.values->dimensions == measured.time->dimensions);
    });
  }
  if (found.empty()) {
    throw Error("no variable runs along a time with units such as \"days since 1950-01-01\"");
  }
  return found;
}

}  // namespace maxpca::io::detail::netcdf
