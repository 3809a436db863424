#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/time_columns.hpp>

// Finds out whether the rows of a table belong to stations.
namespace maxpca::io::detail {

/// The columns that say when, where and of what a row is.
struct RowKeys {
  Key key = Key::time;
  bool coarse = false;               ///< See TimeColumns::is_coarse.
  CodedColumn times;                 ///< Empty if the table has none.
  CodedColumn stations;              ///< Empty if no column tells the station.
  CodedColumn quantities;            ///< Empty unless a column tells what the value is.
  std::vector<std::size_t> columns;  ///< Those of the stations and the quantities, if any.
  std::size_t value = npos;  ///< The one whose values those quantities are, if its name says so.
  CodedColumn members;       ///< Empty unless the table is an ensemble.

  /// Whether the rows of several series stand one above the other.
  bool is_long() const { return stations.texts.size() > 1 || quantities.texts.size() > 1; }
};

class KeyFinder {
 public:
  KeyFinder(const Scan& scan, const Selection& selection, const ReadOptions& options)
      : scan_(scan), selection_(selection), options_(options) {}

  /// Takes a column for that of an ensemble's members, which may share their times.
  void set_members(std::size_t j, CodedColumn members) {
    members_ = j;
    keys_.members = std::move(members);
  }

  /// With `recognise` false, only the times are looked for.
  RowKeys find(bool recognise) {
    std::size_t given_time = npos;
    if (options_.long_form) {
      ColumnFinder finder(selection_.names);
      given_station_ = finder({options_.long_form->station}, Option::long_form).front();
      given_time = finder({options_.long_form->time}, Option::long_form).front();
    }
    const TimeColumns time(scan_, selection_, given_time);
    if (time.empty()) return std::move(keys_);
    keys_.key = time.key();
    keys_.coarse = time.is_coarse();
    code_columns(time, recognise ? candidates(time) : std::vector<std::size_t>());
    choose_quantity();
    choose_station();
    if (crowded_ != npos && keys_.stations.texts.empty()) {
      throw Error("column " + in_quotes(name(crowded_)) + " has more stations than the limit of " +
                  counted(max_columns, "column"));
    }
    return std::move(keys_);
  }

 private:
  const std::string& name(std::size_t j) const { return scan_.layout.names[j]; }

  bool is_named_station(std::size_t j) const {
    return j == given_station_ || names_station(name(j)) ||
           (j == 0 && starts_with_station_and_date(scan_.layout, scan_.body));
  }

  bool is_statistic(std::size_t j) const { return is_one_of(name(j), {"statistic_id", "stat_cd"}); }

  bool is_asked(const std::string& quantity) const {
    return std::any_of(options_.variable.begin(), options_.variable.end(),
                       [&](const std::string& item) {
                         return lower(item) == lower(quantity) ||
                                (all_digits(quantity) && starts_with(item, quantity + "_"));
                       });
  }

  /// The one variable that is called a value, unless the user asks for another.
  std::size_t value_column() const {
    std::vector<std::size_t> found;
    for (const std::size_t j : selection_.variables) {
      if (names_value(name(j))) {
        found.push_back(j);
      } else if (is_asked(name(j))) {
        return npos;
      }
    }
    return found.size() == 1 ? found[0] : npos;
  }

  /// The columns that may name stations or quantities; those that say so come first.
  std::vector<std::size_t> candidates(const TimeColumns& time) const {
    const std::size_t most = options_.variable.empty() ? 6 : 12;
    std::vector<std::size_t> named;
    std::vector<std::size_t> others;
    for (std::size_t j = 0; j < selection_.kinds.size(); ++j) {
      const std::optional<LabelKind> kind = selection_.kinds[j];
      const bool whole = scan_.body.summary[j].numbers() == scan_.body.rows() &&
                         whole_between(scan_.body.column(j), 0, 1e18);
      if (j == given_station_) {
        named.insert(named.begin(), j);
      } else if (time.uses(j) || j == members_ ||
                 (!whole && kind != LabelKind::text &&
                  !(names_station(name(j)) &&
                    scan_.body.summary[j].numbers() == scan_.body.rows()))) {
        continue;
      } else if (is_named_station(j) || names_quantity(name(j)) || is_statistic(j)) {
        named.push_back(j);
      } else if (kind ? (has_word(name(j), {"site"}) ||
                         !is_flag_column(scan_.layout, scan_.body, j)) &&
                            !calendar_part_named(name(j)) && kind != LabelKind::year
                      : selection_.variables.size() == 2) {
        others.push_back(j);
      }
    }
    named.insert(named.end(), others.begin(), others.end());
    named.resize(std::min(named.size(), most));
    return named;
  }

  void code_columns(const TimeColumns& time, const std::vector<std::size_t>& columns) {
    std::size_t width = time.width();
    for (const std::size_t j : columns) width = std::max(width, j + 1);
    std::vector<Coder> coders(columns.size() + 1);
    for (Coder& coder : coders) coder.reserve(scan_.body.rows());
    Record record;
    std::string text;
    for (std::size_t row = 0; row < scan_.body.rows(); ++row) {
      if (width > 0) scan_.split_row(row, width, record);
      time.write(row, record, text);
      coders.back().add(text);
      for (std::size_t c = 0; c < columns.size(); ++c) {
        const Field& field = record.fields[columns[c]];
        if (coders[c].distinct() > max_columns) continue;
        field.quoted || starts_with(field.text, "'") ? coders[c].add(unescaped(field))
                                                     : coders[c].add(field.text);
      }
    }
    keys_.times = std::move(coders.back()).finish();
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (coders[c].distinct() <= max_columns) {
        coded_.emplace_back(columns[c], std::move(coders[c]).finish());
      } else if (columns[c] == given_station_ ||
                 (is_named_station(columns[c]) && selection_.variables.size() == 1 &&
                  repeats(nullptr) > 0)) {
        crowded_ = columns[c];
      }
    }
    if (given_station_ != npos && crowded_ == given_station_) coded_.clear();
  }

  /// The share of the rows that repeat another's time, member, quantity and entry in `column`, from
  /// a sample of the times.
  double repeats(const CodedColumn* column) const {
    const std::size_t stride =
        1 + std::min(scan_.body.rows() / 200'000, keys_.times.texts.size() / 20);
    const auto code = [](const CodedColumn& of, std::size_t row) -> std::uint64_t {
      return of.codes.empty() ? 0 : of.codes[row];
    };
    std::vector<std::pair<std::uint64_t, std::uint64_t>> sample;
    for (std::size_t row = 0; row < scan_.body.rows(); ++row) {
      const Code time = keys_.times.codes[row];
      if (time % stride != 0) continue;
      sample.emplace_back(std::uint64_t{time} << 32 | (column != nullptr ? column->codes[row] : 0),
                          code(keys_.members, row) << 32 | code(keys_.quantities, row));
    }
    std::sort(sample.begin(), sample.end());
    const auto copies = sample.end() - std::unique(sample.begin(), sample.end());
    return static_cast<double>(copies) / static_cast<double>(sample.size());
  }

  void take(std::size_t candidate, CodedColumn& role) {
    keys_.columns.push_back(coded_[candidate].first);
    role = std::move(coded_[candidate].second);
    coded_.erase(coded_.begin() + static_cast<std::ptrdiff_t>(candidate));
  }

  /// A column holds the quantity if its name says so or it has one that was asked for, and times
  /// repeat.
  void choose_quantity() {
    for (std::size_t c = 0; c < coded_.size(); ++c) {
      const auto& [j, column] = coded_[c];
      const bool asked = std::any_of(column.texts.begin(), column.texts.end(),
                                     [&](const std::string& text) { return is_asked(text); });
      if (is_named_station(j) || !selection_.kinds[j] || !(asked || names_quantity(name(j)))) {
        continue;
      }
      const std::size_t values = value_column() != npos ? 1 : selection_.variables.size();
      const bool tells =
          coded_.size() > 1 ? values <= 2 : values == 1 && repeats(&column) < repeats(nullptr) / 2;
      if (!asked && !tells) continue;
      keys_.value = value_column();
      take(c, keys_.quantities);
      return add_statistics();
    }
  }

  /// The USGS names a quantity by its parameter and its statistic, as in 00060_00003.
  void add_statistics() {
    for (std::size_t c = 0; c < coded_.size(); ++c) {
      if (!is_statistic(coded_[c].first)) continue;
      CodedColumn statistics;
      take(c, statistics);
      Coder both;
      for (std::size_t row = 0; row < scan_.body.rows(); ++row) {
        const std::string& statistic = statistics.texts[statistics.codes[row]];
        both.add(keys_.quantities.texts[keys_.quantities.codes[row]] +
                 (statistic.empty() ? "" : "_") + statistic);
      }
      keys_.quantities = std::move(both).finish();
      return;
    }
  }

  /// A column holds the station if it tells apart the rows that share a time. One that is named so
  /// also does if it has one entry, or if there is only one column of values.
  void choose_station() {
    if (coded_.empty()) return;
    const double shared = keys_.times.texts.size() == scan_.body.rows() ? 0 : repeats(nullptr);
    std::size_t best = npos;
    double least = HUGE_VAL;
    for (std::size_t c = 0; c < coded_.size(); ++c) {
      const auto& [j, column] = coded_[c];
      if (j == given_station_) return take(c, keys_.stations);
      // A column that never repeats numbers the rows.
      if (column.texts.size() == scan_.body.rows() &&
          (coded_.size() > 1 || scan_.body.rows() >= 20) && keys_.times.texts.size() > 1) {
        continue;
      }
      const bool named = is_named_station(j);
      const bool one_value = selection_.variables.size() == (selection_.kinds[j] ? 1 : 2);
      const double left = shared > 0 ? repeats(&column) : 0;
      const bool recurs = 2 * column.texts.size() <= scan_.body.rows();
      const bool explains = named ? shared > 0.05 && left <= shared / 2
                                  : shared > 0.2 && left <= shared / 20 && recurs &&
                                        (one_value || (!keys_.coarse && selection_.kinds[j]));
      const bool by_name =
          named && (column.texts.size() == 1 || (one_value && recurs && selection_.kinds[j]));
      if ((!explains && !by_name) || left >= least - 0.05) continue;
      least = left;
      best = c;
    }
    if (best != npos) take(best, keys_.stations);
  }

  const Scan& scan_;
  const Selection& selection_;
  const ReadOptions& options_;
  std::size_t given_station_ = npos;
  std::size_t members_ = npos;
  std::size_t crowded_ = npos;  // A column of stations that has too many.
  std::vector<std::pair<std::size_t, CodedColumn>> coded_;
  RowKeys keys_;
};

}  // namespace maxpca::io::detail
