#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/question.hpp>

// The part of a packed model that some questions need.
namespace maxpca::io::detail {

/// A model of some of the variables, with the codes that all of them give. It answers a question
/// about its variables just as the whole does, and is fit for nothing else.
struct Excerpt {
  DataModel fitted;
  maxpca::detail::AtomCodes codes;
};

inline std::set<std::string_view> names_in(const std::vector<Question>& questions) {
  std::set<std::string_view> names;
  for (const Question& question : questions) {
    for (const auto* levels : {&question.levels, &question.below, &question.given}) {
      for (const NamedLevel& level : *levels) names.insert(level.variable);
    }
    for (const NamedWeight& term : question.sum) names.insert(term.variable);
  }
  return names;
}

/// Adds the variables that name a component, and that tell which one dominates a row.
inline void add_landmarks(const Model<double>& model, std::set<Index>& kept) {
  for (Index l = 0; l < model.rank(); ++l) {
    Index peak = 0;
    model.decoder().col(l).maxCoeff(&peak);
    kept.insert({peak, model.leading_variable(l)});
  }
}

/// The groups of some variables, which are in increasing order and are numbered by their place.
inline std::vector<LawGroup> groups_among(std::vector<LawGroup> groups,
                                          const std::vector<Index>& kept) {
  std::vector<LawGroup> left;
  for (LawGroup& group : groups) {
    for (const Index k : std::exchange(group.variables, {})) {
      const auto found = std::lower_bound(kept.begin(), kept.end(), k);
      if (found != kept.end() && *found == k) group.variables.push_back(found - kept.begin());
    }
    if (!group.variables.empty()) left.push_back(std::move(group));
  }
  return left;
}

inline Matrix<double> read_codes(const JsonField& field, const DataModel& fitted) {
  Matrix<double> codes = field.matrix();
  if (codes.rows() != fitted.measure.size() || codes.cols() != fitted.model.rank() ||
      !(codes.array() >= 0).all()) {
    field.fail("must have a number, 0 or more, for each atom and component");
  }
  return codes;
}

inline Excerpt read_excerpt(const ModelParts& parts, const Model<double>& model,
                            const std::vector<Index>& kept, int threads) {
  using namespace maxpca::detail;
  const JsonField file(parts.json);
  const std::vector<JsonField> all_names = file["variables"].items();
  Bulk bulk = read_columns(file, parts.columns, kept, threads);
  std::vector<std::string> names;
  names.reserve(kept.size());
  for (const Index k : kept) names.push_back(at(all_names, k).text());
  DataModel fitted{std::move(names),
                   model_excerpt(model, kept),
                   read_margins(file, parts.columns.size(), kept, bulk),
                   read_measure(file, bulk),
                   file["seed"].whole_number(),
                   file["loss"].number()};
  // Each variable's own level stays as it was.
  const Norm norm = fitted.measure.norm;
  fitted.measure.level *= norm_of_ones(size_of(kept), norm) / norm_of_ones(model.variables(), norm);
  fitted.law.emplace(std::move(bulk.ranks), groups_among(read_groups(file["law"]), kept));
  fitted.rows_per_year = read_rows_per_year(file);
  fitted.clustered = file["clustered"].boolean();
  check_consistent(fitted);
  AtomCodes codes{read_codes(file["atom_codes"], fitted), read_codes(file["row_codes"], fitted)};
  return {std::move(fitted), std::move(codes)};
}

/// Nothing if only the whole will do: the file is not packed as it was written, or a question has
/// the wildcard or a name that the model lacks.
inline std::optional<Excerpt> excerpt_for(const ModelParts& parts,
                                          const std::vector<Question>& questions, int threads) {
  const JsonField file(parts.json);
  if (parts.columns.empty() || !file.has("atom_codes") || file["version"].whole_number() < 2) {
    return std::nullopt;
  }
  std::map<std::string_view, Index> indices;
  for (const JsonField& name : file["variables"].items()) {
    if (!indices.emplace(name.text(), maxpca::detail::size_of(indices)).second) return std::nullopt;
  }
  std::set<Index> kept;
  for (const std::string_view name : names_in(questions)) {
    if (indices.count(name) == 0) return std::nullopt;
    kept.insert(indices[name]);
  }
  return file.checked([&] {
    const Model<double> model(file["decoder"].matrix(), file["encoder"].matrix());
    maxpca::detail::require(indices.size() == parts.columns.size() &&
                                maxpca::detail::size_of(indices) == model.variables(),
                            "there must be a name and a column for each variable (",
                            model.variables(), ")");
    add_landmarks(model, kept);
    return read_excerpt(parts, model, {kept.begin(), kept.end()}, threads);
  });
}

}  // namespace maxpca::io::detail
