#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/label_column.hpp>
#include <maxpca/io/tables/detail/columns/body.hpp>
#include <maxpca/io/tables/detail/columns/label_kinds.hpp>
#include <maxpca/io/tables/detail/columns/selection.hpp>
#include <maxpca/io/tables/detail/layout/layout.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>

namespace maxpca::io::detail {

/// The text of the label columns, from a second look at each row as far as the last of them.
inline std::vector<LabelColumn> collect_labels(const Layout& layout, const Body& body,
                                               const Selection& selection) {
  std::vector<LabelColumn> labels;
  if (selection.labels.empty()) return labels;
  for (const std::size_t j : selection.labels) {
    labels.push_back({selection.names[j], *selection.kinds[j], {}});
    labels.back().cells.reserve(body.rows());
  }
  const Splitter splitter(layout.separator);
  const std::size_t needed = selection.labels.back() + 1;
  Record record;
  for (const std::size_t offset : body.offsets) {
    Cursor cursor{layout.body.text.substr(offset)};
    splitter.next(cursor, record, needed);
    record.fields.resize(needed);
    for (std::size_t k = 0; k < labels.size(); ++k) {
      labels[k].cells.push_back(unescaped(record.fields[selection.labels[k]]));
    }
  }
  return labels;
}

inline void remark_on_labels(const Body& body, const Selection& selection,
                             const std::vector<LabelColumn>& labels, Remarks& remarks) {
  std::vector<std::string> guessed;
  for (const std::size_t j : selection.guessed_labels) {
    guessed.push_back(in_quotes(selection.names[j]) + " (" + name_of(*selection.kinds[j]) + ")");
  }
  if (!guessed.empty()) remarks.note("set aside as labels: " + listed(guessed));

  if (labels.empty() || labels[0].kind != LabelKind::text) return;
  const std::vector<std::string>& cells = labels[0].cells;
  const auto total = std::find_if(cells.begin(), cells.end(), [](const std::string& cell) {
    return has_word(cell, {"total", "subtotal", "summe"}) && is_summary_word(cell);
  });
  if (total == cells.end()) return;
  remarks.warn(at_line(body.lines[static_cast<std::size_t>(total - cells.begin())]) +
               " is labelled " + in_quotes(*total) + " but is read as data");
}

/// Joins three labels of year, month and day into one of dates, as `day_numbers` takes them.
inline void join_date_parts(const Layout& layout, const Body& body, const Selection& selection,
                            std::vector<LabelColumn>& labels, Remarks& remarks) {
  const std::vector<std::size_t>& columns = selection.labels;
  const auto is_date = [](const LabelColumn& label) { return label.kind == LabelKind::date; };
  if (std::any_of(labels.begin(), labels.end(), is_date) ||
      std::count(selection.names.begin(), selection.names.end(), "date") > 0) {
    return;
  }
  for (std::size_t k = 0; k + 2 < labels.size(); ++k) {
    const std::size_t year = columns[k];
    if (labels[k].kind != LabelKind::year || columns[k + 2] != year + 2 ||
        !continues_date(layout, body, year, year + 1) ||
        !continues_date(layout, body, year, year + 2) ||
        !whole_between(body.column(year), 1000, 9999)) {
      continue;
    }
    LabelColumn dates{"date", LabelKind::date, {}};
    for (std::size_t i = 0; i < body.rows(); ++i) {
      std::string date;
      for (std::size_t part = 0; part < 3; ++part) {
        const double value = body.column(year + part)[i];
        if (part > 0) date += value < 10 ? "-0" : "-";
        append_number(date, value);
      }
      dates.cells.push_back(date.find('n') == npos ? date : "");  // "nan" stands for a gap
    }
    labels.push_back(std::move(dates));
    remarks.note("joined year, month and day into the label \"date\"");
    return;
  }
}

}  // namespace maxpca::io::detail
