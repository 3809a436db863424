#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdio>
#include <filesystem>
#include <functional>
#include <random>
#include <string_view>
#include <system_error>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/limits.hpp>

namespace maxpca::io {

/// Replaces the file at `path` in one step, with the pieces that `next` gives until one is empty.
/// If that fails, it throws an Error with the system's reason, and leaves the old file whole and no
/// other behind.
///
/// A symbolic link is followed. On POSIX the file keeps its permissions, owner and group; where a
/// new file cannot be given those, its finished bytes are copied into the old one. A pipe or a
/// device is written to directly. A program must ignore SIGXFSZ to get the Error when it exceeds a
/// file size limit.
MAXPCA_INLINE void write_atomically_from(const std::filesystem::path& path,
                                         const std::function<std::string_view()>& next);

/// Replaces the file at `path` with `bytes` in one step, as write_atomically_from() does.
MAXPCA_INLINE void write_atomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/atomic_file.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
