#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/models/detail/bits.hpp>
#include <maxpca/law/detail/ranked_column.hpp>

// One variable's record as a short text, without loss. docs/model-files.md has the format.
namespace maxpca::io::detail {

/// A way to write some numbers as whole ones, in the same order.
class Numbering {
 public:
  static constexpr unsigned singles = 16;
  static constexpr unsigned doubles = 17;

  /// Below `singles`, the kind is a number of decimals.
  explicit Numbering(unsigned kind) : kind_(kind) {
    maxpca::detail::require(kind <= doubles, "the kind of number ", kind, " is unknown");
    for (unsigned decimal = 0; decimal < kind; ++decimal) factor_ *= 10;
  }

  /// The one with the smallest keys that gives each value back.
  static Numbering suiting(const std::vector<double>& values) {
    for (const unsigned kind : {0U, 1U, 2U, 3U, 4U, 5U, 6U, singles, 7U, 8U, 9U, 10U, 11U, 12U}) {
      const Numbering tried(kind);
      const auto returns = [&](double x) {
        return std::abs(x) < (kind == singles ? 1e38 : 1e15 / tried.factor_) &&
               tried.value(tried.key(x)) == x;
      };
      if (std::all_of(values.begin(), values.end(), returns)) return tried;
    }
    return Numbering(doubles);
  }

  unsigned kind() const { return kind_; }

  /// The keys lie around 2⁶³, which stands for 0.
  std::uint64_t key(double x) const {
    std::uint64_t size = 0;
    if (kind_ < singles) size = static_cast<std::uint64_t>(std::llround(std::abs(x) * factor_));
    if (kind_ == singles) size = copied<std::uint32_t>(static_cast<float>(std::abs(x)));
    if (kind_ == doubles) size = copied<std::uint64_t>(std::abs(x));
    return x < 0 ? zero - size : zero + size;
  }

  double value(std::uint64_t key) const {
    const std::uint64_t size = key < zero ? zero - key : key - zero;
    const double sign = key < zero ? -1 : 1;
    if (kind_ < singles) return sign * static_cast<double>(size) / factor_;
    return sign * (kind_ == singles ? copied<float>(static_cast<std::uint32_t>(size))
                                    : copied<double>(size));
  }

 private:
  static constexpr std::uint64_t zero = std::uint64_t{1} << 63U;

  template <typename To, typename From>
  static To copied(From from) {
    To to{};
    std::memcpy(&to, &from, sizeof to);
    return to;
  }

  unsigned kind_;
  double factor_ = 1;
};

struct Column {
  std::vector<double> record;  ///< The largest first.
  maxpca::detail::RankedColumn ranks;
};

/// Nothing if the ranks do not tie where the values do, or a fill has more than three decimals.
inline std::optional<std::string> packed(const std::vector<double>& record,
                                         const maxpca::detail::RankedColumn& ranks) {
  std::vector<double> values;                               // The different ones, the least first.
  std::vector<std::uint64_t> number_of(record.size() + 1);  // By place; 0 within a tie.
  std::vector<std::int64_t> ties(record.size() + 1);
  for (std::size_t place = record.size(), last = place; place > 0; --place) {
    if (place > 1 && record[place - 2] == record[place - 1]) continue;
    values.push_back(record[place - 1]);
    number_of[place] = values.size();
    ties[place] = static_cast<std::int64_t>(std::exchange(last, place - 1) - place + 1);
  }
  std::vector<std::uint64_t> rows;
  for (const std::int32_t place : ranks.places) {
    if (place > 0 && --maxpca::detail::at(ties, place) < 0) return std::nullopt;
    rows.push_back(maxpca::detail::at(number_of, place));
  }
  std::vector<std::uint64_t> fills;
  for (const double fill : ranks.fills) {
    const double thousandths = std::round(1000 * std::abs(fill));
    if (thousandths / 1000 != std::abs(fill)) return std::nullopt;
    fills.push_back(2 * static_cast<std::uint64_t>(thousandths) + (fill < 0 ? 1 : 0));
  }
  const Numbering numbering = Numbering::suiting(values);
  std::vector<std::uint64_t> steps;
  for (std::size_t j = 1; j < values.size(); ++j) {
    steps.push_back(numbering.key(values[j]) - numbering.key(values[j - 1]) - 1);
  }
  const auto zero = std::find(values.begin(), values.end(), 0.0);
  BitWriter bits;
  bits.put(numbering.kind(), 5);
  bits.put(zero != values.end() && std::signbit(*zero) ? 1 : 0, 1);
  bits.put(steps.size(), 32);
  bits.put(numbering.key(values.front()), 64);
  for (const auto* numbers : {&steps, &rows, &fills}) bits.put_numbers(*numbers);
  return bits.finish();
}

inline Column unpacked_column(std::string_view text, Index row_count) {
  using maxpca::detail::require;
  BitReader bits(text);
  const Numbering numbering(static_cast<unsigned>(bits.get(5)));
  const double zero = bits.get(1) == 1 ? -0.0 : 0.0;
  const std::uint64_t step_count = bits.get(32);
  std::uint64_t key = bits.get(64);
  std::vector<double> values{numbering.value(key)};
  for (const std::uint64_t step : bits.get_numbers(step_count)) {
    values.push_back(numbering.value(key += step + 1));
    require(values.back() > values[values.size() - 2], "the values must increase");
  }
  const std::vector<std::uint64_t> rows = bits.get_numbers(static_cast<std::uint64_t>(row_count));
  std::vector<std::int32_t> ties(values.size() + 1);
  for (const std::uint64_t number : rows) {
    require(number < ties.size(), "each row must have one of the values");
    ++ties[static_cast<std::size_t>(number)];
  }

  Column column;
  column.record.reserve(rows.size());
  std::vector<std::int32_t> place_of(ties.size());
  for (std::size_t number = values.size(); number > 0; --number) {
    place_of[number] = static_cast<std::int32_t>(column.record.size() + 1);
    const double value = values[number - 1] == 0 ? zero : values[number - 1];
    for (std::int32_t tie = 0; tie < ties[number]; ++tie) column.record.push_back(value);
  }
  column.ranks.places.reserve(rows.size());
  for (const std::uint64_t number : rows)
    column.ranks.places.push_back(place_of[static_cast<std::size_t>(number)]);
  for (const std::uint64_t fill : bits.get_numbers(static_cast<std::uint64_t>(ties[0]))) {
    column.ranks.fills.push_back(static_cast<double>(fill >> 1U) / (fill % 2 == 1 ? -1000 : 1000));
  }
  require(bits.is_at_end(), "the text goes on after its last number");
  return column;
}

}  // namespace maxpca::io::detail
