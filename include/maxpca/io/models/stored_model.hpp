#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/doubts.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/models/detail/excerpt.hpp>
#include <maxpca/risk/ask.hpp>

namespace maxpca::io {

/// A model file that is opened to be asked about risk. Of a large model it unpacks only the
/// variables that the questions name, so a question about a few cells of a grid is quick.
///
///     const maxpca::io::StoredModel grid("grid.json");
///     grid.risk({maxpca::Question::all({{"a", 40}, {"b", 55}})}).front().probability;
///
/// Each call unpacks anew, so ask all questions at once. For anything else, use load_model.
class StoredModel {
 public:
  /// Reads the file into memory. Throws an Error if it cannot be read or is no model file.
  explicit StoredModel(const std::filesystem::path& path)
      : name_(detail::shown_path(path)),
        bytes_(Input(path).bytes()),
        parts_(detail::naming(name_, [&] { return detail::ModelParts(bytes_); })) {
    detail::naming(name_, [&] {
      const detail::JsonField file(parts_.json);
      side_ = detail::read_side(file);
      rows_per_year_ = detail::read_rows_per_year(file);
      has_law_ = file["version"].whole_number() >= 2 && !file["law"].is_null();
    });
  }

  /// It cannot be copied or moved, since it points into its own bytes.
  StoredModel(const StoredModel&) = delete;
  /// It cannot be assigned, since it points into its own bytes.
  StoredModel& operator=(const StoredModel&) = delete;

  /// Whether large or small values are the model's extremes.
  Side side() const { return side_; }
  /// The rows in a year of the model's record, if the file tells.
  std::optional<double> rows_per_year() const { return rows_per_year_; }

  /// Whether it has a joint law, which a file of format version 1 lacks.
  bool has_law() const { return has_law_; }

  /// The answers that Analysis::risk gives for the whole model. Throws an Error if a part of the
  /// file that they need is damaged.
  std::vector<Answer> risk(const std::vector<Question>& questions,
                           const RiskOptions& options = {}) const {
    const detail::Excerpt part =
        detail::naming(name_, [&] { return needed_for(questions, options.threads); });
    return maxpca::detail::with_norm_notes(
        maxpca::detail::answers_to(part.fitted, part.codes, questions, options),
        part.fitted.measure.norm);
  }

 private:
  detail::Excerpt needed_for(const std::vector<Question>& questions, int threads) const {
    if (auto part = detail::excerpt_for(parts_, questions, threads)) return std::move(*part);
    DataModel whole = detail::read_model(detail::JsonField(parts_.json), parts_.columns, threads);
    maxpca::detail::AtomCodes codes = maxpca::detail::atom_codes(whole);
    return {std::move(whole), std::move(codes)};
  }

  std::string name_;
  std::string bytes_;
  detail::ModelParts parts_;  // It points into the bytes.
  Side side_ = Side::upper;
  std::optional<double> rows_per_year_;
  bool has_law_ = false;
};

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
