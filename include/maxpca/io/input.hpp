#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <filesystem>
#include <istream>
#include <string>
#include <utility>

#include <maxpca/io/detail/bytes.hpp>
#include <maxpca/io/detail/encoding.hpp>
#include <maxpca/io/detail/gzip.hpp>

namespace maxpca::io {

namespace detail {

/// Returns read(), and puts `place` before the message of its Error.
template <typename Read>
auto naming(const std::string& place, Read read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Error(place + ": " + error.message(), error.code());
  }
}

/// The same for a small table that goes with the data, such as that of the stations. The options
/// for reading do not apply to it, so an error loses its advice on them, and keeps its cause.
template <typename Read>
auto naming_side_table(const std::string& place, Read read) {
  try {
    return read();
  } catch (const Error& error) {
    std::string cause = error.message().text([](const Mention&) { return std::string(1, '\0'); });
    if (cause.rfind(std::string("\0: ", 3), 0) == 0) cause.erase(0, 3);
    if (const std::size_t advice = cause.find('\0'); advice != std::string::npos) {
      std::size_t end = 0;
      for (const char* stop : {"; ", ". If "}) {
        if (const std::size_t found = cause.rfind(stop, advice); found != std::string::npos)
          end = std::max(end, found);
      }
      cause = end > 0 ? cause.substr(0, end) : error.message().text();
    }
    throw Error(place + ": " + cause, error.code());
  }
}

}  // namespace detail

/// A file or a folder to read, or a stream with a name for messages. A stream should be in binary
/// mode, and must outlive this.
class Input {
 public:
  /// Names a file or a folder, which is not opened until it is read.
  Input(std::filesystem::path path) : path_(std::move(path)) {
    const auto utf8 = path_.u8string();
    name_.assign(utf8.begin(), utf8.end());
  }
  /// Names a file or a folder, so that a string can be passed as an Input.
  Input(const std::string& path) : Input(std::filesystem::path(path)) {}
  /// Names a file or a folder, so that a literal can be passed as an Input.
  Input(const char* path) : Input(std::filesystem::path(path)) {}
  /// Refers to an open stream, which messages call `name`.
  Input(std::istream& stream, std::string name) : stream_(&stream), name_(std::move(name)) {}

  /// What messages call it: the path in UTF-8, or the stream's name.
  const std::string& name() const { return name_; }

  /// The file or folder; empty for a stream.
  const std::filesystem::path& path() const { return path_; }

  /// All of the file, or the rest of the stream; unpacked, if it is compressed with gzip.
  std::string bytes() const {
    detail::Remarks ignored;
    return bytes_of(*this, ignored);
  }

 private:
  friend std::string bytes_of(const Input& input, detail::Remarks& remarks) {
    std::string stored = input.stream_ != nullptr ? detail::read_bytes(*input.stream_)
                                                  : detail::read_bytes(input.path_);
    return detail::naming(input.name_,
                          [&] { return detail::unpacked(std::move(stored), remarks); });
  }

  std::filesystem::path path_;
  std::istream* stream_ = nullptr;
  std::string name_;
};

/// A text in any of the encodings that a table may have, as UTF-8.
inline std::string read_text(const Input& input) {
  std::string bytes = input.bytes();
  return detail::naming(input.name(), [&] { return detail::decode(std::move(bytes)); });
}

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
