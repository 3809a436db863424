#include <algorithm>
#include <cstdlib>
#include <random>
#include <string>

#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

#include "support/catch.hpp"

TEST_CASE("numbers of any length are rounded as strtod rounds them") {
  static const maxpca::io::detail::CellReader read({}, {});
  std::mt19937 random(1);
  int wrong = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string text;
    for (auto digits = 1 + random() % 22; digits > 0; --digits) {
      text += static_cast<char>('0' + random() % 10);
    }
    text.insert(random() % text.size(), ".");
    if (random() % 4 == 0) text += "e-" + std::to_string(random() % 200);
    if (random() % 2 == 0) text.insert(0, "-");
    const double expected = std::strtod(text.c_str(), nullptr);
    if (read(text).number.value != expected) ++wrong;
    std::replace(text.begin(), text.end(), '.', ',');
    if (read(text).number.value != expected) ++wrong;
  }
  CHECK(wrong == 0);
}

TEST_CASE("what only resembles a number is none") {
  for (const char* text :
       {"", "-", "1e", "e5", "0x10", "1.2.3", "1,23,4", "12,", "1 2", "--1", "1-", "0 123"}) {
    CAPTURE(text);
    CHECK_FALSE(maxpca::io::detail::read_number(text));
  }
}
