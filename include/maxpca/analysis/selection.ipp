#pragma once

// The methods of Analysis that fit again: at other ranks and thresholds, and on other rows.

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/analysis/detail/study.hpp>

namespace maxpca {

MAXPCA_INLINE RankPath Analysis::path(bool rough) const {
  const auto* quick =
      rough && detail::is_fitted_apart(options_) ? &study().searched_path(true) : nullptr;
  RankPath path{{}, quick ? quick->suggestion : study().suggestion()};
  const auto [first, last] = study().ranks();
  for (Index rank = first; rank <= last; ++rank) {
    Analysis& step = path.analyses.emplace_back(*this);
    step.options_.rank = rank;
    step.options_.ranks = {first, last};
    step.fitted_ = std::make_shared<Fitted>();
    const Index place = rank - first;
    if (quick) step.fitted_->fit([&] { return detail::at(quick->fits, place); });
  }
  return path;
}

MAXPCA_INLINE std::vector<HeldOutLoss> Analysis::held_out_loss(Index folds,
                                                               std::optional<Index> starts,
                                                               bool rough) const {
  const std::pair<Index, Index> ranks = study().ranks();
  return study().run(Task::held_out, [&](FitOptions search) {
    if (starts) search.starts = starts;
    if (rough) {
      search.rough = true;
      search.starts = search.starts.value_or(1);
      if (!detail::is_wide(data().variables(), 1))
        search.hops = search.hops.value_or(4 * *search.starts);
    }
    return maxpca::held_out_loss(study().values(), ranks.first, ranks.second,
                                 {folds, search, study().steps().estimate});
  });
}

MAXPCA_INLINE std::vector<ThresholdFit> Analysis::stability(
    const std::vector<Threshold>& thresholds) const {
  const Model<double>& reference = fit().model;
  return study().run(Task::stability, [&](const FitOptions& search) {
    return threshold_stability(study().values(), reference,
                               thresholds.empty() ? study().nearby_thresholds() : thresholds,
                               search, study().steps().estimate);
  });
}

MAXPCA_INLINE BootstrapResult Analysis::bootstrap(const Resampling& resampling) const {
  const FitResult<double>& reference = fit();
  return study().run(Task::bootstrap, [&](const FitOptions& search) {
    return maxpca::bootstrap(study().values(), reference,
                             {resampling.replicates, resampling.block_length, resampling.confidence,
                              search, study().steps().estimate});
  });
}

template <typename>
Comparison<double> Analysis::compare() const {
  if (data().gaps() > 0) {
    throw DataError("the baselines are not defined for data with gaps; use " +
                    mention(Option::missing, "drop_rows") + ", with " + mention(Option::columns) +
                    " if few rows are complete");
  }
  const auto against = [&](const Model<double>& ours) {
    return compare_baselines(study().values(), ours, Threshold::level(threshold()), measure().norm,
                             options_.seed);
  };
  if (options_.codes == Codes::encoder) return against(model());
  FitOptions search = study().steps().fit;
  search.codes = Codes::encoder;
  Comparison<double> found = against(maxpca::fit(measure(), rank(), search).model);
  found.best_codes_scores =
      detail::score<double>(measure(), model().reconstruct(measure().atoms()));
  return found;
}

MAXPCA_INLINE Vector<double> Analysis::cluster_elbow() const {
  const Index most = std::min(std::max<Index>(rank(), 12), exceedances());
  return JanssenWan<double>::elbow(measure(), most, options_.seed);
}

MAXPCA_INLINE BacktestResult Analysis::backtest() const {
  return study().run(Task::backtest, [&](const FitOptions& search) {
    BacktestOptions asked{options_.rank, study().steps_for_parts()};
    asked.model.fit.progress = search.progress;
    return maxpca::backtest(study().conditioning().steady(data()), asked);
  });
}

MAXPCA_INLINE RollingResult Analysis::rolling_backtest(const RollingOptions& rolling) const {
  if (options_.covariate)
    throw DataError("a rolling backtest takes no " + mention(Option::covariate));
  return study().run(Task::backtest, [&](const FitOptions&) {
    return detail::rolling_backtest_of(data().values, {variables(), margins()}, rolling,
                                       study().steps(), options_.volatility);
  });
}

}  // namespace maxpca
