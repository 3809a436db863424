#pragma once

#include <filesystem>
#include <istream>
#include <string>
#include <utility>

#include <maxpca/io/detail/bytes.hpp>
#include <maxpca/io/detail/encoding.hpp>

namespace maxpca::io {

/// A file to read, or a stream with a name for messages. A stream should be in binary mode, and
/// must outlive this.
class Input {
 public:
  Input(std::filesystem::path path) : path_(std::move(path)) {
    const auto utf8 = path_.u8string();
    name_.assign(utf8.begin(), utf8.end());
  }
  Input(const std::string& path) : Input(std::filesystem::path(path)) {}
  Input(const char* path) : Input(std::filesystem::path(path)) {}
  Input(std::istream& stream, std::string name = "the input")
      : stream_(&stream), name_(std::move(name)) {}

  const std::string& name() const { return name_; }

  /// All of the file, or the rest of the stream.
  std::string bytes() const {
    return stream_ != nullptr ? detail::read_bytes(*stream_) : detail::read_bytes(path_);
  }

 private:
  std::filesystem::path path_;
  std::istream* stream_ = nullptr;
  std::string name_;
};

namespace detail {

/// Returns read(), and puts `place` before the message of its Error.
template <typename Read>
auto naming(const std::string& place, Read read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Error(place + ": " + error.message());
  }
}

}  // namespace detail

/// A text in any of the encodings that a table may have, as UTF-8.
inline std::string read_text(const Input& input) {
  std::string bytes = input.bytes();
  return detail::naming(input.name(), [&] { return detail::decode(std::move(bytes)); });
}

}  // namespace maxpca::io
