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
/// An interval that is absent or unknown is null.
Json range_json(const std::optional<maxpca::Interval<double>>& range);

/// Adds a figure under a key, and its interval under that key with "_interval".
void add_figure(Json& json, const std::string& key, const std::optional<maxpca::Figure>& figure);

/// Adds the keys "notes" and "warnings".
void add_notes(Json& json, const std::vector<maxpca::Note>& notes);

void print_json(const Json& json, std::ostream& out = std::cout);

/// Appends some labels. Where a name is taken, the new column's gets an underscore.
void add_labels(Dataset& data, std::vector<maxpca::LabelColumn> labels);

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
