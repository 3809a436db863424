#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/detail/check.hpp>

// Whole numbers as bits, and bits as the letters of Base64, six to a letter and the lowest first.
namespace maxpca::io::detail {

inline constexpr std::string_view bit_letters =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Numbers go in blocks. Each has a width, and may add each number's higher bits in unary (Rice).
inline constexpr std::size_t block_of_numbers = 64;

class BitWriter {
 public:
  void put(std::uint64_t value, unsigned width) {
    if (width > 32) put_short(value, 32);
    put_short(width > 32 ? value >> 32U : value, width > 32 ? width - 32 : width);
  }

  /// The reader must know how many there are.
  void put_numbers(const std::vector<std::uint64_t>& numbers) {
    for (std::size_t first = 0; first < numbers.size(); first += block_of_numbers) {
      const auto count = static_cast<Index>(std::min(block_of_numbers, numbers.size() - first));
      const maxpca::detail::Entries<const std::uint64_t> block{&numbers[first], count};
      const auto [width, unary] = shortest_form(block);
      put(width - 1, 6);
      put(unary ? 1 : 0, 1);
      for (const std::uint64_t number : block) {
        put(number, width);
        if (!unary) continue;
        auto high = static_cast<unsigned>(number >> width);
        for (; high > 30; high -= 30) put_short(~std::uint64_t{0}, 30);
        put_short((std::uint64_t{1} << high) - 1, high + 1);
      }
    }
  }

  std::string finish() {
    put(0, 5);
    write_letters();
    return std::move(text_);
  }

 private:
  void put_short(std::uint64_t value, unsigned width) {
    waiting_ |= (value & ((std::uint64_t{1} << width) - 1)) << count_;
    count_ += width;
    if (count_ >= 30) write_letters();
  }

  void write_letters() {
    std::array<char, 10> letters{};
    const std::size_t count = count_ / 6;
    for (std::size_t j = 0; j < letters.size(); ++j)
      letters[j] = bit_letters[waiting_ >> 6 * j & 63U];
    text_.append(letters.data(), count);
    waiting_ >>= 6 * count;
    count_ %= 6;
  }

  static std::pair<unsigned, bool> shortest_form(
      maxpca::detail::Entries<const std::uint64_t> block) {
    const std::uint64_t largest = *std::max_element(block.begin(), block.end());
    unsigned whole = 1;
    while (whole < 64 && largest >> whole > 0) ++whole;
    const auto count = static_cast<std::uint64_t>(block.count);
    std::pair<unsigned, bool> best{whole, false};
    std::uint64_t least = count * whole;
    for (unsigned cut = 2; cut < std::min(whole, 8U); ++cut) {
      std::uint64_t bits = count * (whole - cut + 1);
      for (const std::uint64_t number : block) bits += number >> (whole - cut);
      if (bits < least) best = {whole - cut, true};
      least = std::min(least, bits);
    }
    return best;
  }

  std::string text_;
  std::uint64_t waiting_ = 0;
  unsigned count_ = 0;
};

/// Throws std::invalid_argument for a text that no writer wrote.
class BitReader {
 public:
  explicit BitReader(std::string_view text) : text_(text) {}

  std::uint64_t get(unsigned width) {
    if (width <= 32) return get_short(width);
    const std::uint64_t low = get_short(32);
    return low | get_short(width - 32) << 32U;
  }

  std::vector<std::uint64_t> get_numbers(std::uint64_t count) {
    maxpca::detail::require(count <= 6 * text_.size() + count_, "the text ends too early");
    std::vector<std::uint64_t> numbers(static_cast<std::size_t>(count));
    for (std::size_t first = 0; first < numbers.size(); first += block_of_numbers) {
      const auto width = static_cast<unsigned>(get(6) + 1);
      const bool unary = get(1) == 1 && width < 64;
      for (std::size_t i = first; i < std::min(numbers.size(), first + block_of_numbers); ++i) {
        numbers[i] = get(width);
        if (unary) numbers[i] += get_unary() << width;
      }
    }
    return numbers;
  }

  bool is_at_end() const { return text_.empty() && count_ < 6; }

 private:
  std::uint64_t get_short(unsigned width) {
    if (count_ < width) refill(width);
    const std::uint64_t value = waiting_ & ((std::uint64_t{1} << width) - 1);
    waiting_ >>= width;
    count_ -= width;
    return value;
  }

  /// Up to seven bits are read at once, by a table of how many ones they begin with.
  std::uint64_t get_unary() {
    static constexpr auto ones = [] {
      std::array<std::uint8_t, 128> table{};
      for (std::size_t bits = 1; bits < table.size(); bits += 2)
        table[bits] = static_cast<std::uint8_t>(table[bits / 2] + 1);
      return table;
    }();
    for (std::uint64_t sum = 0;; sum += 7) {
      if (count_ < 7) refill(1);
      const unsigned run = ones[waiting_ & 127U];
      get_short(std::min(run + 1, 7U));
      if (run < 7) return sum + run;
    }
  }

  void refill(unsigned wanted) {
    static constexpr auto digits = [] {
      std::array<std::uint8_t, 256> table{};
      for (std::uint8_t& digit : table) digit = 64;
      for (std::uint8_t digit = 0; digit < 64; ++digit)
        table[static_cast<std::uint8_t>(bit_letters[digit])] = digit;
      return table;
    }();
    std::uint64_t seen = 0;
    std::uint64_t bits = 0;
    const std::size_t count = std::min<std::size_t>((64 - count_) / 6, text_.size());
    for (std::size_t j = count; j > 0; --j) {
      const std::uint64_t digit = digits[static_cast<std::uint8_t>(text_[j - 1])];
      bits = bits << 6U | digit;
      seen |= digit;
    }
    waiting_ |= bits << count_;
    count_ += static_cast<unsigned>(6 * count);
    text_.remove_prefix(count);
    if (seen >= 64) throw std::invalid_argument("the text must hold only the letters of Base64");
    if (count_ < wanted) throw std::invalid_argument("the text ends too early");
  }

  std::string_view text_;
  std::uint64_t waiting_ = 0;
  unsigned count_ = 0;
};

}  // namespace maxpca::io::detail
