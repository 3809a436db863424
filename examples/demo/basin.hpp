#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include <maxpca/maxpca.hpp>

/// A made-up basin of four rivers and their main stem.
namespace basin {

using Eigen::Index;
using Eigen::MatrixXd;

inline constexpr Index rivers = 4;
inline constexpr Index gauges_per_river = 5;
inline constexpr Index gauges = (rivers + 1) * gauges_per_river;  // The main stem comes last.
inline const std::vector<std::string> river_names = {"Alder", "Birch", "Cedar", "Damson", "Main"};

inline std::string gauge_name(Index gauge) {
  return river_names[static_cast<std::size_t>(gauge / gauges_per_river)] + "_" +
         std::to_string(gauge % gauges_per_river + 1);
}

/// How much each river's storms raise each gauge. A tributary feels more of its neighbour's as it
/// descends, and the main stem mostly feels those of the rivers that have joined it.
inline MatrixXd true_factors() {
  MatrixXd factors = MatrixXd::Zero(gauges, rivers);
  for (Index river = 0; river < rivers; ++river) {
    for (Index step = 0; step < gauges_per_river; ++step) {
      const Index gauge = river * gauges_per_river + step;
      factors(gauge, (river + 1) % rivers) = 0.06 * static_cast<double>(step);
      factors(gauge, river) = 1;
      factors(rivers * gauges_per_river + step, river) = river <= step ? 1 : 0.2;
    }
  }
  return factors.array().colwise() / factors.rowwise().sum().array();
}

/// Storms, local showers at each gauge, and an increasing map to something like m³/s.
inline maxpca::Dataset simulate_floods(const MatrixXd& factors, Index days) {
  const MatrixXd storms = maxpca::sample_max_linear(factors, days, 1);
  const MatrixXd showers = 0.05 * maxpca::sample_logistic(gauges, 1, days, 2);
  maxpca::Dataset floods((4000 * storms.cwiseMax(showers).array().pow(0.25)).round() / 100);
  for (Index gauge = 0; gauge < gauges; ++gauge) {
    floods.names[static_cast<std::size_t>(gauge)] = gauge_name(gauge);
  }
  const std::int64_t first_day = *maxpca::day_number({1995, 1, 1});
  for (Index day = 0; day < days; ++day) {
    floods.times.seconds.push_back(maxpca::days(1).count() * (first_day + day));
  }
  floods.labels = {{"date", maxpca::LabelKind::date, floods.times.iso()}};
  return floods;
}

/// A gauge's record as the U.S. Geological Survey would publish it. Each flood recedes over some
/// days, and now and then the river is frozen.
inline std::string agency_file(const maxpca::Dataset& floods, Index gauge) {
  std::string text =
      "# Made-up daily flows.\nagency_cd\tsite_no\tdatetime\t01_00060_00003\n5s\t15s\t20d\t14n\n";
  double flow = 0;
  for (Index day = 0; day < floods.rows(); ++day) {
    flow = std::max(floods.values(day, gauge), 0.7 * flow);
    const bool frozen = gauge == 0 && day % 1461 < 12;
    text += "DEMO\t" + floods.name(gauge) + '\t' + floods.times.iso(day) + '\t' +
            (frozen ? "Ice" : maxpca::text::fixed(flow, 1)) + '\n';
  }
  return text;
}

/// Two towns on the main stem and one on a tributary, with their losses in millions.
inline constexpr const char* damage_table =
    "variable,level,loss\n"
    "Main_3,250,0\nMain_3,400,40\nMain_3,900,200\n"
    "Main_5,300,0\nMain_5,1000,300\n"
    "Damson_4,250,0\nDamson_4,800,80\n";

inline maxpca::Dataset station_table() {
  maxpca::Dataset table(MatrixXd(gauges, 2), {"lat", "lon"});
  table.labels = {{"name", maxpca::LabelKind::text, {}},
                  {"downstream", maxpca::LabelKind::text, {}}};
  for (Index gauge = 0; gauge < gauges; ++gauge) {
    const Index river = gauge / gauges_per_river;
    const Index step = gauge % gauges_per_river;
    const bool main = river == rivers;
    const auto mouth = static_cast<double>(main ? step : river);
    const double upstream = main ? 0 : static_cast<double>(gauges_per_river - step);
    table.values(gauge, 0) =
        47 + (river % 2 == 0 ? 0.15 : -0.15) * upstream + 0.07 * std::sin(mouth);
    table.values(gauge, 1) = 10 + 0.6 * mouth - 0.025 * upstream * upstream;
    const Index next = step + 1 < gauges_per_river ? gauge + 1 : rivers * gauges_per_river + river;
    table.labels[0].cells.push_back(gauge_name(gauge));
    table.labels[1].cells.push_back(gauge + 1 < gauges ? gauge_name(next) : "");
  }
  return table;
}

}  // namespace basin
