#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <vector>

#include <maxpca/detail/types.hpp>
#include <maxpca/io/detail/singles.hpp>

namespace maxpca::io::detail {

/// A way to write some numbers as whole ones, in the same order.
class Numbering {
 public:
  static constexpr unsigned singles = 16;
  static constexpr unsigned doubles = 17;

  static constexpr unsigned decimal_singles = 18;  ///< As a NetCDF file's floats are read.
  static constexpr unsigned last = 31;

  /// Below `singles`, the kind is a number of decimals. Above `decimal_singles`, it is 17 plus a
  /// number of significant digits.
  explicit Numbering(unsigned kind)
      : kind_(kind),
        factor_(power_of_ten(kind > decimal_singles ? kind - decimal_singles : kind)) {}

  /// The one with the smallest steps that gives each value back. The values must increase.
  static Numbering suiting(const std::vector<double>& values) {
    const Numbering fixed =
        first_suiting({0, 1, 2, 3, 4, 5, 6, singles, decimal_singles, 7, 8, 9, 10, 11, 12}, values);
    std::vector<unsigned> kinds(last - decimal_singles);
    std::iota(kinds.begin(), kinds.end(), decimal_singles + 1);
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
    if (is_single()) size = copied<std::uint32_t>(static_cast<float>(std::abs(x)));
    if (kind_ == doubles) size = copied<std::uint64_t>(std::abs(x));
    if (kind_ > decimal_singles && x != 0) size = size_in_digits(std::abs(x));
    return x < 0 ? zero - size : zero + size;
  }

  double value(std::uint64_t key) const {
    const std::uint64_t size = key < zero ? zero - key : key - zero;
    const double sign = key < zero ? -1 : 1;
    if (kind_ < singles) return sign * static_cast<double>(size) / factor_;
    if (kind_ > decimal_singles) return size == 0 ? 0 : sign * value_of_digits(size);
    if (!is_single()) return sign * copied<double>(size);
    const double single = sign * copied<float>(static_cast<std::uint32_t>(size));
    return kind_ == singles ? single : as_decimal(single);
  }

 private:
  static constexpr std::uint64_t zero = std::uint64_t{1} << 63U;

  /// The last digit's place is a power of ten up to this, up or down. Those are exact doubles.
  static constexpr int farthest = 22;

  bool is_single() const { return kind_ == singles || kind_ == decimal_singles; }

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
        return std::abs(x) < (tried.is_single() ? 1e38
                              : kind > doubles  ? 1e22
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
    const auto place =
        static_cast<int>(std::min<std::uint64_t>((size - 1) / decade, std::uint64_t{2} * farthest));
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

}  // namespace maxpca::io::detail
