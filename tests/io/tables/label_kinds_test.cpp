#include <optional>
#include <string>

#include <maxpca/io/tables/table.hpp>

#include "io/tables/rows.hpp"
#include "support/catch.hpp"

namespace table_tests {

using namespace maxpca::io;
using namespace tables;

namespace {

/// What becomes of a first column with the cells `first(0)`, `first(1)`, ...
template <class First>
std::optional<LabelKind> kind_of_first(const std::string& name, First first) {
  const Table table = parse_table(generated(name.empty() ? "" : name + ",a,b", 24, [&](int i) {
    return std::to_string(first(i)) + ',' + measured(i);
  }));
  REQUIRE(table.labels.size() + table.names.size() == 3);
  return table.labels.empty() ? std::nullopt : std::optional(table.labels[0].kind);
}

}  // namespace

TEST_CASE("numbers that count or date the rows are labels") {
  for (const std::string name : {"", "x"}) {
    CHECK(kind_of_first(name, [](int i) { return i + 1; }) == LabelKind::index);
    CHECK(kind_of_first(name, [](int i) { return 1990 + i + i / 10; }) == LabelKind::year);
    CHECK(kind_of_first(name, [](int i) { return 1990 + i * 7 % 24; }) == LabelKind::year);
    CHECK(kind_of_first(name, [](int i) { return 20010601 + i * 7 % 24; }) == LabelKind::date);
    CHECK(kind_of_first(name, [](int i) { return 200101 + i / 12 * 100 + i % 12; }) ==
          LabelKind::date);
    CHECK(kind_of_first(name, [](int i) { return 37043 + 7 * i; }) == LabelKind::date);
  }
  CHECK(kind_of_first("Year", [](int i) { return 1990 + i % 3; }) == LabelKind::year);
  CHECK(kind_of_first("MESS_DATUM", [](int i) { return 37043 + i * i; }) == LabelKind::date);
  CHECK(kind_of_first("index", [](int i) { return i * 7 % 24; }) == LabelKind::index);
  CHECK(kind_of_first("STATIONS_ID", [](int) { return 433; }) == LabelKind::index);
}

TEST_CASE("measurements in whole numbers are variables") {
  for (const std::string name : {"", "Q", "NO"}) {
    CHECK_FALSE(kind_of_first(name, [](int i) { return 1950 + i * 37 % 101; }));
    CHECK_FALSE(kind_of_first(name, [](int i) { return 37000 + i * 370 % 1001; }));
  }
  const std::string sorted = generated(
      "Q,a,b", 24, [](int i) { return std::to_string(1900 + i * i / 2) + ',' + measured(i); });
  CHECK(names(sorted) == Texts{"Q", "a", "b"});
  CHECK_THAT(joined(parse_table(sorted).warnings), says("`labels`"));
}

TEST_CASE("year, month and day are labels, and make a date") {
  const auto row = [](int i) {
    return "2001," + std::to_string(1 + i / 4) + ',' + std::to_string(7 + i % 4) + ',' +
           measured(i);
  };
  for (const std::string header : {"", "YY,MM,DD,a,b", "year,month,day,a,b"}) {
    const Table table = parse_table(generated(header, 12, row));
    CHECK(table.names.size() == 2);
    REQUIRE(table.labels.size() == 4);
    CHECK(table.labels[3].cells.front() == "2001-01-07");
    CHECK(table.labels[3].cells.back() == "2001-03-10");
  }
  CHECK(names("year,mm,b\n2001,30,2\n2002,4,1\n") == Texts{"mm", "b"});
}

TEST_CASE("text is carried along as it is written") {
  const Table table =
      parse_table("day,a,note\n1 Jun 2001,1,\"say \"\"hi\"\", twice\"\n2 Jun 2001,2,5\" pipe\n");
  REQUIRE(table.labels.size() == 2);
  CHECK(table.labels[0].kind == LabelKind::date);
  CHECK(table.labels[1].kind == LabelKind::text);
  CHECK(table.labels[1].cells == Texts{"say \"hi\", twice", "5\" pipe"});
  CHECK_THAT(joined(table.notes), says("\"day\" (date), \"note\" (text)"));
}

TEST_CASE("a column of text with a few numbers is set aside with a warning") {
  const Table table = parse_table(
      generated("a,b,c", 20, [](int i) { return measured(i) + (i == 5 ? ",3" : ",dry"); }));
  CHECK(table.names == Texts{"a", "b"});
  CHECK_THAT(joined(table.warnings), says("\"dry\"") && says("`na`"));
}

}  // namespace table_tests
