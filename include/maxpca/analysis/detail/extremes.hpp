#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/note.hpp>
#include <maxpca/spectral/estimate.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// The rows whose `sizes` in a norm lie above a level are the extreme ones.
struct Extremes {
  Norm norm;
  Vector<double> sizes;
  double level;
};

/// The extremes that an analysis's options ask for, where `sizes_in(norm)` measures the rows. Among
/// very many variables nearly every row has one above the usual level, so the default then takes
/// the largest tenth of the rows, with a note.
template <typename SizesIn>
Extremes choose_extremes(SizesIn sizes_in, Index variables, const AnalysisOptions& options,
                         std::vector<Note>& notes) {
  Norm norm = options.norm.value_or(Norm::max);
  Vector<double> sizes = sizes_in(norm);
  const Index rows = sizes.size();
  double level = options.threshold.level_for(sizes, variables, norm);
  const auto count = [&] { return count_where(sizes, [&](double size) { return size > level; }); };

  const Index usual = count();
  const Index wanted = std::max<Index>(few_exceedances, rows / 10);
  if (options.threshold.is_default() && 4 * usual > 3 * rows && 4 * wanted <= 3 * rows) {
    level = Threshold::exceedances(wanted).level_for(sizes, variables, norm);
    // Each variable has its own first, second and third row, and their maxima are tied.
    const bool tied = 2 * count() > 3 * wanted || 4 * level > static_cast<double>(rows);
    if (tied && !options.norm) {
      norm = Norm::sum;
      sizes = sizes_in(norm);
      level = Threshold::exceedances(wanted).level_for(sizes, variables, norm);
    }
    notes.push_back({NoteKind::chosen_threshold,
                     "the usual threshold would take " + std::to_string(usual) + " of " +
                         text::counted(rows, "row") + ", so the " + std::to_string(count()) +
                         " largest by the " + name_of(norm) + " norm count as extreme; " +
                         mention(Option::threshold) + " or " + mention(Option::exceedances) +
                         " lets you choose yourself"});
  }
  return {norm, std::move(sizes), level};
}

/// The values must be finite or gaps.
inline EstimatedMeasure<double> find_extremes(const Matrix<double>& values,
                                              const AnalysisOptions& options,
                                              std::vector<Note>& notes) {
  const RankedData ranked = rank_finite<double>(values, options.threads);
  const auto sizes_in = [&](Norm norm) { return ranked.norms(norm, options.threads); };
  const Extremes found = choose_extremes(sizes_in, values.cols(), options, notes);
  return measure_above<double>(ranked, values.cols(), found.sizes, found.norm, found.level,
                               options.threads);
}

}  // namespace maxpca::detail
