#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/layout/footer.hpp>
#include <maxpca/io/tables/detail/layout/header.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>
#include <maxpca/io/tables/detail/layout/shape.hpp>
#include <maxpca/io/tables/table_options.hpp>

namespace maxpca::io::detail {

/// Where the table is in a text, and how its rows are split.
struct Layout {
  Separator separator = Separator::comma;
  bool has_header = false;
  std::vector<std::string> names;          ///< One for each column, empty where it has none.
  std::vector<std::string> groups;         ///< What a second row of names calls each; or empty.
  std::size_t least_width = 0;             ///< The cells that a row must have.
  bool trailing = false;                   ///< Whether rows usually end with a separator.
  std::vector<std::string_view> headings;  ///< The lines of the header.
  Cursor body;

  /// The cells of a row. A separator at its end is no empty cell where all rows have one.
  std::size_t cells_in(const Record& record) const {
    return record.fields.size() - (trailing && record.fields.back().text.empty() ? 1 : 0);
  }

  /// No fewer than the rows of the body, and few enough to keep memory linear in its size.
  std::size_t most_rows() const {
    return std::min(count_line_ends(body.text), body.text.size() / least_width) + 1;
  }
};

/// Takes a spreadsheet's first line `sep=;`, if it is there.
inline std::optional<Separator> take_separator_line(Cursor& cursor) {
  Cursor below = cursor;
  std::string_view line = below.take_line();
  const bool quoted = take(line, {"\""});
  if (!take(line, {"sep=", "SEP="}) || line.empty()) return std::nullopt;
  if (line.find_first_not_of(",; \t", quoted ? 2 : 1) != npos) return std::nullopt;
  for (const Separator separator : {Separator::comma, Separator::semicolon, Separator::tab,
                                    Separator::spaces, Separator::pipe}) {
    if (line[0] != character_of(separator)) continue;
    cursor = below;
    return separator;
  }
  return std::nullopt;
}

inline void refuse_other_text(std::string_view text) {
  text = trim(text);
  if (text.empty()) throw Error("the file is empty");
  const std::string start = lower(text.substr(0, 16));
  std::string_view markup = start;
  if (take(markup, {"<?xml", "<!doctype", "<html", "<table"})) {
    throw Error("the file is HTML or XML, not a table: export it as CSV");
  }
  if ((take(text, {"{"}) && starts_with(trim(text), "\"")) ||
      (take(text, {"["}) && (starts_with(trim(text), "{") || starts_with(trim(text), "[")))) {
    throw Error("the file is JSON, not a table");
  }
}

/// Leaves out the lines that `skip` and `skip_footer` name.
inline void skip_given_lines(Cursor& cursor, const TableOptions& options) {
  while (cursor.line <= options.skip.value_or(0) && !cursor.text.empty()) cursor.take_line();
  if (options.skip_footer) {
    cursor.text = cursor.text.substr(0, cursor.text.find_last_not_of(" \t\r\n") + 1);
    for (std::size_t i = 0; i < *options.skip_footer && !cursor.text.empty(); ++i) {
      take_last_line(cursor.text);
    }
  }
  if (cursor.text.empty() && (options.skip || options.skip_footer)) {
    throw Error(mention(Option::skip) + " and " + mention(Option::skip_footer) +
                " leave no line of the file");
  }
}

inline Layout find_layout(std::string_view text, const TableOptions& options, Remarks& remarks) {
  if (ends_with(text, "\x1A")) text.remove_suffix(1);  // the end-of-file mark of DOS
  refuse_other_text(text);
  Cursor cursor{text};
  const std::optional<Separator> declared = take_separator_line(cursor);
  skip_given_lines(cursor, options);

  std::vector<std::string> gaps = options.na;
  if (starts_with(cursor.text, "#YY"))
    gaps.emplace_back("MM");  // Most of a buoy's cells may be this.
  const CellReader read(gaps, std::nullopt);
  const Shape shape = find_shape(cursor, options.separator ? options.separator : declared, read);
  if (shape.width == 0) {
    throw Error(
        std::string("the file holds no rows of numbers") +
        (options.separator ? " when it is split as " + mention(Option::separator) + " says" : ""));
  }
  if (!options.separator && shape.separator != Separator::comma) {
    constexpr const char* separators[] = {"commas", "semicolons", "tabs", "spaces", "bars"};
    remarks.note(std::string("split the columns at ") +
                 separators[static_cast<int>(shape.separator)]);
  }

  Header header = HeaderFinder(cursor, shape, read, options, remarks).find();
  Layout layout;
  layout.separator = shape.separator;
  layout.has_header = !header.names.empty();
  layout.headings = std::move(header.headings);
  layout.body = header.body;
  if (!options.skip_footer) layout.body.text = without_footer(layout.body, shape, read, remarks);
  for (const Field& name : header.names) {
    layout.names.emplace_back(trim(printable(unescaped(name))));
  }
  while (!layout.names.empty() && layout.names.back().empty()) layout.names.pop_back();
  layout.names.resize(layout.has_header ? std::max(layout.names.size(), shape.used) : shape.width);
  for (const Field& name : header.groups)
    layout.groups.emplace_back(trim(printable(unescaped(name))));
  if (!layout.groups.empty()) layout.groups.resize(layout.names.size());
  layout.least_width =
      layout.has_header ? layout.names.size() : std::max(shape.used, shape.width - 1);
  layout.trailing = layout.least_width < shape.width;
  return layout;
}

}  // namespace maxpca::io::detail
