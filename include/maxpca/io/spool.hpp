#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/detail/bytes.hpp>
#include <maxpca/io/error.hpp>

namespace maxpca::io {

/// A long file in the making. Its text waits in a file without a name, so that a run which fails or
/// is stopped leaves nothing behind, and the old file whole. A failure throws an Error.
class Spool {
 public:
  /// Takes the path of the finished file, and does not touch that yet.
  explicit Spool(std::filesystem::path path) : path_(std::move(path)), waiting_(std::tmpfile()) {
    if (!waiting_) fail();
  }

  /// Appends some text.
  void add(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), waiting_.get()) != text.size()) fail();
  }

  /// Replaces the file at the path by all that was added, as write_atomically() does.
  void finish() {
    if (std::fseek(waiting_.get(), 0, SEEK_SET) != 0) fail();
    std::string piece(std::size_t{1} << 16, '\0');
    write_atomically_from(path_, [&] {
      const std::size_t length = std::fread(piece.data(), 1, piece.size(), waiting_.get());
      if (std::ferror(waiting_.get()) != 0) fail();
      return std::string_view(piece.data(), length);
    });
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] void fail() const {
    const std::error_code code(errno, std::generic_category());
    throw Error("cannot write " + detail::shown_path(path_) +
                    " by way of a temporary file: " + code.message(),
                code);
  }

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, Close> waiting_;
};

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
