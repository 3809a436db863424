#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include <maxpca/io/detail/bytes.hpp>
#include <maxpca/io/detail/gzip.hpp>
#include <maxpca/io/models/detail/read_model.hpp>
#include <maxpca/io/models/detail/write_model.hpp>
#include <maxpca/io/models/model_file.hpp>

namespace maxpca::io {

MAXPCA_JSON_INLINE std::string format_model(const DataModel& fitted, int threads) {
  constexpr Index most_plain_cells = 1'000'000;  // Plain JSON is readable, but large and slow.
  const bool large = fitted.measure.observations > most_plain_cells / fitted.model.variables();
  return detail::model_text(fitted, large, threads);
}

MAXPCA_JSON_INLINE DataModel parse_model(std::string_view bytes, int threads) {
  return detail::read_model(detail::ModelParts(bytes, threads), threads);
}

MAXPCA_JSON_INLINE void save_model(const std::filesystem::path& path, const DataModel& fitted,
                                   int threads) {
  const std::string text = format_model(fitted, threads);
  detail::check_size(text.size(), "the model");  // What could not be read back is not written.
  write_atomically(path, text);
}

MAXPCA_JSON_INLINE DataModel load_model(const std::filesystem::path& path, int threads) {
  std::string bytes = detail::read_bytes(path);
  try {
    return parse_model(detail::unpacked(std::move(bytes)), threads);
  } catch (const Error& error) {
    throw Error(detail::shown_path(path) + ": " + error.message());
  }
}

}  // namespace maxpca::io
