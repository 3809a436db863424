#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/text.hpp>

namespace maxpca {

/// One line on what an analysis rests on: "31 variables, 428 rows, 117 exceedances of level 10 (max
/// norm)".
MAXPCA_INLINE std::string describe(const Analysis& analysis);

/// Lists the drivers that have a twentieth of an event or more, as in `Passau 62%, Ulm 31%, others
/// 7%`.
MAXPCA_INLINE std::string describe(const std::vector<Driver>& drivers);

/// The figures of an answer with their intervals, and its drivers, each on a line of its own.
/// `confidence` is the one that it was asked with.
MAXPCA_INLINE std::string describe(const Question& question, const Answer& answer,
                                   double confidence);

/// How many of a question's levels must be passed: `all`, `any`, `at least 3`, or `at least 30% by
/// area`.
MAXPCA_INLINE std::string describe_count(const Question& question);

/// The average annual loss with its interval and its check, and the drivers, each on a line of its
/// own. `confidence` is the one that it was asked with.
MAXPCA_INLINE std::string describe(const Losses& losses, double confidence);

/// A line on what some design events reach, and how rare that is.
MAXPCA_INLINE std::string describe(const DesignEvents& events);

/// A sentence on how an answer compares with the record.
MAXPCA_INLINE std::string describe(const Check& check);

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/analysis/describe.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
