#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <filesystem>
#include <system_error>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>

namespace maxpca::io {

/// Whether read_dataset reads a file when it is given `input`, which may be a folder. A front end
/// asks this before it replaces the file.
MAXPCA_INLINE bool reads_file(const Input& input, const std::filesystem::path& file);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/records/files.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
