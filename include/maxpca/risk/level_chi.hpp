#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca {

/// The tail dependence χ of pairs at some levels: the chance that both variables pass theirs,
/// divided by the mean of the chances that each does.
struct LevelChi {
  std::vector<std::string> variables;  ///< Those that have a level, in the model's order.
  Matrix<double> law;                  ///< By the joint law, to about 1%.
  /// In the rows of the record that have both. It is NaN if neither passes in any.
  Matrix<double> observed;
};

/// χ for each pair of the variables that have a level. The name `*` stands for all others.
MAXPCA_INLINE LevelChi chi_at(const DataModel& model, const std::vector<NamedLevel>& levels,
                              const RiskOptions& options = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/level_chi.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
