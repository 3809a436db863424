#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/conditions/covariate.hpp>
#include <maxpca/data/times.hpp>
#include <maxpca/fit/options.hpp>
#include <maxpca/margins/known_level.hpp>
#include <maxpca/margins/margins.hpp>
#include <maxpca/spectral/threshold.hpp>

namespace maxpca {

namespace detail {
/// With fewer extreme rows, a fit is too uncertain to go unremarked.
inline constexpr Index few_exceedances = 30;
}  // namespace detail

/// The ranks of a path.
struct RankRange {
  Index first = 1;                 ///< The lowest rank, which is at least 1.
  std::optional<Index> last = {};  ///< By default 12, or the number of variables if that is less.
};

/// A long piece of an analysis's work.
enum class Task {
  fit,        ///< The components are fitted at one rank.
  path,       ///< They are fitted at each rank of the path.
  held_out,   ///< The loss is cross-validated.
  stability,  ///< The fit is repeated at other thresholds.
  bootstrap,  ///< The fit is repeated on resampled rows.
  backtest    ///< The risk figures are tried out of sample.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Task task) {
  constexpr const char* names[] = {"fit", "path", "held_out", "stability", "bootstrap", "backtest"};
  return names[static_cast<int>(task)];
}

/// All that shapes an analysis. Each of its methods follows these, so none takes them again.
struct AnalysisOptions {
  /// The number of components. By default it is the suggested rank or, where the data suggest none,
  /// half of the variables and at most 6.
  std::optional<Index> rank;

  /// The ranks of the path, which is widened to hold `rank`. If they are given, or `rank` is not,
  /// the components are those of the path. Otherwise they are fitted by themselves, which is
  /// faster.
  std::optional<RankRange> ranks;

  /// Which rows are extreme. For n rows, the default is the level √n · ‖(1, …, 1)‖ or, where that
  /// would take over three quarters of the rows, their largest tenth but at least 30.
  Threshold threshold;

  /// Measures a row's size. The default is the maximum. It is the sum where the default threshold
  /// falls back to the largest tenth of the rows, and too many of their maxima are tied.
  std::optional<Norm> norm;

  Side side = Side::upper;          ///< Whether large or small values are the extremes.
  Missing missing = Missing::mask;  ///< What to do about gaps.

  /// Each margin's tail is fitted to the top 1 / tail_level of its values; see
  /// MarginOptions::tail_level.
  std::optional<double> tail_level;

  /// Declusters the rows into events of this length first, as in `days(7)`.
  std::optional<Duration> window;

  /// The rows in a year of the dataset, before any declustering; by default what its times give.
  std::optional<double> rows_per_year;

  Codes codes = Codes::encoder;       ///< How a row gets its codes.
  Solver solver = Solver::automatic;  ///< The method that searches for the components.
  std::optional<Index> starts;        ///< Random starts; by default 32, and fewer for large data.
  /// Attempts to leave a local minimum; by default more at a higher rank.
  std::optional<Index> hops;
  std::uint64_t seed = 1;  ///< Fixes every result, at any number of threads.
  int threads = 0;         ///< 0 takes all that the hardware has.

  /// Called on the thread that asked for the work, from a fraction of 0 to one of 1 for each task.
  /// To stop the work, throw: the exception reaches the caller, and nothing half done is kept. It
  /// must not use the analysis, and must stay valid for as long as that lives.
  std::function<void(Task, const Progress&)> progress;

  /// The variables whose extremes are their low values, while those of the others are high.
  std::vector<std::string> low = {};
  /// Fits each tail to its own record alone; see MarginOptions::lone_tails.
  bool lone_tails = false;
  /// The user's own levels and bounds, which take the place of the fitted ones; see
  /// with_known_levels().
  std::vector<KnownLevel> known_levels = {};

  /// Lets the joint law allow for the seasons that a record with dates shows.
  bool seasons = true;

  /// The margins shift or scale with this, and the law joins what is left. It must cover the
  /// record.
  std::optional<Covariate> covariate = {};

  /// How the covariate acts on all variables. By default each has the effect that suits it.
  std::optional<Effect> effect = {};

  /// Filters each variable by a GARCH model, and fits the margins and the law to what is left.
  bool volatility = false;

  /// Fits the components to how rare each value is for its day and its conditions, in place of the
  /// plain ranks. It changes no figure on risk.
  bool anomalies = false;

  /// Lets the number of events vary from year to year, as far as a record with dates shows that.
  bool wet_years = true;

  /// Gives only the chosen rank of the path the full search, as the program's report does. The
  /// others' losses are then up to about 1% too high. Giving `starts` or `hops` turns it off.
  bool quick_path = false;
};

/// How a bootstrap draws the rows.
struct Resampling {
  Index replicates = 200;   ///< The number of resamples, each of which is fitted.
  Index block_length = 1;   ///< Rows are drawn in runs of this length, for a series with clusters.
  double confidence = 0.9;  ///< The coverage of the intervals, between 0 and 1.
};

/// What codes and reconstructions are measured in: the data's units, or a standard scale.
enum class Units {
  data,    ///< The units in which the data were measured.
  pareto,  ///< Rarity: 100 is the value that one row in 100 reaches.
  frechet  ///< The unit Fréchet scale; see Scale::frechet.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
