#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <optional>
#include <stdexcept>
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

  static constexpr unsigned most_digits = 14;

  /// Below `singles`, the kind is a number of decimals. Above `doubles`, it is that plus a number
  /// of significant digits.
  explicit Numbering(unsigned kind)
      : kind_(kind), factor_(power_of_ten(kind > doubles ? kind - doubles - 1 : kind)) {}

  /// The one with the smallest steps that gives each value back. The values must increase.
  static Numbering suiting(const std::vector<double>& values) {
    const Numbering fixed =
        first_suiting({0, 1, 2, 3, 4, 5, 6, singles, 7, 8, 9, 10, 11, 12}, values);
    std::vector<unsigned> kinds(most_digits);
    std::iota(kinds.begin(), kinds.end(), doubles + 1);
    const Numbering floating = first_suiting(kinds, values);
    // A typical step decides, since values on both sides of 0 leave most floating keys unused.
    Index votes = 0;
    for (std::size_t j = 1; j < values.size(); j += 1 + values.size() / 16) {
      const auto step = [&](const Numbering& own) {
        return own.key(values[j]) - own.key(values[j - 1]);
      };
      votes += step(floating) < step(fixed) ? 1 : -1;
    }
    return votes > 0 ? floating : fixed;
  }

  unsigned kind() const { return kind_; }

  /// The keys lie around 2⁶³, which stands for 0.
  std::uint64_t key(double x) const {
    std::uint64_t size = 0;
    if (kind_ < singles) size = static_cast<std::uint64_t>(std::llround(std::abs(x) * factor_));
    if (kind_ == singles) size = copied<std::uint32_t>(static_cast<float>(std::abs(x)));
    if (kind_ == doubles) size = copied<std::uint64_t>(std::abs(x));
    if (kind_ > doubles && x != 0) size = size_in_digits(std::abs(x));
    return x < 0 ? zero - size : zero + size;
  }

  double value(std::uint64_t key) const {
    const std::uint64_t size = key < zero ? zero - key : key - zero;
    const double sign = key < zero ? -1 : 1;
    if (kind_ < singles) return sign * static_cast<double>(size) / factor_;
    if (kind_ > doubles) return size == 0 ? 0 : sign * value_of_digits(size);
    return sign * (kind_ == singles ? copied<float>(static_cast<std::uint32_t>(size))
                                    : copied<double>(size));
  }

 private:
  static constexpr std::uint64_t zero = std::uint64_t{1} << 63U;

  /// The last digit's place is a power of ten up to this, up or down. Those are exact doubles.
  static constexpr int farthest = 22;

  static double power_of_ten(unsigned exponent) {
    static constexpr auto powers = [] {
      std::array<double, farthest + 1> table{1};
      for (std::size_t e = 1; e < table.size(); ++e) table[e] = 10 * table[e - 1];
      return table;
    }();
    return powers[std::min<std::size_t>(exponent, farthest)];
  }

  /// x · 10^exponent, rounded once.
  static double shifted(double x, int exponent) {
    const double power = power_of_ten(static_cast<unsigned>(std::abs(exponent)));
    return exponent < 0 ? x / power : x * power;
  }

  static Numbering first_suiting(const std::vector<unsigned>& kinds,
                                 const std::vector<double>& values) {
    for (const unsigned kind : kinds) {
      const Numbering tried(kind);
      const auto returns = [&](double x) {
        return std::abs(x) < (kind == singles  ? 1e38
                              : kind > doubles ? 1e22
                                               : 1e15 / tried.factor_) &&
               tried.value(tried.key(x)) == x;
      };
      if (std::all_of(values.begin(), values.end(), returns)) return tried;
    }
    return Numbering(doubles);
  }

  /// Numbers of so many digits are counted from 1, for the least. Each power of ten has 9 · factor.
  std::uint64_t size_in_digits(double x) const {
    int place =
        std::clamp(static_cast<int>(std::floor(std::log10(x / factor_))), -farthest, farthest);
    if (shifted(x, -place) < factor_ - 0.05 && place > -farthest) --place;
    const double digits = std::max(factor_, std::round(shifted(x, -place)));
    return static_cast<std::uint64_t>(9 * factor_ * (place + farthest) + digits - factor_) + 1;
  }

  double value_of_digits(std::uint64_t size) const {
    const auto decade = static_cast<std::uint64_t>(9 * factor_);
    const auto place = static_cast<int>(std::min<std::uint64_t>((size - 1) / decade, 2 * farthest));
    return shifted(static_cast<double>((size - 1) % decade) + factor_, place - farthest);
  }

  template <typename To, typename From>
  static To copied(From from) {
    To to{};
    std::memcpy(&to, &from, sizeof to);
    return to;
  }

  unsigned kind_;
  double factor_;  // That of the decimals, or the least number with so many digits.
};

/// An order of the numbers from 1 to n, as the swaps of Fisher and Yates's shuffle that give it.
/// Each says how far ahead the next number lies, so the later ones need fewer bits.
inline std::vector<std::uint64_t> swaps_of(const std::vector<std::uint64_t>& order) {
  std::vector<std::size_t> numbers(order.size());  // Less 1, as they lie so far.
  std::iota(numbers.begin(), numbers.end(), 0);
  std::vector<std::size_t> places = numbers;
  std::vector<std::uint64_t> swaps;
  for (const std::uint64_t next : order) {
    const std::size_t place = places[static_cast<std::size_t>(next - 1)];
    numbers[place] = numbers[swaps.size()];
    places[numbers[place]] = place;
    swaps.push_back(place - swaps.size());
  }
  return swaps;
}

inline std::vector<std::uint64_t> order_of(const std::vector<std::uint64_t>& swaps) {
  std::vector<std::uint64_t> order(swaps.size());
  std::iota(order.begin(), order.end(), 1);
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (swaps[i] >= order.size() - i)
      throw std::invalid_argument("each swap must stay among the rows");
    std::swap(order[i], order[i + static_cast<std::size_t>(swaps[i])]);
  }
  return order;
}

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
  const bool is_shuffled = values.size() == rows.size();
  if (is_shuffled) rows = swaps_of(rows);
  bits.put(steps.size(), 31);
  bits.put(is_shuffled ? 1 : 0, 1);
  bits.put(numbering.key(values.front()), 64);
  for (const auto* numbers : {&steps, &rows, &fills}) bits.put_numbers(*numbers);
  return bits.finish();
}

inline Column unpacked_column(std::string_view text, Index row_count) {
  using maxpca::detail::require;
  BitReader bits(text);
  const Numbering numbering(static_cast<unsigned>(bits.get(5)));
  const double zero = bits.get(1) == 1 ? -0.0 : 0.0;
  const std::uint64_t step_count = bits.get(31);
  const bool is_shuffled = bits.get(1) == 1;
  std::uint64_t key = bits.get(64);
  std::vector<double> values{numbering.value(key)};
  for (const std::uint64_t step : bits.get_numbers(step_count)) {
    values.push_back(numbering.value(key += step + 1));
    require(values.back() > values[values.size() - 2], "the values must increase");
  }
  std::vector<std::uint64_t> rows = bits.get_numbers(static_cast<std::uint64_t>(row_count));
  if (is_shuffled) rows = order_of(rows);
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
