#pragma once

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <istream>
#include <string>
#include <system_error>

#include <maxpca/detail/huge_pages.hpp>
#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/limits.hpp>

namespace maxpca::io::detail {

/// A path as a message shows it.
inline std::string shown_path(const std::filesystem::path& path) {
  const auto utf8 = path.u8string();
  return '"' + printable(std::string(utf8.begin(), utf8.end())) + '"';
}

/// The reason for the last failure of the C library.
inline std::error_code last_error() { return {errno != 0 ? errno : EIO, std::generic_category()}; }

inline void check_size(std::uintmax_t bytes, const std::string& source) {
  if (bytes <= max_file_bytes) return;
  throw Error(source + " is larger than the limit of " + std::to_string(max_file_bytes >> 30) +
              " GiB");
}

/// The rest of a stream. With the right `expected` size, nothing is copied.
inline std::string read_bytes(std::istream& stream, const std::string& source = "the input",
                              std::size_t expected = 0) {
  if (!stream) throw Error("cannot read " + source);
  std::string bytes;
  bytes.reserve(expected);
  maxpca::detail::prefer_huge_pages(bytes.data(), expected);
  try {
    // The buffer is read directly, as the stream may be set to throw at the end of the file.
    std::streambuf& buffer = *stream.rdbuf();
    std::size_t block = expected;
    while (buffer.sgetc() != std::istream::traits_type::eof()) {
      const std::size_t size = bytes.size();
      check_size(std::uintmax_t{size} + 1, source);
      block = std::min(block > 0 ? block : std::size_t{1} << 16, max_file_bytes - size);
      bytes.resize(size + block);
      const auto got = buffer.sgetn(bytes.data() + size, static_cast<std::streamsize>(block));
      bytes.resize(size + static_cast<std::size_t>(got));
      block = 0;
    }
  } catch (const std::ios_base::failure& failure) {
    throw Error("cannot read " + source + ": " + printable(failure.code().message()),
                failure.code());
  }
  return bytes;
}

/// The whole of a file, which may be a pipe.
inline std::string read_bytes(const std::filesystem::path& path) {
  const std::string source = shown_path(path);
  std::error_code no_size;
  if (std::filesystem::is_directory(path, no_size)) {
    throw Error("cannot read " + source + ": it is a folder, not a file",
                std::make_error_code(std::errc::is_a_directory));
  }
  std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (no_size) size = 0;
  check_size(size, source);

  errno = 0;
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    const std::error_code reason = last_error();
    throw Error("cannot read " + source + ": " + printable(reason.message()), reason);
  }
  return read_bytes(file, source, static_cast<std::size_t>(size));
}

}  // namespace maxpca::io::detail
