#pragma once

#include <algorithm>
#include <charconv>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/compositions.hpp>
#include <maxpca/io/detail/text.hpp>

// Unicode has two forms of a letter such as ü: one character, or a letter and a mark, as in the
// names of files on macOS.
namespace maxpca::io::detail {

/// The one character for a letter and a mark, or 0.
inline char32_t composed(char32_t letter, char32_t mark) {
  // Korean syllables follow from a formula.
  constexpr char32_t first_syllable = 0xAC00;
  if (letter - 0x1100 < 19 && mark - 0x1161 < 21) {
    return first_syllable + ((letter - 0x1100) * 21 + mark - 0x1161) * 28;
  }
  if (letter - first_syllable < 11'172 && (letter - first_syllable) % 28 == 0 &&
      mark - 0x11A8 < 27) {
    return letter + mark - 0x11A7;
  }
  const auto code = [](const char* digits) {
    unsigned value = 0;
    std::from_chars(digits, digits + 4, value, 16);
    return static_cast<char32_t>(value);
  };
  for (const auto& [own, letters] : compositions) {
    for (std::size_t at = 0; own == mark && at < letters.size(); at += 8) {
      if (code(&letters[at]) == letter) return code(&letters[at + 4]);
    }
  }
  return 0;
}

/// The characters of a name in UTF-8, which are the same for both its forms.
inline std::u32string characters_of(std::string_view name) {
  std::u32string found;
  while (!name.empty()) {
    const std::size_t length = std::max<std::size_t>(1, utf8_length(name));
    char32_t next = static_cast<unsigned char>(name[0]) & (length == 1 ? 0xFFU : 0x7FU >> length);
    for (const char byte : name.substr(1, length - 1))
      next = next << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
    name.remove_prefix(length);
    const char32_t both = found.empty() || length == 1 ? 0 : composed(found.back(), next);
    if (both != 0) found.pop_back();
    found.push_back(both != 0 ? both : next);
  }
  return found;
}

/// Spells each name as it was first met.
class Spellings {
 public:
  explicit Spellings(const std::vector<std::string>& known = {}) {
    for (const std::string& name : known) (*this)(name);
  }

  std::string operator()(const std::string& name) {
    if (std::all_of(name.begin(), name.end(), is_ascii)) return name;
    return first_.try_emplace(characters_of(name), name).first->second;
  }

 private:
  std::map<std::u32string, std::string> first_;
};

}  // namespace maxpca::io::detail
