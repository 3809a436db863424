#pragma once

#include <variant>

#include <maxpca/analysis/detail/blocks/margin_jobs.hpp>
#include <maxpca/analysis/detail/blocks/screening_jobs.hpp>

namespace maxpca::detail {

/// A job is a function of a block, and holds all else that it needs.
using AnyJob = std::variant<ValuesJob, CensusJob, DiagnosisJob, ChangeJob, SizesJob, AtomsJob,
                            ExtensionJob, RegularJob, LenderJob, TailsJob, LevelsJob>;

}  // namespace maxpca::detail
