#include <cmath>
#include <sstream>

#include <maxpca/io/tables/known_levels.hpp>

#include "support/catch.hpp"

namespace {

std::vector<maxpca::KnownLevel> known_levels_in(const std::string& text) {
  std::istringstream stream(text);
  return maxpca::io::read_known_levels({stream, "official.csv"});
}

TEST_CASE("known levels are read by the names of their columns, in any dialect") {
  const auto known = known_levels_in(
      GENERATE(as<std::string>(), "variable,return_period,level\n007,2.5,80.5\n007,inf,900\n",
               "level;source;variable;return_period\r\n80,5;x;007;2,5\r\n900;y;007;Inf\r\n"));
  REQUIRE(known.size() == 2);
  CHECK(known[0].variable == "007");
  CHECK(known[0].return_period == 2.5);
  CHECK(known[0].level == 80.5);
  CHECK(std::isinf(known[1].return_period));
}

TEST_CASE("a fault among known levels is named with its line") {
  const auto with = [](const std::string& line) {
    return known_levels_in("variable,return_period,level\nUlm,10,500\n" + line + "\n");
  };
  CHECK_THROWS_WITH(with("Ulm,-1,900"), says("line 3: the return period must be a positive"));
  CHECK_THROWS_WITH(with("Ulm,\"1,000\",900"), says("line 3: the return period"));
  CHECK_THROWS_WITH(with("Ulm,100,"), says("line 3: the level of \"Ulm\" is missing"));
  CHECK_THROWS_WITH(with(",100,900"), says("line 3: the variable has no name"));
  CHECK_THROWS_WITH(with("Ulm,10,900"), says("already has this return period in line 2"));
  CHECK_THROWS_WITH(known_levels_in("variable,level\nUlm,5\n"), says("return_period"));
}

}  // namespace
