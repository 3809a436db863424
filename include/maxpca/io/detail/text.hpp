#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/note.hpp>
#include <maxpca/text.hpp>

// Small tools for UTF-8 text. None depends on the locale.
namespace maxpca::io::detail {

using maxpca::detail::is_control;
using maxpca::detail::utf8_length;
using text::counted;
using text::printable;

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
  // Most calls fail at the first character, which spares them a call of memcmp.
  return start.empty() ||
         (!text.empty() && text[0] == start[0] && text.substr(0, start.size()) == start);
}
inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}
inline bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::any_of(choices.begin(), choices.end(), [&](std::string_view choice) {
    return text.size() == choice.size() && starts_with(text, choice);
  });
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

/// A user's text as a message shows it.
inline std::string in_quotes(std::string_view text) { return '"' + printable(text, 60) + '"'; }

inline std::string at_line(std::size_t line) { return "line " + std::to_string(line); }

/// "a, b, c", or the first few and how many more.
inline std::string listed(const std::vector<std::string>& items) { return text::listed(items, 6); }

/// What the reader tells the user besides the table.
struct Remarks {
  std::vector<Note> notes;

  void note(Message message) { notes.push_back({NoteKind::reading, std::move(message)}); }
  void warn(Message message) { notes.push_back({NoteKind::doubtful_reading, std::move(message)}); }
};

}  // namespace maxpca::io::detail
