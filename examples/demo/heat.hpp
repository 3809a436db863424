#pragma once

#include <cmath>
#include <cstdint>
#include <string>

#include <maxpca/data/calendar.hpp>
#include <maxpca/text.hpp>

#include "market.hpp"

/// A made-up ensemble of daily maximum temperatures on a small grid, in a warming climate. Given
/// the day and the year they are normal, so every chance is known exactly.
namespace heat {

using Eigen::Index;
using Eigen::MatrixXd;

inline constexpr Index members = 3;
inline constexpr Index first_year = 1981;
inline constexpr Index years = 40;
inline constexpr Index season_days = 153;  // May to September.
inline constexpr Index cells = 4;
inline constexpr double local_warming = 1.8;  // For each degree of the global mean.
inline constexpr double deviation = 3;
inline constexpr double correlation = 0.7;

/// The global mean temperature, in degrees above that of 1950.
inline double global_warming(Index year) {
  return std::pow(static_cast<double>(year - 1950) / 65, 2);
}

inline std::string warming_table() {
  std::string text = "year,warming\n";
  for (Index year = 1950; year <= 2050; ++year)
    text += std::to_string(year) + ',' + maxpca::text::fixed(global_warming(year), 3) + '\n';
  return text;
}

/// The ensemble by the CF conventions, as the text from which ncgen makes a NetCDF file.
inline std::string cdl() {
  constexpr Index times = years * season_days;
  std::string text = "netcdf heat {\ndimensions:\n  member = " + std::to_string(members) +
                     " ;\n  time = " + std::to_string(times) + R"( ;
  lat = 2 ;
  lon = 2 ;
variables:
  int member(member) ;
    member:standard_name = "realization" ;
  int time(time) ;
    time:units = "days since 1970-01-01" ;
  double lat(lat) ;
    lat:units = "degrees_north" ;
  double lon(lon) ;
    lon:units = "degrees_east" ;
  float tasmax(member, time, lat, lon) ;
    tasmax:units = "degC" ;
data:
  member = 1, 2, 3 ;
  lat = 50, 51 ;
  lon = 7, 8 ;
  time =)";
  for (Index time = 0; time < times; ++time) {
    const std::int64_t may = *maxpca::day_number({first_year + time / season_days, 5, 1});
    text += ' ' + std::to_string(may + time % season_days) + (time + 1 < times ? ",\n" : " ;\n");
  }
  text += "  tasmax =";
  const MatrixXd weather = market::sample_normal(members * times, cells + 1, 9);
  for (Index row = 0; row < weather.rows(); ++row) {
    const double from_peak = static_cast<double>(row % season_days - 80) / 365;  // From 20 July.
    const double usual = 14 + 10 * std::cos(2 * std::acos(-1.0) * from_peak) +
                         local_warming * global_warming(first_year + row % times / season_days);
    for (Index cell = 0; cell < cells; ++cell) {
      const double anomaly = std::sqrt(correlation) * weather(row, cells) +
                             std::sqrt(1 - correlation) * weather(row, cell);
      text += ' ' + maxpca::text::fixed(usual + deviation * anomaly, 2) + ',';
    }
    text += '\n';
  }
  return text.replace(text.size() - 2, 2, " ;\n}\n");
}

}  // namespace heat
