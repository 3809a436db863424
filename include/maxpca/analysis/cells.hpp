#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include <maxpca/analysis/detail/nearness.hpp>
#include <maxpca/note.hpp>
#include <maxpca/station.hpp>
#include <maxpca/text.hpp>

/// \file
/// For front ends in which a user speaks of places and maps, rather than of variables by name.

namespace maxpca {

/// What nearest_variable() finds.
struct NearestVariable {
  std::string variable;     ///< Its name.
  double kilometres;        ///< How far it is from the place.
  std::vector<Note> notes;  ///< They warn if it does not stand for the place.
};

/// The one of some `variables` whose station is nearest to a place in degrees. The stations may
/// include others, such as cells that were set aside. Throws std::invalid_argument if the place is
/// none on the globe, or if no variable has a station.
inline NearestVariable nearest_variable(const std::vector<Station>& stations,
                                        const std::vector<std::string>& variables, double latitude,
                                        double longitude) {
  using detail::kilometres_between;
  const std::set<std::string> known(variables.begin(), variables.end());
  std::vector<Station> fitted;
  for (const Station& station : stations) {
    if (known.count(station.name) > 0) fitted.push_back(station);
  }
  detail::require(!fitted.empty(), "the data had no latitudes and longitudes");
  detail::require(std::abs(latitude) <= 90 && std::abs(longitude) <= 360,
                  "a place needs a latitude and a longitude in degrees, got ", latitude, " and ",
                  longitude);
  const Station place{"", latitude, longitude};
  const Station& nearest =
      *std::min_element(fitted.begin(), fitted.end(), [&](const Station& a, const Station& b) {
        return kilometres_between(a, place) < kilometres_between(b, place);
      });
  NearestVariable found{nearest.name, kilometres_between(nearest, place), {}};

  const detail::CellBounds bounds(stations);
  const auto holds_place = [&](const Station& cell) { return bounds.hold(cell, place); };
  if (bounds.exist() ? std::none_of(fitted.begin(), fitted.end(), holds_place)
                     : !detail::lies_among(stations, nearest, place)) {
    found.notes.push_back(
        {NoteKind::far_place,
         detail::join({"latitude ", latitude, " and longitude ", longitude, " lie "}) +
             (bounds.exist() ? "in no cell that was fitted" : "apart from the fitted variables") +
             "; the nearest is " + nearest.name + ", " + text::fixed(found.kilometres, 1) +
             " km away",
         {nearest.name}});
  }
  std::vector<std::string> stacked;
  for (const Station& other : fitted) {
    if (other.latitude == nearest.latitude && other.longitude == nearest.longitude)
      stacked.push_back(other.name);
  }
  if (stacked.size() > 1) {
    found.notes.push_back({NoteKind::far_place,
                           text::listed(stacked) + " lie at one place, and the first was taken",
                           stacked});
  }
  return found;
}

/// The warning that a map gives weight to variables that were set aside, if there are any.
inline std::vector<Note> notes_on_lost_weights(const std::vector<std::string>& set_aside) {
  if (set_aside.empty()) return {};
  return {{NoteKind::set_aside,
           "the weights of " + text::listed(set_aside, 3) +
               " count for nothing, since those cells were set aside as empty or constant; the "
               "others are not scaled up, so mask the weights before you normalise them",
           set_aside}};
}

/// The warning that some values are in other units than the fitted ones, if both are known.
inline std::vector<Note> notes_on_units(const std::string& given, const std::string& fitted) {
  if (given.empty() || fitted.empty() || given == fitted) return {};
  return {{NoteKind::doubtful_reading,
           "these values have the units '" + given + "', but the fitted ones had '" + fitted +
               "', and nothing is converted; if they mean the same, spell them alike"}};
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
