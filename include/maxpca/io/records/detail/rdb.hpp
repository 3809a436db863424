#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/quantities.hpp>
#include <maxpca/io/records/detail/time_columns.hpp>

// The RDB files of the U.S. Geological Survey. Below each header a row gives the columns' types,
// and each site may bring a header of its own.
namespace maxpca::io::detail {

/// Whether a row is the likes of "5s 15s 20d 14n 10s", with a date among its types.
inline bool is_type_row(const Record& record) {
  std::string types;
  for (const Field& field : record.fields) {
    std::string_view text = field.text;
    take_while(text, is_digit);
    if (text.size() != 1) return false;
    types += lower(text);
  }
  return types.find_first_not_of("sdn") == npos && types.find('d') != npos;
}

inline bool has_column(const Record& header, std::string_view name) {
  return std::any_of(header.fields.begin(), header.fields.end(),
                     [&](const Field& field) { return field.text == name; });
}

inline bool is_rdb(std::string_view text) {
  const Splitter splitter(Separator::tab);
  Record record;
  bool named = false;
  bool has_peaks = false;  // Those are typed as text.
  for (Cursor cursor{text}; splitter.next(cursor, record);) {
    if (record.used() == 0) continue;
    if (named) return is_type_row(record) && (has_peaks || lower(record.text).find('n') != npos);
    named = has_column(record, "site_no");
    has_peaks = has_column(record, "peak_va");
    if (!named) break;
  }
  return false;
}

/// Whether the options speak of an RDB file's own lines or columns, which makes it a plain table.
inline bool asks_for_plain_table(std::string_view text, const ReadOptions& options) {
  const Splitter splitter(Separator::tab);
  Record header;
  for (Cursor cursor{text}; header.used() == 0 && splitter.next(cursor, header);) {
  }
  std::vector<std::string> names;
  for (const Field& field : header.fields) names.emplace_back(field.text);
  ColumnFinder finder(names);
  for (const auto* items : {&options.columns, &options.exclude, &options.labels}) {
    if (std::any_of(items->begin(), items->end(),
                    [&](const std::string& item) { return finder.has(item); })) {
      return true;
    }
  }
  return options.long_form || options.skip || options.skip_footer;
}

class RdbReader {
 public:
  RdbReader(std::string source, const ReadOptions& options, Quantities& quantities)
      : source_(std::move(source)),
        options_(options),
        quantities_(quantities),
        read_(options.na, Decimal::point) {}

  SeriesList read(std::string_view text, Remarks& remarks) {
    const Splitter splitter(Separator::tab);
    Record record;
    for (Cursor cursor{text}; splitter.next(cursor, record);) {
      if (record.used() == 0) continue;
      if (has_column(record, "site_no")) {
        Record types;
        splitter.next(cursor, types);
        begin_section(record, types);
      } else {
        add_row(record);
      }
    }
    if (lines_.empty()) throw Error("the table has no rows below its header");
    const CodedColumn times = std::move(times_).finish();
    const auto clock = clock_of(times, Key::time, lines_, options_.date_order, source_, remarks);
    if (has_peaks_) clock->listing = Listing::annual_peaks;
    for (const std::shared_ptr<Rows>& rows : rows_) {
      rows->clock = clock;
      for (Code& row : rows->moments) row = times.codes[row];
    }
    std::vector<std::string> codes;
    for (const auto& [code, count] : codes_) {
      codes.push_back(in_quotes(code) + " in " + counted(count, "cell"));
    }
    if (!codes.empty()) remarks.note("read these codes as gaps: " + listed(codes));
    if (dry_ > 0) remarks.note("read " + counted(dry_, "code") + " for a dry stream as 0");
    if (historic_ > 0) {
      remarks.warn(
          "left out " + counted(historic_, "peak") +
          " with the code 7 or O, from outside the systematic record; "
          "the years around such a peak were not measured, so it would count as too common");
    }
    return std::move(found_);
  }

 private:
  /// "154921_00060_00003" is the series' number, the parameter and the statistic.
  static std::string quantity_of(std::string_view column) {
    std::string_view rest = column;
    return std::string(!take_while(rest, is_digit).empty() && take(rest, {"_"}) && !rest.empty() &&
                               is_digit(rest[0])
                           ? rest
                           : column);
  }

  void begin_section(const Record& names, const Record& types) {
    if (!is_type_row(types) || types.fields.size() != names.fields.size()) {
      throw Error(at_line(names.line + 1) +
                  " must give a type for each column of the header above it");
    }
    width_ = names.fields.size();
    date_ = zone_ = peak_codes_ = npos;
    has_peaks_ = has_column(names, "peak_va");
    columns_.clear();
    sites_.clear();
    for (std::size_t j = 0; j < width_; ++j) {
      const std::string name = printable(names.fields[j].text);
      const char type = lower(types.fields[j].text).back();
      if (name == "site_no") site_ = j;
      if (name == "tz_cd") zone_ = j;
      if (type == 'd') date_ = std::min(date_, j);
      if (name == "peak_cd") peak_codes_ = j;
      const bool is_value =
          has_peaks_ ? name == "peak_va" || (name == "gage_ht" && quantities_.any_asked())
                     : type == 'n' && name != "site_no" && !ends_with(name, "_cd");
      if (is_value && quantities_.wants(quantity_of(name), name)) {
        columns_.emplace_back(j, name);
      }
    }
  }

  void add_row(Record& record) {
    // Editors strip the tabs of empty cells from the end of a row.
    if (record.used() > width_ || record.fields.size() <= std::max(site_, date_) ||
        record.fields[site_].text.empty()) {
      throw Error(at_line(record.line) + " is not a row of the table's " +
                  counted(width_, "column") + ": " + in_quotes(record.text));
    }
    record.fields.resize(width_);
    if (peak_codes_ != npos && record.fields[peak_codes_].text.find_first_of("7O") != npos) {
      ++historic_;
      return;
    }
    const auto [site, is_new] =
        sites_.try_emplace(record.fields[site_].text, rows_.size(), found_.size());
    if (is_new) {
      rows_.push_back(std::make_shared<Rows>());
      for (const auto& column : columns_) {
        found_.push_back(
            {printable(site->first), quantity_of(column.second), column.second, rows_.back()});
      }
    }
    Rows& rows = *rows_[site->second.first];
    rows.moments.push_back(static_cast<Code>(lines_.size()));
    rows.lines.push_back(static_cast<Code>(record.line));
    lines_.push_back(static_cast<Code>(record.line));
    const std::string_view date = record.fields[date_].text;
    zone_ == npos ? times_.add(date)
                  : times_.add(std::string(date) + '\n' + std::string(record.fields[zone_].text));
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      found_[site->second.second + c].values.push_back(value_in(record, c));
    }
  }

  /// A short word in place of a value, such as Ice or Eqp, says why there is none.
  double value_in(const Record& record, std::size_t column) {
    const std::string_view text = record.fields[columns_[column].first].text;
    const Cell cell = read_(text);
    if (cell.kind == CellKind::number) return cell.number.value;
    if (cell.kind == CellKind::gap) return NAN;
    if (cell.kind != CellKind::word || has_digit(text) || text.size() > 8) {
      throw Error(at_line(record.line) + ", column " + columns_[column].second + ": " +
                  cell_fault(text));
    }
    if (means_no_flow(text, quantity_of(columns_[column].second))) {
      ++dry_;
      return 0;
    }
    ++codes_[text];
    return NAN;
  }

  std::string source_;
  const ReadOptions& options_;
  Quantities& quantities_;
  CellReader read_;

  std::size_t width_ = 0;
  std::size_t site_ = 0;
  std::size_t date_ = 0;
  std::size_t zone_ = npos;
  std::size_t peak_codes_ = npos;
  bool has_peaks_ = false;
  std::vector<std::pair<std::size_t, std::string>> columns_;
  /// The rows and the first series of each.
  std::map<std::string_view, std::pair<std::size_t, std::size_t>> sites_;

  Coder times_;
  std::vector<Code> lines_;
  std::vector<std::shared_ptr<Rows>> rows_;
  std::map<std::string_view, std::size_t> codes_;
  std::size_t dry_ = 0;
  std::size_t historic_ = 0;
  SeriesList found_;
};

}  // namespace maxpca::io::detail
