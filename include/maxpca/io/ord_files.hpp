#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <filesystem>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/spool.hpp>
#include <maxpca/risk/losses.hpp>

namespace maxpca::io {

/// Writes losses as tables of the Open Results Data of the Oasis loss modelling framework. The
/// folder gets the event tables selt.csv and melt.csv, the period tables splt.csv and mplt.csv,
/// the exceedance table ept.csv, and occurrence.csv. No file is touched before finish().
///
///     maxpca::io::OrdFiles files("results", options.years);
///     files.finish(floods.losses(damage, options, files.sink()));
class OrdFiles {
 public:
  /// Makes the folder if it is absent. `years` is the number that will be drawn.
  OrdFiles(const std::filesystem::path& folder, Index years);

  /// Throws std::invalid_argument if the tables cannot hold so many years.
  static void check_years(Index years);

  /// What takes the events. It must not outlive this object.
  LossSink sink();

  /// Adds the curves, and replaces each file in one step.
  void finish(const Losses& losses);

 private:
  void add(const std::vector<EventLoss>& events);

  std::filesystem::path folder_;
  double weight_;  // Of a year.
  std::vector<Spool> spools_;
};

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/ord_files.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
