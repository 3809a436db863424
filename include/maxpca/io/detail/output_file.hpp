#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <share.h>
#include <sys/stat.h>
#elif __has_include(<unistd.h>)
#include <sys/stat.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <maxpca/io/detail/bytes.hpp>

// Files to write to, as each system opens them. A failure throws std::system_error.
namespace maxpca::io::detail {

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

/// A file that must not exist yet. Windows' older runtime lacks the mode "x".
inline File create_file(const std::filesystem::path& path) {
#ifdef _WIN32
  int descriptor = -1;
  errno = _wsopen_s(&descriptor, path.c_str(), _O_WRONLY | _O_BINARY | _O_CREAT | _O_EXCL,
                    _SH_DENYRW, _S_IREAD | _S_IWRITE);
  File file(errno == 0 ? _fdopen(descriptor, "wb") : nullptr);
  if (!file) throw std::system_error(last_error());
  return file;
#else
  return open_file(path, "wbx");
#endif
}

/// Gives a new file the owner, the group, the permissions and the access list of an old one. It
/// returns false if the system refuses the first two, which only the superuser may choose freely.
inline bool take_after([[maybe_unused]] std::FILE* file,
                       [[maybe_unused]] const std::filesystem::path& old) {
#if defined(_POSIX_VERSION) && !defined(_WIN32)
  const int descriptor = ::fileno(file);
  struct stat theirs {};
  struct stat ours {};
  if (::stat(old.c_str(), &theirs) != 0 || ::fstat(descriptor, &ours) != 0) return true;
  // Some file systems have no permissions or lists to keep, so these calls may fail.
  ::fchmod(descriptor, S_IRUSR | S_IWUSR);
  const bool is_same = theirs.st_uid == ours.st_uid && theirs.st_gid == ours.st_gid;
  if (!is_same && ::fchown(descriptor, theirs.st_uid, theirs.st_gid) != 0) return false;
#ifdef __linux__
  constexpr const char* key = "system.posix_acl_access";
  std::string list(65536, '\0');
  if (const auto size = ::getxattr(old.c_str(), key, list.data(), list.size()); size > 0) {
    ::fsetxattr(descriptor, key, list.data(), static_cast<std::size_t>(size), 0);
  } else {
    ::fremovexattr(descriptor, key);
  }
#endif
  ::fchmod(descriptor, theirs.st_mode & 07777);
#endif
  return true;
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

}  // namespace maxpca::io::detail
