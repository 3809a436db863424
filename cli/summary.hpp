#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include <maxpca/fit/result.hpp>

#include "dataset.hpp"

namespace cli {

using Json = nlohmann::ordered_json;
using Fit = maxpca::FitResult<double>;

Json json_of(const Matrix& matrix);
Json json_of(const Vector& vector);
void print_json(const Json& json);

/// What was read, and which rows are extreme.
Json data_json(const Study& study, const Dataset& data);
std::string data_summary(const Study& study, const Dataset& data);

/// The data's keys, and the fit's.
Json fit_json(const Study& study, const Dataset& data, const Fit& fit);

/// The share of each variable's scale that a fit explains.
Vector explained_by_variable(const Dataset& data, const Fit& fit);

/// "a 1.00, b 0.85": the largest entries of a row of W or a column of B, down to `share` of the
/// top.
std::string largest_entries(const Dataset& data, const Vector& entries, std::size_t most,
                            double share);

/// The leading variable of each component.
std::vector<std::string> leading_names(const Dataset& data, const maxpca::Model<double>& model);

/// The fit that a study asks for, behind a progress bar.
Fit fit_study(const Study& study, const Dataset& data, Index rank);
std::vector<Fit> fit_study_path(const Study& study, const Dataset& data, Index first, Index last);

}  // namespace cli
