#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#ifdef MAXPCA_WITH_ZLIB
#include <zlib.h>
#endif

#include <maxpca/io/detail/bytes.hpp>

namespace maxpca::io::detail {

inline bool is_gzip(std::string_view bytes) { return starts_with(bytes, "\x1F\x8B"); }

#ifdef MAXPCA_WITH_ZLIB

/// Hands each block of the unpacked bytes to `take`. Packed files that were joined are one file.
/// Returns the number of other bytes that follow them, but for zeros that pad the file.
template <typename Take>
std::size_t inflate_blocks(std::string_view packed, Take take) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> end(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(packed.size());
  std::vector<char> block(std::size_t{1} << 18);
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = static_cast<uInt>(block.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) throw Error("the gzip file is cut off");
    if (status != Z_OK && status != Z_STREAM_END) throw Error("the gzip file is damaged");
    take(std::string_view(block.data(), block.size() - stream.avail_out));
    if (status == Z_OK) continue;
    const std::string_view rest = packed.substr(packed.size() - stream.avail_in);
    if (!is_gzip(rest)) return rest.find_first_not_of('\0') == npos ? 0 : rest.size();
    inflateReset(&stream);
  }
}

/// A first pass only counts, so that a file which unpacks beyond the limit takes no memory.
inline std::string gunzip(std::string_view packed, Remarks& remarks) {
  std::size_t size = 0;
  const std::size_t left = inflate_blocks(packed, [&](std::string_view block) {
    check_size(size += block.size(), "what the file unpacks to");
  });
  if (left > 0)
    remarks.warn("ignored " + counted(left, "byte") + " after the end of the gzip stream");
  std::string bytes;
  bytes.reserve(size);
  inflate_blocks(packed, [&](std::string_view block) { bytes += block; });
  return bytes;
}

#else

inline std::string gunzip(std::string_view /*packed*/, Remarks& /*remarks*/) {
  throw Error(
      "the file is compressed with gzip, but this build lacks zlib: unpack it, or build with "
      "zlib and MAXPCA_WITH_ZLIB");
}

#endif

/// The bytes of a file, unpacked if they are gzip's.
inline std::string unpacked(std::string bytes, Remarks& remarks) {
  if (is_gzip(bytes)) return gunzip(bytes, remarks);
  return bytes;
}

inline std::string unpacked(std::string bytes) {
  Remarks ignored;
  return unpacked(std::move(bytes), ignored);
}

}  // namespace maxpca::io::detail
