#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/models/model_file.hpp>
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
  /// Reads the file into memory, on so many threads or with 0 on all. Throws an Error if it cannot
  /// be read or is no model file.
  explicit StoredModel(const std::filesystem::path& path, int threads = 0);

  /// It cannot be copied or moved.
  StoredModel(const StoredModel&) = delete;
  /// It cannot be assigned.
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
                           const RiskOptions& options = {}) const;

 private:
  struct File;

  std::shared_ptr<const File> file_;
  Side side_ = Side::upper;
  std::optional<double> rows_per_year_;
  bool has_law_ = false;
};

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED_JSON
#include <maxpca/io/models/stored_model.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
