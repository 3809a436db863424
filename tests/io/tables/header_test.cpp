#include <string>

#include <maxpca/io/tables/table.hpp>

#include "io/tables/rows.hpp"
#include "support/catch.hpp"

namespace table_tests {

using namespace maxpca::io;
using namespace tables;

TEST_CASE("titles, details and units around the header are skipped") {
  const std::string top =
      GENERATE(as<std::string>{}, "Report\n\na,b,c\n", "Report,,\n,,\na,b,c\n",
               "Source:,Agency,Munich\na,b,c\n", "Lat,48.5,\nLon,11.2,\na,b,c\n",
               "Lat,48.5\n2024\n\na,b,c\n", "North,,South\na,b,c\n", "# made today\na,b,c\n",
               "# a, b, c\n#\n", "# a,b,c\n# mm,mm,mm\n", "a,b,c\nmm,m3/s,[K]\n", "a,b,c\n-,-,-\n",
               "a,b,c\n\nQ,Q,Q\n", "a,b,c\n-----\n");
  CAPTURE(top);
  CHECK(names(top + "1,2,3\n6,5,4\n") == Texts{"a", "b", "c"});
  CHECK(rows(top + "1,2,3\n6,5,4\n") == Rows{{1, 2, 3}, {6, 5, 4}});
}

TEST_CASE("names are told from descriptions of the columns") {
  const std::string data = "1.1.2001;1;2\n2.1.2001;3;4\n";
  CHECK(names("Name;A;B\nRiver;Inn;Isar\nArea;12;13\nDate;Q;Q\n" + data) == Texts{"A", "B"});
  CHECK(names(";A;B\ndate;mm;m3/s\n" + data) == Texts{"A", "B"});
  CHECK(names("Weekly peaks\na b\n1 2\n") == Texts{"a", "b"});
  CHECK(names("m,s\n1,2\n") == Texts{"m", "s"});
  CHECK(names("NA,EU\n1,2\n") == Texts{"NA", "EU"});
}

TEST_CASE("quotes that a number needs do not make it a name") {
  CHECK(rows("\"1,234.5\",\"2,345.5\"\n1.5,2.5\n") == Rows{{1234.5, 2345.5}, {1.5, 2.5}});
}

TEST_CASE("a first row of gaps is data") {
  CHECK(rows("a,b\nNA,NA\n1,2\n") == Rows{{gap, gap}, {1, 2}});
  CHECK(rows("d,a,b\n2001-01-01,-,-\n2001-01-02,1,2\n") == Rows{{gap, gap}, {1, 2}});
}

TEST_CASE("a table may have no header") {
  const Table table = parse_table("Title\n1,2,3\n4,5,6\n");
  CHECK_FALSE(table.has_header);
  CHECK(table.names == Texts{"V1", "V2", "V3"});
  CHECK(rows(table) == Rows{{1, 2, 3}, {4, 5, 6}});
  CHECK(parse_table("15,22\n" + generated("", 20, measured)).values.rows() == 21);
}

TEST_CASE("of two rows that differ in length, the one that departs from the header is blamed") {
  CHECK_THROWS_WITH(parse_table("site,a,b\nInn,1,0\nIsar,2,5,7\n"), says("line 3"));
  CHECK_THROWS_WITH(parse_table("site,a,b\nInn,1,0,3\nIsar,2,5\n"), says("line 2"));
}

TEST_CASE("a header may be one name short") {
  CHECK(rows("\"a\" \"b\"\n\"7\" 1 2\n\"3\" 3 4\n") == Rows{{1, 2}, {3, 4}});
  CHECK(names("a,b\nInn,1,2\nIsar,3,4\n") == Texts{"a", "b"});
  CHECK(names("Date a\n2001-01-01 12:00 1\n2001-01-02 12:00 3\n") == Texts{"a"});
  CHECK_THROWS_WITH(parse_table("site,a\nInn,1,ok\nIsar,3,ok\n"), says("2 names"));
  CHECK_THROWS_WITH(parse_table("a,b\n1.5,1,2\n0.5,3,4\n"), says("2 names"));
}

TEST_CASE("numbers may name the columns") {
  const std::string data = generated("", 20, measured);
  CHECK(names("10401,10402\n" + data) == Texts{"10401", "10402"});
  CHECK(names("0,1\n" + data) == Texts{"0", "1"});
  CHECK(names("007,003\n" + data) == Texts{"007", "003"});
  CHECK(names("\"15\",\"22\"\n" + data) == Texts{"15", "22"});
  CHECK(names("Inn,10402\n" + data) == Texts{"Inn", "10402"});

  const std::string dated = "2001-01-01,150,250\n2001-01-02,350,450\n";
  CHECK(names(",101,102\n" + dated) == Texts{"101", "102"});
  CHECK(names(",101.0,102.0\n" + dated) == Texts{"101.0", "102.0"});
  CHECK(names(",,102\n" + dated) == Texts{"V2", "102"});
  CHECK(names("date,0.5,1.5\n" + dated) == Texts{"0.5", "1.5"});
  CHECK(names("year,101,102\n2001,150,250\n2002,350,450\n") == Texts{"101", "102"});
  CHECK(names(",0,1\n0,15,25\n1,35,45\n") == Texts{"0", "1"});

  CHECK_THROWS_WITH(parse_table(",0.5,1.5\n" + dated), says("`header`"));
  CHECK_THROWS_WITH(parse_table("10401,10402\n1,2\n5,3\n"), says("`header`"));
  CHECK_THAT(joined(parse_table("a,b\n10401,10402\n" + data).warnings), says("`units_row = true`"));
}

TEST_CASE("options overrule the guesses about the header") {
  TableOptions options;
  options.header = true;
  CHECK(names("10401,10402\n1,2\n5,3\n", options) == Texts{"10401", "10402"});
  CHECK(rows("1,2\n1,2\n5,3\n", options) == Rows{{1, 2}, {5, 3}});
  options.header = false;
  CHECK(rows("10401,10402\n1,2\n", options) == Rows{{10401, 10402}, {1, 2}});

  options = {};
  options.units_row = true;
  CHECK(rows("a,b\n1,1\n5,3\n7,2\n", options) == Rows{{5, 3}, {7, 2}});
  CHECK(rows("a,b\nflow,depth\n5,3\n", options) == Rows{{5, 3}});
  options.units_row = false;
  CHECK(rows("a,b\n-,-\n5,3\n", options) == Rows{{gap, gap}, {5, 3}});

  options = {};
  options.skip = 2;
  CHECK(parse_table("x,y\n8,9\na,b\n1,2\n", options).lines == std::vector<std::size_t>{4});
  options.skip = 9;
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n", options), says("`skip`"));
}

TEST_CASE("names that are made up get a note, unless the user said that there are none") {
  const std::string text = "1.5,2.5\n6.5,0.5\n";
  CHECK_THAT(parse_table(text).remarks.at(0).text(), says("found no header"));
  TableOptions options;
  options.header = false;
  CHECK(parse_table(text, options).remarks.empty());
}

}  // namespace table_tests
