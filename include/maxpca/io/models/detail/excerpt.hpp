#pragma once

#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/models/detail/read_model.hpp>
#include <maxpca/risk/components/atom_codes.hpp>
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
inline void add_leading_variables(const Model<double>& model, std::set<Index>& kept) {
  for (Index l = 0; l < model.rank(); ++l) {
    Index peak = 0;
    model.decoder().col(l).maxCoeff(&peak);
    kept.insert({peak, model.leading_variable(l)});
  }
}

/// Adds the anchors of the kept variables' groups, through which the drivers reach those.
inline void add_anchors(const JsonField& law, Index variables, std::set<Index>& kept) {
  const std::vector<Index> before(kept.begin(), kept.end());
  for (const JsonField& group : law["groups"].items()) {
    if (!group.has("drivers") ||
        maxpca::detail::places_within(before, group["variables"].indices<Index>()).empty())
      continue;
    const JsonField anchors = group["drivers"]["anchors"];
    for (const Index k : anchors.indices<Index>()) {
      anchors.checked([&] { maxpca::detail::check_variable(k, variables); });
      kept.insert(k);
    }
  }
}

inline Matrix<double> read_codes(const JsonField& field, const DataModel& fitted) {
  Matrix<double> codes = field.matrix();
  if (codes.rows() != fitted.measure.size() || codes.cols() != fitted.model.rank() ||
      !(codes.array() >= 0).all()) {
    field.fail("must have a number, 0 or more, for each atom and component");
  }
  return codes;
}

/// Nothing if only the whole will do: the file is not packed as it was written, or a question has
/// weights, the wildcard or a name that the model lacks.
inline std::optional<Excerpt> excerpt_for(const ModelParts& parts,
                                          const std::vector<Question>& questions, int threads) {
  const JsonField file(parts.json);
  if (parts.columns.empty() || !file.has("atom_codes") || file["version"].whole_number() < 2 ||
      file["law"].is_null()) {
    return std::nullopt;
  }
  for (const Question& question : questions) {
    if (question.by_area || !question.weights.empty()) return std::nullopt;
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
  const Model<double> components = read_components(file);
  file.checked([&] {
    maxpca::detail::require(indices.size() == parts.columns.size() &&
                                maxpca::detail::size_of(indices) == components.variables(),
                            "there must be a name and a column for each variable (",
                            components.variables(), ")");
  });
  add_anchors(file["law"], components.variables(), kept);
  add_leading_variables(components, kept);
  const std::vector<Index> wanted(kept.begin(), kept.end());
  DataModel fitted = assembled(file, components, read_columns(file, parts.columns, wanted, threads),
                               parts.columns.size(), wanted, threads);
  maxpca::detail::AtomCodes codes{read_codes(file["atom_codes"], fitted),
                                  read_codes(file["row_codes"], fitted)};
  return Excerpt{std::move(fitted), std::move(codes)};
}

}  // namespace maxpca::io::detail
