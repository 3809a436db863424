#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <type_traits>

#include <maxpca/detail/random.hpp>

namespace maxpca::detail {

inline std::uint64_t bits_of(double number) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  return bits;
}

/// Sums up some values in 64 bits, to notice a mix-up. It is no defence against forgery.
class Digest {
 public:
  template <typename Whole, typename = std::enable_if_t<std::is_integral_v<Whole>>>
  void add(Whole number) {
    state_ = mix(state_ + 1) ^ static_cast<std::uint64_t>(number);
  }

  void add(double number) { add(bits_of(number + 0.0)); }  // The sum makes 0 of −0.

  void add(const std::string& text) {
    add(text.size());
    for (const char letter : text) add(static_cast<unsigned char>(letter));
  }

  template <typename Contiguous>
  void add_all(const Contiguous& values) {
    add(values.size());
    for (const auto& value : entries(values)) add(value);
  }

  /// Takes about seven digits of a computed number, on which all processors agree.
  void add_rounded(double number) {
    constexpr unsigned dropped = 30;
    add((bits_of(number + 0.0) + (std::uint64_t{1} << (dropped - 1))) >> dropped);
  }

  std::uint64_t value() const { return mix(state_); }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace maxpca::detail
