#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/notes.hpp>
#include <maxpca/io/models/detail/excerpt.hpp>
#include <maxpca/io/models/stored_model.hpp>

namespace maxpca::io {

struct StoredModel::File {
  File(const std::filesystem::path& path, int threads)
      : name(detail::shown_path(path)),
        bytes(Input(path).bytes()),
        parts(detail::naming(name, [&] { return detail::ModelParts(bytes, threads); })) {}

  detail::Excerpt needed_for(const std::vector<Question>& questions, int threads) const {
    if (auto part = detail::excerpt_for(parts, questions, threads)) return std::move(*part);
    DataModel whole = detail::read_model(parts, threads);
    maxpca::detail::AtomCodes codes = maxpca::detail::atom_codes(whole);
    return {std::move(whole), std::move(codes)};
  }

  std::string name;
  std::string bytes;
  detail::ModelParts parts;  // It points into the bytes.
};

MAXPCA_JSON_INLINE StoredModel::StoredModel(const std::filesystem::path& path, int threads)
    : file_(std::make_shared<const File>(path, threads)) {
  detail::naming(file_->name, [&] {
    const detail::JsonField file(file_->parts.json);
    side_ = detail::read_side(file);
    rows_per_year_ = detail::read_rows_per_year(file);
    has_law_ = file["version"].whole_number() >= 2 && !file["law"].is_null();
  });
}

MAXPCA_JSON_INLINE std::vector<Answer> StoredModel::risk(const std::vector<Question>& questions,
                                                         const RiskOptions& options) const {
  const detail::Excerpt part =
      detail::naming(file_->name, [&] { return file_->needed_for(questions, options.threads); });
  return maxpca::detail::with_norm_notes(
      maxpca::detail::answers_to(part.fitted, part.codes, questions, options),
      part.fitted.measure.norm);
}

}  // namespace maxpca::io
