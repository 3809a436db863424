#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>

#include <maxpca/data/calendar.hpp>
#include <maxpca/simulate/logistic.hpp>
#include <maxpca/simulate/max_linear.hpp>
#include <maxpca/text.hpp>

/// Made-up daily summer rain on a grid with a coast and three storm regions.
namespace rain {

using Eigen::Index;
using Eigen::MatrixXd;

inline constexpr Index lats = 10;
inline constexpr Index lons = 12;
inline constexpr Index cells = lats * lons;  // From the south-west, a latitude at a time.
inline constexpr Index first_year = 1991;
inline constexpr Index summers = 30;
inline constexpr Index summer_days = 92;  // June to August.
inline constexpr double shower_share = 0.1;

struct Place {
  double lat;
  double lon;
};

inline constexpr std::array<Place, 3> storm_centres = {{{50.5, 5}, {51, 9}, {54, 8}}};

inline Place place(Index cell) {
  const Index row = cell / lons;
  return {50 + 0.5 * static_cast<double>(row), 4 + 0.5 * static_cast<double>(cell % lons)};
}

/// The sea fills the north-west corner.
inline bool is_sea(Place cell) { return cell.lat - cell.lon > 48.25; }

/// The share of each cell's extremes that each region's storms bring. Showers bring the rest.
inline MatrixXd true_factors() {
  MatrixXd factors(cells, static_cast<Index>(storm_centres.size()));
  for (Index cell = 0; cell < cells; ++cell) {
    Index region = 0;
    for (const Place centre : storm_centres) {
      const double distance =
          std::hypot(place(cell).lat - centre.lat, place(cell).lon - centre.lon);
      factors(cell, region++) = std::exp(-distance * distance / 3);
    }
    factors.row(cell) *= (1 - shower_share) / factors.row(cell).sum();
  }
  return factors;
}

/// Millimetres, with a row for each day. Every cell has the same law, and is dry on 60% of days.
inline MatrixXd simulate() {
  const Index days = summers * summer_days;
  const MatrixXd storms = maxpca::sample_max_linear(true_factors(), days, 3);
  const MatrixXd showers = maxpca::sample_logistic(cells, 1, days, 4);
  MatrixXd depths(days, cells);
  for (Index entry = 0; entry < depths.size(); ++entry) {
    const double rarity = std::max(storms(entry), shower_share * showers(entry));
    depths(entry) = std::max(0.0, 70 * (std::pow(rarity / 2, 0.1) - 1));
  }
  return depths;
}

/// The grid by the CF conventions, as the text from which ncgen makes a NetCDF file.
inline std::string cdl(const MatrixXd& depths) {
  std::string text = "netcdf rain {\ndimensions:\n  time = " + std::to_string(depths.rows()) +
                     " ;\n  lat = " + std::to_string(lats) + " ;\n  lon = " + std::to_string(lons) +
                     R"( ;
variables:
  int time(time) ;
    time:standard_name = "time" ;
    time:units = "days since 1970-01-01" ;
    time:calendar = "standard" ;
  double lat(lat) ;
    lat:standard_name = "latitude" ;
    lat:units = "degrees_north" ;
  double lon(lon) ;
    lon:standard_name = "longitude" ;
    lon:units = "degrees_east" ;
  float rain(time, lat, lon) ;
    rain:standard_name = "lwe_thickness_of_precipitation_amount" ;
    rain:units = "mm" ;
    rain:_FillValue = -999.f ;
  :Conventions = "CF-1.8" ;
  :title = "Made-up daily summer rain" ;
data:
)";
  const auto write = [&text](const std::string& name, Index count, const auto& value) {
    text += "  " + name + " =";
    for (Index k = 0; k < count; ++k) {
      text += (k % lons == 0 ? "\n    " : " ") + value(k) + (k + 1 < count ? "," : " ;\n");
    }
  };
  write("time", depths.rows(), [](Index day) {
    const std::int64_t june = *maxpca::day_number({first_year + day / summer_days, 6, 1});
    return std::to_string(june + day % summer_days);
  });
  write("lat", lats, [](Index row) { return maxpca::text::fixed(place(row * lons).lat, 1); });
  write("lon", lons, [](Index cell) { return maxpca::text::fixed(place(cell).lon, 1); });
  write("rain", depths.size(), [&depths](Index k) {
    return is_sea(place(k % cells)) ? "_" : maxpca::text::fixed(depths(k / cells, k % cells), 1);
  });
  return text + "}\n";
}

}  // namespace rain
