#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/conditions/covariate.hpp>
#include <maxpca/conditions/detail/row_times.hpp>
#include <maxpca/detail/check.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// A stretch of time in years. It holds its start, and not its end.
struct TimeSpan {
  double start;
  double end;
};

/// A year, month or day, as it is written in ISO form.
struct WrittenTime {
  explicit WrittenTime(const std::string& written) {
    std::vector<double> numbers;
    for (std::size_t from = 0; from <= written.size();) {
      const std::size_t to = std::min(written.find('-', from + 1), written.size());
      const double number = text::number(written.substr(from, to - from)).value_or(0.5);
      numbers.push_back(std::abs(number) < 1e6 ? number : 0.5);
      from = to + 1;
    }
    parts = size_of(numbers);
    numbers.resize(3, 1);
    date = {std::lround(numbers[0]), static_cast<int>(numbers[1]), static_cast<int>(numbers[2])};
    const auto is_whole = [](double number) { return number == std::floor(number); };
    require(parts <= 3 && std::all_of(numbers.begin(), numbers.end(), is_whole) &&
                (day_number(date, Calendar::all_leap) || day_number(date, Calendar::days_360)),
            "a time must be written as 1961, 1961-04 or 1961-04-01, got '",
            text::printable(written, 40).c_str(), "'");
  }

  TimeSpan span() const {
    const double start =
        years_of({date.year, parts > 1 ? date.month : 1, parts > 2 ? date.day : 1});
    const int days = parts == 1   ? common_year
                     : parts == 2 ? days_in_month(date.year, date.month, Calendar::no_leap)
                                  : 1;
    return {start, start + static_cast<double>(days) / common_year};
  }

  Date date{};
  Index parts = 0;  ///< 1 for a year, 2 for a month, and 3 for a day.
};

/// A covariate as a function of time. Values that are a year or a month apart hold for their
/// calendar year or month, whichever day they are dated. Any others hold until the next.
class CovariateSeries {
 public:
  explicit CovariateSeries(const Covariate& covariate) : is_time_(covariate.is_time()) {
    if (is_time_) return;
    const char* name = covariate.name.c_str();
    require(!covariate.times.empty() && covariate.times.size() == covariate.values.size(),
            "the covariate ", name, " must have some times and a value for each, got ",
            covariate.times.size(), " and ", covariate.values.size());
    const std::vector<WrittenTime> given(covariate.times.begin(), covariate.times.end());
    const std::vector<Index> order = sorted_indices(size_of(given), [&](Index a, Index b) {
      return at(given, a).span().start < at(given, b).span().start;
    });
    std::vector<WrittenTime> times = items_at(given, order);
    const double step = usual_days(times);
    for (Index j = 0; j < size_of(times); ++j) {
      WrittenTime& time = at(times, j);
      time.parts = std::min<Index>(time.parts, is_near(step, 365) ? 1 : is_near(step, 30) ? 2 : 3);
      const double value = at(covariate.values, at(order, j));
      const char* written = at(covariate.times, at(order, j)).c_str();
      require(!std::isinf(value), "the covariate ", name, " is infinite at ", written);
      const bool is_leap_day = time.parts == 3 && time.date.month == 2 && time.date.day > 28;
      if (std::isnan(value) || is_leap_day) continue;
      TimeSpan span = time.span();
      require(entries_.empty() || entries_.back().span.start < span.start, "the covariate ", name,
              " has two values for ", written);
      constexpr double holidays = 4;
      if (time.parts == 3) span.end = span.start + (1.5 * step + holidays) / common_year;
      if (!entries_.empty())
        entries_.back().span.end = std::min(entries_.back().span.end, span.start);
      entries_.push_back({span, value});
    }
  }

  /// Its mean over a span, or nothing if it covers under nine tenths of that.
  std::optional<double> mean(TimeSpan span) const {
    if (is_time_) return (span.start + span.end) / 2;
    double covered = 0;
    double sum = 0;
    auto entry = std::partition_point(entries_.begin(), entries_.end(),
                                      [&](const Entry& one) { return one.span.end <= span.start; });
    const auto first = entry;
    for (; entry != entries_.end() && entry->span.start < span.end; ++entry) {
      const double length =
          std::min(span.end, entry->span.end) - std::max(span.start, entry->span.start);
      covered += length;
      sum += length * (entry->value - first->value);
    }
    if (covered < 0.9 * (span.end - span.start)) return std::nullopt;
    return first->value + sum / covered;
  }

  /// Its value in one of some rows, which is that of the row's day or else of its year.
  std::optional<double> in_row(const RowTimes& times, Index row) const {
    const double reach = times.days.empty() ? 0.5 : 0.25 / common_year;
    return mean({at(times.years, row) - reach, at(times.years, row) + reach});
  }

 private:
  struct Entry {
    TimeSpan span;
    double value;
  };

  static bool is_near(double days, double usual) { return std::abs(days - usual) < 0.08 * usual; }

  static double usual_days(const std::vector<WrittenTime>& times) {
    std::vector<double> steps;
    for (std::size_t j = 1; j < times.size(); ++j)
      steps.push_back(common_year * (times[j].span().start - times[j - 1].span().start));
    std::sort(steps.begin(), steps.end());
    return steps.empty() ? 1 : steps[steps.size() / 2];
  }

  bool is_time_;
  std::vector<Entry> entries_;
};

}  // namespace maxpca::detail
