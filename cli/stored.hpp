#pragma once

#include <optional>
#include <string>
#include <vector>

#include <maxpca/fit/data_model.hpp>

#include "source.hpp"

// What the subcommands that use a stored model share.
namespace cli {

/// Warns of those of `variables` whose tail is a fallback.
void warn_of_fallbacks(const maxpca::DataModel& fitted, const std::vector<Index>& variables);

/// What to tell a user who asks about dependence under this norm, if anything.
std::optional<std::string> norm_warning(maxpca::Norm norm);

/// New data with the model's variables, in the model's order. Warns of values beyond the record.
Table read_new_data(const maxpca::DataModel& fitted, const TableSource& source,
                    maxpca::Missing missing);

}  // namespace cli
