#pragma once

#include <optional>
#include <vector>

#include <maxpca/conditions/detail/adjustment.hpp>
#include <maxpca/data/dataset.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca::detail {

/// The covariate in each row of a dataset. Throws a DataError for a row that it does not cover.
MAXPCA_INLINE std::vector<double> covariate_in_rows(const Covariate& covariate,
                                                    const Dataset& data);

/// Without `effect`, each variable has the one that suits it.
MAXPCA_INLINE Adjustment fit_covariate(const Dataset& data, const Sides& sides,
                                       const Covariate& covariate, std::optional<Effect> effect,
                                       int threads);

/// It puts the rows in order of time.
MAXPCA_INLINE Adjustment fit_volatility(Dataset& data, int threads);

/// The warnings of a trend in the extremes, and of spells of volatility, in values that stand for a
/// dataset's. A variable that one of the dataset's notes names for its trend is not named again.
MAXPCA_INLINE std::vector<Note> notes_on_change(const Dataset& data, const Matrix<double>& values,
                                                const Sides& sides, int threads);

}  // namespace maxpca::detail

#ifndef MAXPCA_COMPILED
#include <maxpca/conditions/detail/fit.ipp>
#endif
