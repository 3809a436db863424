#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/records/detail/series.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

// The cells of a grid are named after their positions, which files write in slightly different
// ways.
namespace maxpca::io::detail {

/// A coordinate without the zeros at its end.
inline std::string coordinate_text(double value, int decimals) {
  std::string digits = text::fixed(value + 0.0, decimals);
  if (digits.find('.') != npos) digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return digits == "-0" ? "0" : digits;
}

struct Place {
  double latitude;
  double longitude;
  std::string suffix = {};  ///< Such as "_level850".

  std::string name(int decimals) const {
    return "lat" + coordinate_text(latitude, decimals) + "_lon" +
           coordinate_text(longitude, decimals) + suffix;
  }

  static std::optional<Place> named(std::string_view name) {
    const auto number = [&](std::string_view prefix) {
      return take(name, {prefix}) ? read_number(take_while(name, [](char c) { return c != '_'; }))
                                  : std::nullopt;
    };
    const auto north = number("lat");
    const auto east = number("_lon");
    if (!north || !east) return std::nullopt;
    return Place{north->value, east->value, std::string(name)};
  }
};

/// Finds the name that a place has already.
class Gazetteer {
 public:
  explicit Gazetteer(double tolerance) : tolerance_(tolerance) {}

  void add(const Place& place, const std::string& name) {
    by_longitude_[place.suffix][band(place.latitude)].emplace(turned(place.longitude),
                                                              Entry{place.latitude, name});
  }

  /// It is none of those that are `taken`.
  std::optional<std::string> find(const Place& place, const std::set<std::string>& taken) {
    const double east = turned(place.longitude);
    for (const long own : {band(place.latitude - tolerance_), band(place.latitude + tolerance_)}) {
      const auto& row = by_longitude_[place.suffix][own];
      for (auto near = row.lower_bound(east - tolerance_);
           near != row.end() && near->first <= east + tolerance_; ++near) {
        const auto& [latitude, name] = near->second;
        if (std::abs(latitude - place.latitude) <= tolerance_ && taken.count(name) == 0)
          return name;
      }
    }
    return std::nullopt;
  }

 private:
  struct Entry {
    double latitude;
    std::string name;
  };

  static long band(double latitude) { return std::lround(100 * latitude); }

  /// From just west of Greenwich, so that a cell on that meridian stays in one place.
  static double turned(double longitude) {
    return longitude < -0.002 ? longitude + 360 : longitude > 359.998 ? longitude - 360 : longitude;
  }

  double tolerance_;
  std::map<std::string, std::map<long, std::multimap<double, Entry>>> by_longitude_;
};

inline std::optional<Place> place_of(const Series& series) {
  const std::optional<Place> named = series.position ? Place::named(series.station) : std::nullopt;
  if (!named) return std::nullopt;
  return Place{series.position->first, series.position->second, named->suffix};
}

/// Gives a cell the name that an earlier file has for its place. Returns whether that changed any.
inline bool name_as_in_earlier_files(SeriesList& all) {
  Gazetteer earlier(1e-4);
  std::set<std::string> known;
  bool changed = false;
  for (auto first = all.begin(); first != all.end();) {
    const auto end = std::find_if(first, all.end(), [&](const Series& series) {
      return series.rows->clock->source != first->rows->clock->source;
    });
    if (first == all.begin() && end == all.end()) break;
    std::set<std::string> own;
    for (; first != end; ++first) {
      const auto place = known.count(first->station) == 0 ? place_of(*first) : std::nullopt;
      if (const auto name = place ? earlier.find(*place, own) : std::nullopt) {
        first->station = *name;
        changed = true;
      } else if (place) {
        earlier.add(*place, *known.insert(first->station).first);
        own.insert(first->station);
      }
    }
  }
  return changed;
}

/// Makes one variable of each place. It has a model's name for it, if there is one. Files that
/// round a position differently get a decimal more than usual.
inline void unify_places(SeriesList& all, const std::vector<std::string>& model_variables) {
  if (name_as_in_earlier_files(all)) {
    std::map<std::string, std::string> finer;
    for (Series& series : all) {
      const auto place = place_of(series);
      if (place && place->name(3) == series.station)
        finer.try_emplace(series.station, place->name(4));
      if (const auto found = finer.find(series.station); found != finer.end())
        series.station = found->second;
    }
  }
  if (model_variables.empty()) return;
  std::set<std::string> present;
  for (const Series& series : all) present.insert(series.station);
  Gazetteer absent(6e-4);  // A name has three decimals.
  for (const std::string& name : model_variables) {
    if (const auto place = present.count(name) == 0 ? Place::named(name) : std::nullopt)
      absent.add(*place, name);
  }
  const std::set<std::string> wanted(model_variables.begin(), model_variables.end());
  for (Series& series : all) {
    const auto place = wanted.count(series.station) == 0 ? place_of(series) : std::nullopt;
    if (place) series.station = absent.find(*place, {}).value_or(series.station);
  }
}

}  // namespace maxpca::io::detail
