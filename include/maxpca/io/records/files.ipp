#pragma once

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <vector>

#include <maxpca/io/records/detail/files.hpp>
#include <maxpca/io/records/files.hpp>

namespace maxpca::io {

MAXPCA_INLINE bool reads_file(const Input& input, const std::filesystem::path& file) {
  detail::Remarks ignored;
  std::error_code absent;
  const std::vector<Input> files = detail::files_of({input}, ignored);
  return std::any_of(files.begin(), files.end(), [&](const Input& one) {
    return std::filesystem::equivalent(one.path(), file, absent);
  });
}

}  // namespace maxpca::io
