#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/note.hpp>
#include <maxpca/spectral/estimate.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// The measure that an analysis's options ask for. Among very many variables nearly every row has
/// one above the usual level, so the default then takes the largest tenth of the rows, with a note.
inline EstimatedMeasure<double> find_extremes(const Matrix<double>& values,
                                              const AnalysisOptions& options,
                                              std::vector<Note>& notes) {
  const Index rows = values.rows();
  const RankedData ranked =
      rank_data<double>(values, {{}, Norm::max, Missing::mask, options.threads});
  Norm norm = options.norm.value_or(Norm::max);
  Vector<double> sizes = row_norms(rows, values.cols(), norm, std::cref(ranked));
  double level = options.threshold.level_for(sizes, values.cols(), norm);
  const auto count = [&] { return count_where(sizes, [&](double size) { return size > level; }); };

  const Index usual = count();
  const Index wanted = std::max<Index>(few_exceedances, rows / 10);
  if (options.threshold.is_default() && 4 * usual > 3 * rows && 4 * wanted <= 3 * rows) {
    level = Threshold::exceedances(wanted).level_for(sizes, values.cols(), norm);
    // Each variable has its own first, second and third row, and their maxima are tied.
    const bool tied = 2 * count() > 3 * wanted || 4 * level > static_cast<double>(rows);
    if (tied && !options.norm) {
      norm = Norm::sum;
      sizes = row_norms(rows, values.cols(), norm, std::cref(ranked));
      level = Threshold::exceedances(wanted).level_for(sizes, values.cols(), norm);
    }
    notes.push_back({NoteKind::chosen_threshold,
                     "the usual threshold would take " + std::to_string(usual) + " of " +
                         text::counted(rows, "row") + ", so the " + std::to_string(count()) +
                         " largest by the " + name_of(norm) + " norm count as extreme; " +
                         mention(Option::threshold) + " or " + mention(Option::exceedances) +
                         " lets you choose yourself"});
  }
  return measure_above<double>(ranked, values.cols(), sizes, norm, level);
}

}  // namespace maxpca::detail
