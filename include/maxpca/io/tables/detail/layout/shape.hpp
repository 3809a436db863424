#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>
#include <maxpca/io/tables/table_options.hpp>

// What a typical row looks like, judged by lines from all over the file.
namespace maxpca::io::detail {

enum class Role { unknown, numbers, dates, text };

struct Shape {
  Separator separator = Separator::comma;
  std::size_t width = 0;     ///< The fields of a typical row; 0 if no line holds a value.
  std::size_t used = 0;      ///< The same without the columns at the end that were always empty.
  std::vector<Role> roles;   ///< What each column mostly holds.
  bool bare_values = false;  ///< Whether values come without quotes.
  std::size_t rows = 0;      ///< The sampled lines of this width.
  double score = 0;          ///< The sum over them of the share of cells that are values.

  bool fits(const Record& record) const {
    return record.fields.size() >= used && record.used() <= width;
  }
};

/// Evenly spaced lines, from the first to the last; all of a short text.
inline std::vector<std::string_view> sample_lines(std::string_view text) {
  constexpr std::size_t samples = 32;
  // A spreadsheet may end with far more empty rows than it has rows of data.
  const std::size_t last = text.find_last_not_of(",; \t\r\n");
  text = text.substr(0, text.find_first_of("\r\n", last));
  std::vector<std::string_view> lines;
  Cursor cursor{text};
  int lingering = 0;
  while (!cursor.text.empty()) {
    const std::string_view line = cursor.take_line();
    if (trim(line).empty() || starts_with(line, "# ") || line == "#") continue;
    lines.push_back(line);
    // An odd quote may end a cell of several lines; whole rows follow it.
    if (lingering == 0 && std::count(line.begin(), line.end(), '"') % 2 != 0) lingering = 8;
    if (lingering > 0 && --lingering > 0) continue;
    const std::size_t stride = text.size() < 2048 ? 0 : text.size() / samples;
    std::size_t jump = std::min(stride, cursor.text.size() - (cursor.text.empty() ? 0 : 1));
    while (jump > 0 && !is_line_end(cursor.text[jump - 1])) --jump;
    cursor.text.remove_prefix(jump);
  }
  return lines;
}

/// The votes of the sampled lines that have one width.
class ShapeVotes {
 public:
  void add(const Record& record, const CellReader& read) {
    kinds_.clear();
    std::size_t values = 0;
    std::size_t words = 0;
    std::size_t bare = 0;
    for (const Field& field : record.fields) {
      const CellKind kind = kinds_.emplace_back(read(field.text).kind);
      if (field.text.empty()) continue;
      const bool is_value = kind != CellKind::word;
      ++(is_value ? values : words);
      if (is_value && kind != CellKind::date && !field.quoted) ++bare;
    }
    is_named_ = is_named_ || (values == 0 && words > 1);
    if (values == 0) return;
    votes_.resize(kinds_.size());
    for (std::size_t j = 0; j < kinds_.size(); ++j) {
      if (kinds_[j] == CellKind::gap) continue;
      ++(kinds_[j] == CellKind::word   ? votes_[j].words
         : kinds_[j] == CellKind::date ? votes_[j].dates
                                       : votes_[j].numbers);
    }
    const double share = static_cast<double>(values) / static_cast<double>(values + words);
    weight_ += share * static_cast<double>(values);
    shape_.score += share;
    shape_.used = std::max(shape_.used, record.used());
    shape_.bare_values = shape_.bare_values || bare > 0;
    ++shape_.rows;
  }

  /// Rows of values outweigh as many lines of a preamble. But between as many rows with and
  /// without one more cell, a line of names decides.
  bool outweighs(const ShapeVotes& narrower) const {
    const bool is_close =
        shape_.rows == narrower.shape_.rows && votes_.size() == narrower.votes_.size() + 1;
    return is_close && is_named_ != narrower.is_named_ ? is_named_ : weight_ >= narrower.weight_;
  }

  Shape shape(Separator separator) const {
    Shape shape = shape_;
    shape.separator = separator;
    shape.width = votes_.size();
    for (const auto& [numbers, dates, words] : votes_) {
      const std::size_t most = std::max({numbers, dates, words});
      shape.roles.push_back(most == 0         ? Role::unknown
                            : most == dates   ? Role::dates
                            : most == numbers ? Role::numbers
                                              : Role::text);
    }
    return shape;
  }

 private:
  struct Votes {
    std::size_t numbers = 0, dates = 0, words = 0;
  };
  std::vector<CellKind> kinds_;
  std::vector<Votes> votes_;
  Shape shape_;
  double weight_ = 0;
  bool is_named_ = false;  // Whether a line of this width holds only words.
};

/// The shape that the lines have if `separator` splits them.
inline Shape shape_with(Separator separator, const Cursor& start,
                        const std::vector<std::string_view>& lines, const CellReader& read) {
  const Splitter splitter(separator);
  std::map<std::size_t, ShapeVotes> by_width;
  const char* unread = start.text.data();
  for (const std::string_view line : lines) {
    // A record runs on beyond its first line where a quoted cell holds a line break.
    if (line.data() < unread) continue;
    const auto offset = static_cast<std::size_t>(line.data() - start.text.data());
    const Record record = splitter.split_within(start, start.text.substr(offset));
    unread = record.text.data() + record.text.size();
    by_width[record.fields.size()].add(record, read);
  }
  const ShapeVotes none;
  const ShapeVotes* best = &none;
  for (const auto& [width, votes] : by_width) {
    if (votes.outweighs(*best)) best = &votes;
  }
  return best->shape(separator);
}

/// The separator is the one that cuts the most lines alike, and into values rather than words.
inline Shape find_shape(const Cursor& start, std::optional<Separator> given,
                        const CellReader& read) {
  const std::vector<std::string_view> lines = sample_lines(start.text);
  if (given) return shape_with(*given, start, lines, read);

  Shape best;
  // A tie goes to the character that is least likely to stand within a cell.
  for (const Separator separator : {Separator::tab, Separator::semicolon, Separator::pipe,
                                    Separator::comma, Separator::spaces}) {
    const bool spaces = separator == Separator::spaces;
    if (std::none_of(lines.begin(), lines.end(), [&](std::string_view line) {
          return line.find(character_of(separator)) != npos || (spaces && line.find('\t') != npos);
        })) {
      continue;
    }
    Shape shape = shape_with(separator, start, lines, read);
    // Spaces also cut at tabs, and would gain from cutting a label such as "gauge 12" in two. They
    // win only if that leaves nothing but values.
    const bool has_words = shape.score < static_cast<double>(shape.rows);
    if (spaces && best.separator == Separator::tab && best.rows >= shape.rows && has_words)
      continue;
    if (shape.width > 1 && shape.score > best.score) best = std::move(shape);
  }
  if (2 * best.rows > lines.size()) return best;
  Shape single = shape_with(Separator::comma, start, lines, read);
  return best.width == 0 || (single.width == 1 && single.rows > 2 * best.rows) ? single : best;
}

/// How the fields of a record compare with those of a typical row.
struct FieldTally {
  std::size_t numbers = 0;    ///< In columns of numbers, as are the next three.
  std::size_t fractions = 0;  ///< The numbers that are more than digits.
  std::size_t words = 0;
  std::size_t gaps = 0;      ///< Those that are spelt out.
  std::size_t dates = 0;     ///< In columns of dates.
  std::size_t no_dates = 0;  ///< Words in columns of dates.

  FieldTally(const std::vector<Field>& fields, const Shape& shape, const CellReader& read) {
    for (std::size_t j = 0; j < fields.size(); ++j) {
      const Role role = j < shape.width ? shape.roles[j] : Role::unknown;
      const std::string_view text = fields[j].text;
      if (text.empty() || role == Role::text) continue;
      const CellKind kind = read(text).kind;
      if (role == Role::dates) {
        if (kind != CellKind::gap) ++(kind == CellKind::date ? dates : no_dates);
      } else if (kind == CellKind::number || kind == CellKind::broken) {
        ++numbers;
        if (!all_digits(text)) ++fractions;
      } else {
        ++(kind == CellKind::gap ? gaps : words);
      }
    }
  }

  /// Whether the record holds values, and each where it belongs.
  bool is_clean() const { return words + no_dates == 0 && numbers + dates > 0; }
};

}  // namespace maxpca::io::detail
