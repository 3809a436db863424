#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <random>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/detail/bytes.hpp>
#include <maxpca/io/detail/output_file.hpp>
#include <maxpca/io/detail/text.hpp>

namespace maxpca::io {

namespace detail {

/// Whether `path` stands for a file that is open already, as /dev/stdout does.
inline bool is_descriptor(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::equivalent(path.parent_path(), "/dev/fd", ignored);
}

/// The file that `path` leads to, which need not exist.
inline std::filesystem::path follow_links(std::filesystem::path path) {
  for (int links = 0; !is_descriptor(path) && std::filesystem::is_symlink(path); ++links) {
    if (links == 40)
      throw std::system_error(std::make_error_code(std::errc::too_many_symbolic_link_levels));
    path = path.parent_path() / std::filesystem::read_symlink(path);
  }
  return path;
}

/// Copies a finished file into an old one, which so keeps its owner. If that fails, the finished
/// one stays, since the old one is spoilt.
inline void copy_into(const std::filesystem::path& target,
                      const std::filesystem::path& finished) try {
  const File source = open_file(finished, "rb");
  std::string piece(65536, '\0');
  write_and_close(open_file(target, "r+b"), [&] {
    const std::size_t length = std::fread(piece.data(), 1, piece.size(), source.get());
    if (std::ferror(source.get()) != 0) throw std::system_error(last_error());
    return std::string_view(piece.data(), length);
  });
  std::filesystem::resize_file(target, std::filesystem::file_size(finished));
  std::filesystem::remove(finished);
} catch (const std::system_error& failure) {
  throw Error("cannot write " + shown_path(target) + ": " + printable(failure.code().message()) +
                  "; it may be damaged, and its new contents are in " + shown_path(finished),
              failure.code());
}

inline void replace_file(const std::filesystem::path& target, const Pieces& next) {
  const bool exists = std::filesystem::exists(target);
  if (exists) open_file(target, "ab");  // A rename would replace a write-protected file as well.

  std::random_device random;
  const std::filesystem::path temporary =
      target.parent_path() /
      (".maxpca-" + std::to_string(random()) + std::to_string(random()) + ".tmp");
  File file = create_file(temporary);
  try {
    const bool can_replace = !exists || take_after(file.get(), target);
    write_and_close(std::move(file), next);
    if (can_replace) return std::filesystem::rename(temporary, target);
  } catch (...) {
    file.reset();
    std::error_code ignored;
    std::filesystem::remove(temporary, ignored);
    throw;
  }
  copy_into(target, temporary);
}

}  // namespace detail

MAXPCA_INLINE void write_atomically_from(const std::filesystem::path& path,
                                         const std::function<std::string_view()>& next) {
  try {
    const std::filesystem::path target = detail::follow_links(path);
    const std::filesystem::file_status status = std::filesystem::status(target);
    if (detail::is_descriptor(target) ||
        (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status))) {
      detail::write_and_close(detail::open_file(target, "ab"), next);
    } else {
      detail::replace_file(target, next);
    }
  } catch (const std::system_error& failure) {
    throw Error("cannot write " + detail::shown_path(path) + ": " +
                    detail::printable(failure.code().message()),
                failure.code());
  }
}

MAXPCA_INLINE void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
  write_atomically_from(path, [&] { return std::exchange(bytes, {}); });
}

}  // namespace maxpca::io
