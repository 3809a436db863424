#pragma once

#include <iostream>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "request.hpp"

// The output that several subcommands share.
namespace cli {

using Json = nlohmann::ordered_json;

/// A matrix is an array of rows.
Json json_of(const Eigen::MatrixXd& matrix);
Json json_of(const Eigen::VectorXd& vector);
void print_json(const Json& json, std::ostream& out = std::cout);

/// Writes a dataset to standard output, as CSV.
void print_dataset(const Dataset& data);

/// What was read, and which rows are extreme.
Json data_json(const Analysis& analysis);

/// The data's keys, and the fit's.
Json fit_json(const Analysis& analysis);

/// "a 1.00, b 0.85": the largest entries, down to `share` of the first.
std::string largest_entries(const std::vector<maxpca::NamedValue>& entries, std::size_t most,
                            double share);

}  // namespace cli
