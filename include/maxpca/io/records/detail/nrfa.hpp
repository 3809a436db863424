#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/quantities.hpp>
#include <maxpca/io/records/detail/time_columns.hpp>

// The files of the UK's National River Flow Archive. Its CSV files begin with rows such as
// "station,id,39001". Its peaks for WINFAP come in sections such as [AM Values] and [POT Rejected].
namespace maxpca::io::detail {

class NrfaReader {
 public:
  static bool recognises(std::string_view text) {
    return starts_with(text, "file,timestamp,") || lower(text.substr(0, 16)) == "[station number]";
  }

  NrfaReader(std::string source, const ReadOptions& options)
      : source_(std::move(source)), options_(options), read_(options.na, Decimal::point) {}

  SeriesList read(std::string_view text, Quantities& quantities, Remarks& remarks) {
    const Splitter splitter(Separator::comma);
    Record record;
    for (Cursor cursor{text}; splitter.next(cursor, record);) {
      if (record.used() == 0) continue;
      record.fields.resize(std::max<std::size_t>(3, record.fields.size()));
      text[0] == '[' ? add_to_section(record) : add_row(record);
    }
    if (values_.empty()) throw Error("the file has no values");
    if (!quantities.wants(quantity_, quantity_)) return {};
    const CodedColumn dates = std::move(dates_).finish();
    const auto clock = clock_of(dates, Key::time, lines_, options_.date_order, source_, remarks);
    clock->listing = listing_;
    if (listing_ == Listing::annual_peaks) end_water_years(clock->moments);
    const auto rows = std::make_shared<Rows>(Rows{clock});
    Series series{station_, quantity_, quantity_, rows};
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (lies_in(rejected_, clock->moments[dates.codes[i]].local)) continue;
      series.values.push_back(values_[i]);
      rows->moments.push_back(dates.codes[i]);
      rows->lines.push_back(lines_[i]);
    }
    tell(values_.size() - series.values.size(), *clock, remarks);
    return {std::move(series)};
  }

 private:
  /// From the first stamp to before the second.
  using Periods = std::vector<std::pair<Stamp, Stamp>>;

  static bool lies_in(const Periods& periods, Stamp stamp) {
    return std::any_of(periods.begin(), periods.end(), [&](const auto& period) {
      return stamp >= period.first && stamp < period.second;
    });
  }

  /// A water year ends at 09:00 on 1 October. A date without its time shows that by the next peak.
  static void end_water_years(Moments& peaks) {
    for (std::size_t i = 0; i < peaks.size(); ++i) {
      const Date date = date_in(peaks[i].local);
      if (date.month != 10 || date.day != 1) continue;
      const std::int64_t second = second_in(peaks[i].local);
      const bool is_followed =
          i + 1 < peaks.size() && peaks[i + 1].local < stamp_of({date.year + 1, 10, 1});
      if (second == 0 ? is_followed : second / 3600 < 9)
        peaks[i].local = stamp_of({date.year, 9, 30});
    }
  }

  void add_row(const Record& record) {
    const std::string_view first = record.fields[0].text;
    if (!values_.empty() || first.empty() || is_digit(first[0])) return add_value(record);
    if (first != "dataType" || record.fields[1].text != "id") return;
    quantity_ = printable(record.fields[2].text);
    listing_ = starts_with(quantity_, "amax")  ? Listing::annual_peaks
               : starts_with(quantity_, "pot") ? Listing::peaks
                                               : Listing::unknown;
  }

  void add_to_section(const Record& record) {
    const std::string_view first = record.fields[0].text;
    if (starts_with(first, "[")) {
      section_ = lower(first);
      if (section_ == "[am values]") listing_ = Listing::annual_peaks;
      if (section_ == "[pot values]") listing_ = Listing::peaks;
      quantity_ = listing_ == Listing::peaks ? "pot-flow" : "amax-flow";
    } else if (section_ == "[station number]") {
      station_ = printable(first);
    } else if (is_one_of(section_, {"[am values]", "[pot values]"})) {
      add_value(record);
    } else if (is_one_of(section_, {"[am rejected]", "[pot rejected]", "[pot gaps]"})) {
      const auto period = std::pair(end_of(record, 0), end_of(record, 1));
      if (section_ != "[pot gaps]") rejected_.push_back(period);
      if (section_ != "[am rejected]") unmeasured_ += period.second - period.first;
    }
  }

  /// An end of a period, which is a date or a water year, named after the year in which it begins.
  Stamp end_of(const Record& record, std::size_t end) const {
    std::string_view text = record.fields[end].text;
    const auto later = static_cast<int>(end);
    if (text.size() == 4 && all_digits(text))
      return stamp_of({*take_digits(text, 4) + later, 10, 1});
    const auto place = [&](std::size_t /*cell*/) { return at_line(record.line); };
    return read_moments({std::string(text)}, options_.date_order, place)[0].key(true) +
           later * seconds_in_day;
  }

  void add_value(const Record& record) {
    const Cell cell = read_(record.fields[1].text);
    if (cell.kind != CellKind::number && cell.kind != CellKind::gap) {
      throw Error(at_line(record.line) + ": " + cell_fault(record.fields[1].text));
    }
    values_.push_back(cell.kind == CellKind::gap || cell.number.value <= -9999 ? NAN
                                                                               : cell.number.value);
    dates_.add(record.fields[0].text);
    lines_.push_back(static_cast<Code>(record.line));
  }

  void tell(std::size_t rejected, const Clock& clock, Remarks& remarks) const {
    if (rejected > 0)
      remarks.note("left out " + counted(rejected, "peak") + " that the archive rejects");
    const auto span = static_cast<double>(clock.moments.back().local - clock.moments.front().local);
    if (static_cast<double>(unmeasured_) <= 0.05 * span || span <= 0) return;
    remarks.warn(
        "the record has gaps for " + text::percent(static_cast<double>(unmeasured_) / span) +
        " of its time; short ones count as time without a peak, which lengthens return periods");
  }

  std::string source_;
  const ReadOptions& options_;
  CellReader read_;

  std::string section_;
  std::string station_;
  std::string quantity_ = "flow";
  Listing listing_ = Listing::unknown;
  Periods rejected_;
  Stamp unmeasured_ = 0;
  Coder dates_;
  std::vector<double> values_;
  std::vector<Code> lines_;
};

}  // namespace maxpca::io::detail
