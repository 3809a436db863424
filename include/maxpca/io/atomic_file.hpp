#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <random>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#if __has_include(<unistd.h>) && !defined(_WIN32)
#include <unistd.h>
#endif

#include <maxpca/io/detail/bytes.hpp>
#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>

namespace maxpca::io {
namespace detail {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

inline File open_file(const std::filesystem::path& path, const std::string& mode) {
  errno = 0;
#ifdef _WIN32
  std::FILE* file = nullptr;
  _wfopen_s(&file, path.c_str(), std::wstring(mode.begin(), mode.end()).c_str());
#else
  std::FILE* file = std::fopen(path.c_str(), mode.c_str());
#endif
  if (file == nullptr) throw std::system_error(last_error());
  return File(file);
}

/// Gives the next piece of a file, and an empty one at its end.
using Pieces = std::function<std::string_view()>;

inline void write_and_close(File file, const Pieces& next) {
  bool written = true;
  for (std::string_view bytes; written && !(bytes = next()).empty();) {
    errno = 0;
    written = std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size();
  }
  written = written && std::fflush(file.get()) == 0;
#ifdef _POSIX_VERSION
  // Pipes, terminals and some file systems have nothing to synchronise.
  written = written && (::fsync(::fileno(file.get())) == 0 || errno == EINVAL || errno == ENOTSUP);
#endif
  if (!written || std::fclose(file.release()) != 0) throw std::system_error(last_error());
}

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

inline void replace_file(const std::filesystem::path& target, const Pieces& next) {
  const std::filesystem::file_status old = std::filesystem::status(target);
  // A rename would replace a write-protected file as well.
  if (std::filesystem::exists(old)) open_file(target, "ab");

  std::random_device random;
  const std::filesystem::path temporary =
      target.parent_path() /
      (".maxpca-" + std::to_string(random()) + std::to_string(random()) + ".tmp");
  File file = open_file(temporary, "wbx");
  std::error_code ignored;
  try {
    // Some file systems have no permissions to keep.
    if (std::filesystem::exists(old))
      std::filesystem::permissions(temporary, old.permissions(), ignored);
    write_and_close(std::move(file), next);
    std::filesystem::rename(temporary, target);
  } catch (...) {
    file.reset();
    std::filesystem::remove(temporary, ignored);
    throw;
  }
}

}  // namespace detail

/// Replaces the file at `path` in one step, with the pieces that `next` gives until one is empty.
/// If that fails, it throws an Error with the system's reason, and leaves the old file whole and no
/// other behind.
///
/// A symbolic link is followed, and permissions are kept. A pipe or a device is written to
/// directly. On POSIX, a program must ignore SIGXFSZ to get the Error when it exceeds a file size
/// limit.
inline void write_atomically_from(const std::filesystem::path& path,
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

/// The same for bytes that are all at hand.
inline void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
  write_atomically_from(path, [&] { return std::exchange(bytes, {}); });
}

}  // namespace maxpca::io
