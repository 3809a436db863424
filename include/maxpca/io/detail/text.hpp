#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

// Small tools for UTF-8 text. None depends on the locale.
#include <maxpca/detail/listed.hpp>

namespace maxpca::io::detail {

inline constexpr std::size_t npos = std::string_view::npos;

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
inline bool is_space(char c) { return c == ' ' || c == '\t'; }
inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }

inline bool all_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}
inline bool has_digit(std::string_view text) {
  return std::any_of(text.begin(), text.end(), is_digit);
}
inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}
inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}
inline bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

/// Removes the first of `starts` that `text` starts with, and tells whether there was one.
inline bool take(std::string_view& text, std::initializer_list<std::string_view> starts) {
  for (const std::string_view start : starts) {
    if (!starts_with(text, start)) continue;
    text.remove_prefix(start.size());
    return true;
  }
  return false;
}

/// Removes the characters at the start of `text` that pass `test`, and returns them.
template <class Test>
std::string_view take_while(std::string_view& text, Test test) {
  std::size_t size = 0;
  while (size < text.size() && test(text[size])) ++size;
  const std::string_view taken(text.data(), size);
  text.remove_prefix(size);
  return taken;
}

/// A quick test that most cells pass; others may still have nothing to trim.
inline bool is_trimmed(std::string_view text) {
  const auto is_ink = [](char c) { return c > ' ' && is_ascii(c); };
  return text.empty() || (is_ink(text.front()) && is_ink(text.back()));
}

/// Without the white space around it: no-break, thin and zero-width spaces too.
inline std::string_view trim(std::string_view text) {
  static constexpr std::string_view spaces[] = {" ",
                                                "\t",
                                                "\n",
                                                "\r",
                                                "\xC2\xA0",
                                                "\xE2\x80\xAF",
                                                "\xE2\x80\x89",
                                                "\xE2\x80\x8B",
                                                "\xE3\x80\x80",
                                                "\xEF\xBB\xBF"};

  while (!is_trimmed(text)) {
    const std::size_t size = text.size();
    for (const std::string_view space : spaces) {
      if (starts_with(text, space)) text.remove_prefix(space.size());
      if (ends_with(text, space)) text.remove_suffix(space.size());
    }
    if (text.size() == size) break;
  }
  return text;
}

inline std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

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
  if (starts_with(character, "\xC2")) return last < 0xA0;
  if (starts_with(character, "\xE2\x80")) return last >= 0xA8 && last <= 0xAE;
  return starts_with(character, "\xE2\x81") && last >= 0xA6 && last <= 0xA9;
}

/// Valid UTF-8 that is safe on a terminal, cut with "..." after about `most` bytes. Line breaks and
/// tabs become spaces; other controls and invalid bytes become U+FFFD.
inline std::string printable(std::string_view text, std::size_t most = npos) {
  std::string result;
  while (!text.empty() && result.size() < most) {
    const std::size_t length = starts_with(text, "\r\n") ? 2 : utf8_length(text);
    if (is_space(text[0]) || is_line_end(text[0])) {
      result += ' ';
    } else if (length == 0 || is_control(text.substr(0, length))) {
      result += "\xEF\xBF\xBD";
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text.empty() ? result : result + "...";
}

/// A user's text as a message shows it.
inline std::string in_quotes(std::string_view text) { return '"' + printable(text, 60) + '"'; }

inline std::string at_line(std::size_t line) { return "line " + std::to_string(line); }

/// "1 line", "2 lines".
inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

/// "a, b, c", or the first few and how many more.
inline std::string listed(const std::vector<std::string>& items) {
  return maxpca::detail::listed(items, 6);
}

/// What the reader tells the user besides the table.
struct Remarks {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

}  // namespace maxpca::io::detail
