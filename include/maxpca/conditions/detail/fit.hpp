#pragma once

#include <optional>
#include <vector>

#include <maxpca/conditions/detail/adjustment.hpp>
#include <maxpca/conditions/detail/slope.hpp>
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

/// What some variables show of a law that changes with time.
struct SignsOfChange {
  std::vector<char> in_spells;  ///< Whether each one's volatility comes in spells.
  std::vector<Slope> trends;    ///< In how often each is extreme; or none, if that cannot be told.
};

/// For values that stand for a dataset's, which is a table of so many `variables` or a part of one.
MAXPCA_INLINE SignsOfChange signs_of_change(const Dataset& data, const Matrix<double>& values,
                                            const Sides& sides, Index variables, int threads);

/// The warnings of a trend in the extremes, and of spells of volatility. A variable that one of the
/// dataset's notes names for its trend is not named again.
MAXPCA_INLINE std::vector<Note> notes_on_change(const Dataset& data, const SignsOfChange& signs);

}  // namespace maxpca::detail

#ifndef MAXPCA_COMPILED
#include <maxpca/conditions/detail/fit.ipp>
#endif
