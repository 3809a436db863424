#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/limits.hpp>
#include <maxpca/io/tables/detail/cells/formulas.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>
#include <maxpca/io/tables/table_options.hpp>

// Splits text into records and fields, as views.
namespace maxpca::io::detail {

struct Field {
  std::string_view text;  ///< Trimmed, and without its outer quotes.
  bool quoted = false;
};

/// The text that a field stands for.
inline std::string unescaped(const Field& field) {
  const std::string_view text = without_formula_guard(field.text);
  if (!field.quoted) return std::string(text);
  std::string result;
  for (std::size_t at = 0; at < text.size(); at += text[at] == '"' ? 2U : 1U) result += text[at];
  return result;
}

/// A line, or several where a quoted field holds a line break.
struct Record {
  std::vector<Field> fields;  ///< None for a comment.
  std::string_view text;
  std::size_t line = 0;

  bool is_comment() const { return fields.empty(); }

  /// The number of fields without the empty ones at the end.
  std::size_t used() const {
    std::size_t count = fields.size();
    while (count > 0 && fields[count - 1].text.empty()) --count;
    return count;
  }
};

/// The text that is still to be read, and the number of its first line.
struct Cursor {
  std::string_view text;
  std::size_t line = 1;

  std::string_view take_line() {
    const std::string_view taken = take_while(text, [](char c) { return !is_line_end(c); });
    if (take(text, {"\r\n", "\n", "\r"})) ++line;
    return taken;
  }
};

/// Removes the last line of `text`, with the line end before it, and returns it.
inline std::string_view take_last_line(std::string_view& text) {
  std::size_t start = text.size();
  while (start > 0 && !is_line_end(text[start - 1])) --start;
  const std::string_view line = text.substr(start);
  text = text.substr(0, start);
  if (!text.empty()) text.remove_suffix(ends_with(text, "\r\n") ? 2 : 1);
  return line;
}

inline std::size_t count_line_ends(std::string_view text) {
  std::size_t count = 0;
  for (auto at = text.find('\n'); at != npos; at = text.find('\n', at + 1)) ++count;
  for (auto at = text.find('\r'); at != npos; at = text.find('\r', at + 1)) {
    if (text.substr(at + 1, 1) != "\n") ++count;
  }
  return count;
}

inline char character_of(Separator separator) {
  constexpr char characters[] = {',', ';', '\t', ' ', '|'};
  return characters[static_cast<int>(separator)];
}

class Splitter {
 public:
  explicit Splitter(Separator separator)
      : separator_(character_of(separator)), spaces_(separator == Separator::spaces) {
    for (const char c : {separator_, '\n', '\r', spaces_ ? '\t' : '\n'}) {
      ends_field_[static_cast<unsigned char>(c)] = true;
    }
  }

  /// Reads the next record, or only its first `most` fields. False at the end of the text.
  bool next(Cursor& cursor, Record& record, std::size_t most = npos) const {
    if (cursor.text.empty()) return false;
    record.fields.clear();
    record.line = cursor.line;
    const char* start = cursor.text.data();
    if (!starts_comment(cursor.text)) take_fields(cursor, record, most);
    if (record.fields.size() == most) return true;
    const std::string_view rest = cursor.take_line();
    record.text = {start, static_cast<std::size_t>(rest.data() - start) + rest.size()};
    if (record.text.size() > max_line_bytes) {
      throw Error(at_line(record.line) + " is longer than the limit of " +
                  std::to_string(max_line_bytes >> 20) + " MiB");
    }
    return true;
  }

  /// The record that starts `text`.
  Record split(std::string_view text, std::size_t line = 1) const {
    Cursor cursor{text, line};
    Record record;
    if (!next(cursor, record)) record.fields.emplace_back();
    return record;
  }

  /// The record that starts `part`, a view into `whole`. Its line is counted only for an error.
  Record split_within(const Cursor& whole, std::string_view part) const {
    try {
      return split(part);
    } catch (const Error&) {
      const auto offset = static_cast<std::size_t>(part.data() - whole.text.data());
      return split(part, whole.line + count_line_ends(whole.text.substr(0, offset)));
    }
  }

 private:
  bool ends_field(char c) const { return ends_field_[static_cast<unsigned char>(c)]; }

  void skip_padding(std::string_view& text) const {
    while (!text.empty() && is_space(text[0]) && (spaces_ || text[0] != separator_)) {
      text.remove_prefix(1);
    }
  }

  /// A row may start with #N/A or #DIV/0!, and is no comment for that.
  bool starts_comment(std::string_view text) const {
    skip_padding(text);
    if (text.empty() || text[0] != '#') return false;
    const std::string_view first = trim(take_while(text, [&](char c) { return !ends_field(c); }));
    if (first.find_first_not_of('#') != npos) {
      return !is_gap_word(first) && !is_spreadsheet_error(first);
    }
    return spaces_ || !is_spreadsheet_error(first) || text.empty() || text[0] != separator_;
  }

  void take_fields(Cursor& cursor, Record& record, std::size_t most) const {
    std::string_view text = cursor.text;
    skip_padding(text);
    while (true) {
      Field& field = record.fields.emplace_back();
      if (text.empty() || text[0] != '"' || !take_quoted(text, field, cursor.line)) {
        const std::string_view cell = take_while(text, [&](char c) { return !ends_field(c); });
        field.text = is_trimmed(cell) ? cell : trim(cell);
      }
      if (record.fields.size() > max_columns) {
        throw Error(at_line(record.line) + " has more than the limit of " +
                    counted(max_columns, "column"));
      }
      if (text.empty() || is_line_end(text[0]) || record.fields.size() == most) break;
      text.remove_prefix(1);
      skip_padding(text);
      if (spaces_ && (text.empty() || is_line_end(text[0]))) break;
    }
    cursor.text = text;
  }

  /// False if no quote closes the field at its end: the opening quote is then a plain character.
  bool take_quoted(std::string_view& text, Field& field, std::size_t& line) const {
    std::size_t close = text.find('"', 1);
    while (close != npos && text.substr(close + 1, 1) == "\"") close = text.find('"', close + 2);
    if (close == npos) return false;
    std::string_view rest = text.substr(close + 1);
    if (!spaces_) skip_padding(rest);
    if (!rest.empty() && !ends_field(rest[0])) return false;

    const std::string_view inner = text.substr(1, close - 1);
    if (std::any_of(inner.begin(), inner.end(), is_line_end)) line += count_line_ends(inner);
    field = {trim(inner), true};
    text = rest;
    return true;
  }

  char separator_;
  bool spaces_;
  bool ends_field_[256] = {};
};

}  // namespace maxpca::io::detail
