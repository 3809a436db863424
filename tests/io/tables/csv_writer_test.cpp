#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>

#include <maxpca/io/tables/csv_writer.hpp>

#include "io/tables/rows.hpp"
#include "support/catch.hpp"

namespace table_tests {

using namespace maxpca::io;
using namespace tables;

namespace {

std::string csv_of(const Table& table) {
  std::ostringstream out;
  write_csv(out, table);
  return out.str();
}

Table two_by_two(const Texts& names) {
  Table table;
  table.names = names;
  table.values.resize(2, 2);
  table.values << 0.1, std::numeric_limits<double>::quiet_NaN(), -100000, 1e-7;
  return table;
}

}  // namespace

TEST_CASE("labels are written first, and numbers in their shortest form") {
  Table table = two_by_two({"a", "b"});
  table.labels = {{"site", LabelKind::text, {"Inn, upper", "5\" pipe"}}};
  const std::string body = "\"Inn, upper\",0.1,NA\n\"5\"\" pipe\",-100000,1e-07\n";
  CHECK(csv_of(table) == "site,a,b\n" + body);
  std::ostringstream out;
  write_csv_rows(out, table);
  CHECK(out.str() == body);
}

TEST_CASE("no text is written as a formula") {
  Table table = two_by_two({"=1+1", "@x"});
  table.labels = {{"-", LabelKind::text, {"+cmd", " =A1"}}};
  CHECK(csv_of(table) == "\"'-\",\"'=1+1\",\"'@x\"\n'+cmd,0.1,NA\n\"' =A1\",-100000,1e-07\n");
  CHECK(parse_table(csv_of(table)).labels.at(0).cells == table.labels[0].cells);
}

TEST_CASE("any names are read back") {
  const Texts odd{"a",   "10401", "-1.5",       "NA",    "inf", "#",  "# x", "=1",
                  "'=1", "'",     "a,b",        "a;b",   "a b", "\"", "mm",  "m/s",
                  "x:",  "sep=;", "2001-01-01", "Total", "`_`", "```"};
  for (const std::string& first : odd) {
    for (const std::string& second : odd) {
      if (first == second) continue;
      const Table table = two_by_two({first, second});
      CAPTURE(csv_of(table));
      CHECK(names(csv_of(table)) == table.names);
      CHECK(rows(csv_of(table)) == rows(table));
    }
  }
}

TEST_CASE("any finite number is read back exactly") {
  Table table;
  table.names = {"a", "b", "c"};
  table.values.resize(3000, 3);
  std::mt19937_64 random(1);
  for (double& x : table.values.reshaped()) {
    const std::uint64_t bits = random();
    std::memcpy(&x, &bits, sizeof x);
    if (!std::isfinite(x)) x = 0;
  }
  table.values(0, 0) = std::numeric_limits<double>::denorm_min();
  CHECK(rows(csv_of(table)) == rows(table));
}

TEST_CASE("the writer reports a failed stream and a table of uneven parts") {
  std::ostream closed(nullptr);
  CHECK_THROWS_AS(write_csv(closed, two_by_two({"a", "b"})), Error);
  CHECK_THROWS_AS(csv_of(two_by_two({"a"})), std::invalid_argument);
}

}  // namespace table_tests
