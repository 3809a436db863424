#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/models/detail/bits.hpp>
#include <maxpca/io/models/detail/numbering.hpp>
#include <maxpca/law/detail/ranked_column.hpp>

// One variable's record as a short text, without loss. docs/model-files.md has the format.
namespace maxpca::io::detail {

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
