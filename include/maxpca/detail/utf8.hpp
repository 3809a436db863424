#pragma once

#include <cstddef>
#include <string_view>

namespace maxpca::detail {

/// The length of the UTF-8 character that starts `text`, or 0 if it is not a valid one.
inline std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  // The second byte rules out overlong forms, surrogates and values above U+10FFFF.
  const unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const unsigned most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < least || byte(1) > most) return 0;
  for (std::size_t i = 2; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  return length;
}

/// Whether a UTF-8 character steers a terminal: C0, DEL, C1, or an override of text direction.
inline bool is_control(std::string_view character) {
  const auto last = static_cast<unsigned char>(character.back());
  if (character.size() == 1) return last < 0x20 || last == 0x7F;
  if (character[0] == '\xC2') return last < 0xA0;
  if (character.substr(0, 2) == "\xE2\x80") return last >= 0xA8 && last <= 0xAE;
  return character.substr(0, 2) == "\xE2\x81" && last >= 0xA6 && last <= 0xA9;
}

}  // namespace maxpca::detail
