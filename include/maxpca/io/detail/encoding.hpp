#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/encoding.hpp>
#include <maxpca/io/error.hpp>

namespace maxpca::io::detail {

inline void append_utf8(std::string& text, char32_t code) {
  constexpr char32_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(leads[tail] | (code >> (6 * tail)));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

/// The length of the longest start of `bytes` that is valid UTF-8.
inline std::size_t valid_utf8_bytes(std::string_view bytes) {
  std::size_t at = 0;
  while (at < bytes.size()) {
    std::uint64_t eight = 0x80;
    if (bytes.size() - at >= 8) std::memcpy(&eight, bytes.data() + at, 8);
    const bool ascii = (eight & 0x8080808080808080U) == 0;
    const std::size_t length = ascii ? 8 : utf8_length(bytes.substr(at));
    if (length == 0) break;
    at += length;
  }
  return at;
}

/// With `keep_utf8`, only the bytes that are not valid UTF-8 are taken for Windows-1252.
inline std::string from_windows1252(std::string_view bytes, bool keep_utf8) {
  constexpr char16_t from_0x80[] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                    0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                    0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                    0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
  std::string text;
  text.reserve(bytes.size() + bytes.size() / 8);
  while (!bytes.empty()) {
    text += take_while(bytes, is_ascii);
    if (bytes.empty()) break;
    const std::size_t length = keep_utf8 ? utf8_length(bytes) : 0;
    const char32_t byte = static_cast<unsigned char>(bytes[0]);
    if (length > 0) {
      text += bytes.substr(0, length);
    } else {
      append_utf8(text, byte < 0xA0 ? char32_t{from_0x80[byte - 0x80]} : byte);
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

inline std::string from_utf16(std::string_view bytes, bool big_endian) {
  if (bytes.size() % 2 != 0) throw Error("the UTF-16 text ends within a character: it is cut off");
  const auto unit = [&](std::size_t at) -> char32_t {
    const char32_t first = static_cast<unsigned char>(bytes[at]);
    const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if ((code & 0xFC00) == 0xD800 && at + 2 < bytes.size() && (unit(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10) + (unit(at) & 0x3FF);
    } else if ((code & 0xF800) == 0xD800) {
      code = 0xFFFD;
    }
    append_utf8(text, code);
  }
  return text;
}

/// UTF-16 shows in its byte-order mark, or in the zero half of most characters.
inline std::optional<Encoding> find_utf16(std::string_view bytes) {
  if (starts_with(bytes, "\xFF\xFE")) return Encoding::utf16le;
  if (starts_with(bytes, "\xFE\xFF")) return Encoding::utf16be;
  const std::size_t size = std::min<std::size_t>(bytes.size(), 1024);
  std::size_t zeros[2] = {0, 0};
  for (std::size_t at = 0; at < size; ++at) zeros[at % 2] += bytes[at] == '\0' ? 1U : 0U;
  if (zeros[1] > size / 4 && zeros[0] <= size / 32) return Encoding::utf16le;
  if (zeros[0] > size / 4 && zeros[1] <= size / 32) return Encoding::utf16be;
  return std::nullopt;
}

inline void refuse_known_formats(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  constexpr std::pair<std::string_view, const char*> formats[] = {
      {"PK\x03\x04", "a zip archive or a workbook (xlsx, ods): unpack it, or save it as CSV"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook (xls): save it as CSV"},
      {"\x1F\x8B", "compressed with gzip: unpack it"},
      {"BZh91AY", "compressed with bzip2: unpack it"},
      {"\xFD\x37zXZ", "compressed with xz: unpack it"},
      {"\x28\xB5\x2F\xFD", "compressed with zstd: unpack it"},
      {"\x89HDF", "HDF5 or NetCDF, and no table"},
      {"CDF\x01", "NetCDF, and no table"},
      {"CDF\x02", "NetCDF, and no table"},
      {"PAR1\x15", "Parquet: export it as CSV"},
      {"\x93NUMPY", "a NumPy array: export it as CSV"},
      {"%PDF-", "a PDF document"},
      {"\xFF\xFE\0\0"sv, "UTF-32: save it as UTF-8"},
      {"\0\0\xFE\xFF"sv, "UTF-32: save it as UTF-8"}};
  for (const auto& [mark, what] : formats) {
    if (starts_with(bytes, mark)) throw Error(std::string("the file is binary; it is ") + what);
  }
}

/// Text may hold a stray control character; random bytes hold one in ten.
inline void refuse_binary(std::string_view text) {
  const std::string_view start = text.substr(0, 4096);
  const auto controls =
      static_cast<std::size_t>(std::count_if(start.begin(), start.end(), [](char c) {
        return is_ascii(c) && c < ' ' && !is_space(c) && !is_line_end(c) && c != '\x1B';
      }));
  if (controls > 4 + start.size() / 32) throw Error("the file is binary, not text");
}

inline bool is_mostly_utf8(std::string_view bytes) {
  std::ptrdiff_t lead = 0;
  for (take_while(bytes, is_ascii); !bytes.empty(); take_while(bytes, is_ascii)) {
    const std::size_t length = utf8_length(bytes);
    lead += length > 0 ? 1 : -1;
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return lead >= 0;
}

/// `bytes` as valid UTF-8 without a byte-order mark: a view of `bytes` where they are that
/// already, and else of `storage`.
inline std::string_view as_utf8(std::string_view bytes, std::optional<Encoding> given,
                                std::string& storage, Remarks& remarks) {
  refuse_known_formats(bytes);
  const std::optional<Encoding> encoding = given ? given : find_utf16(bytes);
  std::string_view text = bytes;
  if (encoding == Encoding::utf16le || encoding == Encoding::utf16be) {
    text = storage = from_utf16(bytes, encoding == Encoding::utf16be);
    take(text, {"\xEF\xBB\xBF"});
    if (!given) remarks.note("read the text as UTF-16");
  } else {
    take(text, {"\xEF\xBB\xBF"});
  }
  refuse_binary(text);
  if (encoding == Encoding::windows1252) return storage = from_windows1252(text, false);

  const std::string_view valid = text.substr(0, valid_utf8_bytes(text));
  if (valid.size() == text.size()) return text;
  const auto ends = [&](char c) { return std::count(valid.begin(), valid.end(), c); };
  const std::string fault =
      at_line(1 + static_cast<std::size_t>(std::max(ends('\n'), ends('\r')))) + " is not UTF-8";
  if (given) throw Error(fault + "; check " + mention(Option::encoding));
  const bool mixed = is_mostly_utf8(text);
  remarks.note(fault + ": read " + (mixed ? "its stray bytes" : "the text") + " as Windows-1252");
  return storage = from_windows1252(text, mixed);
}

/// `bytes` as valid UTF-8 without a byte-order mark. Throws for a binary file.
inline std::string decode(std::string bytes, std::optional<Encoding> encoding = {}) {
  std::string storage;
  Remarks ignored;
  const std::string_view text = as_utf8(bytes, encoding, storage, ignored);
  if (text.data() == bytes.data()) return bytes;
  return std::string(text);
}

}  // namespace maxpca::io::detail
