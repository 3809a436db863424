#include <string>
#include <string_view>

#include <maxpca/io/detail/encoding.hpp>

#include "support/catch.hpp"

using maxpca::io::Encoding;
using maxpca::io::detail::decode;

namespace {

std::string utf16_bytes(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

}  // namespace

TEST_CASE("UTF-16 is found with and without its mark") {
  const std::string expected = "gauge,\xC3\xBC\xF0\x9F\x8C\xA7\n1.5,2.5\n3.5,4.5\n";
  const std::u16string text = u"gauge,\u00FC\U0001F327\n1.5,2.5\n3.5,4.5\n";
  for (const bool big_endian : {false, true}) {
    CHECK(decode(utf16_bytes(u"\uFEFF" + text, big_endian)) == expected);
    CHECK(decode(utf16_bytes(text, big_endian)) == expected);
  }
  CHECK(decode("\xFF\xFE\x01\xD8") == "\xEF\xBF\xBD");
  CHECK_THROWS_WITH(decode("\xFF\xFE"
                           "a"),
                    says("cut off"));
}

TEST_CASE("bytes that are not UTF-8 are Windows-1252") {
  CHECK(decode("\xEF\xBB\xBF\xC3\xBC") == "\xC3\xBC");
  CHECK(decode("\xFC \x80") == "\xC3\xBC \xE2\x82\xAC");
  CHECK(decode("\xC3\xBC \xFC") == "\xC3\xBC \xC3\xBC");
  CHECK(decode("\xC3\xBC", Encoding::windows1252) == "\xC3\x83\xC2\xBC");
  for (const std::string bad :
       {"\xFC", "\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"}) {
    CHECK_THROWS_WITH(decode("a\n" + bad, Encoding::utf8), says("line 2 is not UTF-8"));
  }
}

TEST_CASE("a binary file is called so") {
  CHECK_THROWS_WITH(decode("PK\x03\x04..."), says("xlsx"));
  CHECK_THROWS_WITH(decode("\x1F\x8B\x08"), says("gzip"));
  CHECK_THROWS_WITH(decode(std::string(100, '\0')), says("binary"));
}
