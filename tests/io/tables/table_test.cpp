#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <random>
#include <sstream>
#include <string>

#include <maxpca/io/limits.hpp>
#include <maxpca/io/tables/table.hpp>

#include "io/tables/rows.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"

namespace table_tests {

using namespace maxpca::io;
using namespace tables;

TEST_CASE("a clean table is read without a remark") {
  const Table table = parse_table("a,b\n1.5,-2\nNA,4e2\n");
  CHECK(table.names == Texts{"a", "b"});
  CHECK(rows(table) == Rows{{1.5, -2}, {gap, 400}});
  CHECK(table.lines == std::vector<std::size_t>{2, 3});
  CHECK(table.has_header);
  CHECK(table.labels.empty());
  CHECK(table.notes.empty());
  CHECK(table.warnings.empty());
}

TEST_CASE("a table is the same in every dialect") {
  const std::string text = GENERATE(
      as<std::string>{}, "a,b\r\n1.5,2\r\n3,4.25\r\n", "a,b\r1.5,2\r3,4.25", "a;b\n1,5;2\n3;4,25\n",
      "a\tb\n1,5\t2\n3\t4,25\n", "  a    b\n 1.5 \t 2 \n 3  4.25\n", "a b\n1,5 2\n3 4,25\n",
      "a, b\n1.5, 2\n3, 4.25\n", "a,b,\n1.5,2,\n3,4.25\n,,\n", "a,b\n1.5,2,\n3,4.25,\n",
      "sep=;\na;b\n1.5;2\n3;4.25\n", "\"a\",\"b\"\n\"1,5\",\"2\"\n\"3\",\"4,25\"\n",
      "a,b\n\n1.5,2\n  \n# remark\n3,4.25\n\n\x1A",
      "| a | b |\n|---|---|\n| 1.5 | 2 |\n| 3 | 4.25 |\n", "```csv\na,b\n1.5,2\n3,4.25\n```\n",
      "a,b\n1.5,2\n\xEF\xBB\xBF"
      "a,b\n3,4.25\n",
      "a,b\n\xC2\xA0"
      "1.5,+2.\n3.0D+00,425E-2\xC2\xA0\n");
  CAPTURE(text);
  CHECK(names(text) == Texts{"a", "b"});
  CHECK(rows(text) == Rows{{1.5, 2}, {3, 4.25}});
}

TEST_CASE("tabs keep empty cells and labels with spaces") {
  CHECK(rows("site\ta\tb\nst 1\t1\t\nst 2\t\t2\n") == Rows{{1, gap}, {gap, 2}});
}

TEST_CASE("every row may have a cell of several lines") {
  CHECK(rows("note,a\n\"x,1,2,3\n4\",1.5\n") == Rows{{1.5}});
  const auto row = [](int i) { return measured(i) + ",\"read at 7,\n8 and 9\"," + measured(i); };
  const Table table = parse_table(generated("a,b,note,c,d", 500, row));
  CHECK(table.names == Texts{"a", "b", "c", "d"});
  CHECK(table.lines.back() == 1000);
}

TEST_CASE("gaps have many spellings") {
  for (const std::string word : {"", "NA", "n/a", "NaN", "null", "#N/A", "-", ".", "\"\""}) {
    CHECK(rows("a,b\n1,2\n" + word + ",3\n") == Rows{{1, 2}, {gap, 3}});
  }
  TableOptions options;
  options.na = {"-999", "broken"};
  CHECK(rows("a;b\n-999,0;broken\n-9,99e2;-999\n1;2\n", options) ==
        Rows{{gap, gap}, {gap, gap}, {1, 2}});
  CHECK(rows("a,b,c\n,7,1\n,7,2\n") == Rows{{gap, 7, 1}, {gap, 7, 2}});
}

TEST_CASE("an undeclared sentinel is read, with a warning") {
  const Table table = parse_table("a,b\n1,2\n3,-999\n-999.0,5\n");
  CHECK(table.values(1, 1) == -999);
  CHECK_THAT(joined(table.warnings), says("2 cells") && says("`na = -999`"));
  CHECK(parse_table("a,b\n950,-999\n999,-1200\n870,-700\n").warnings.empty());
}

TEST_CASE("a stray word is an error that names its place") {
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n3,x\n5,6\n"), says("line 3, column 2 (b): \"x\""));
  CHECK_THROWS_WITH(parse_table("a,b\nx,2\n3,4\n5,6\n"), says("line 2, column 1"));
  CHECK_THROWS_WITH(parse_table("a,b\nx,y\n3,4\n5,6\n"), says("line 2, column 1"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n3,4\nx,6\n"), says("line 4, column 1"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n3,4\nx,y\n"), says("line 4, column 1"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n3,4\nx,\n"), says("line 4, column 1"));
  CHECK_THROWS_WITH(parse_table("x,2.5\n3.5,4.5\n5.5,6.5\n"), says("line 1, column 1"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,x\n2,y\n3,z\n4,5\n"), says("the first of 3"));
  CHECK_THROWS_WITH(parse_table("t,a\n\"two\nlines\",1\nu,x\n"), says("line 4, column 2"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,<0.1\n2,<0.2\n"), says("\"<0.1\" is not a number"));
}

TEST_CASE("infinities and spreadsheet errors are refused") {
  CHECK_THROWS_WITH(parse_table("a,b\n1,-Inf\n"), says("infinite"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,1e999\n"), says("beyond the range"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n#DIV/0!,3\n"), says("line 3") && says("spreadsheet"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n####,3\n"), says("spreadsheet"));
}

TEST_CASE("a ragged row is an error") {
  CHECK_THROWS_WITH(parse_table("a,b,c\n1,2\n3,4,5\n6,7,8\n"), says("line 2 has 2 cells"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n3,4,5\n6,7\n"), says("line 3 has 3 cells"));
  CHECK_THROWS_WITH(parse_table("a,b,c\n1,2,3\n4,5,6\n7,8"), says("cut off"));
  CHECK_THROWS_WITH(parse_table("site,a\nInn,2\nIsar,5\nLe"), says("cut off"));
  CHECK_THROWS_WITH(parse_table("d,a\n2001-01-01,2\n2001-01-02,5\n2001-0"), says("cut off"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,5,2,5\n3,5,4,5\n"), says("2 names") && says("4 cells"));
  CHECK_THROWS_WITH(parse_table("a\n1,5\n2,5\n1,7\n"), says("`separator`"));
}

TEST_CASE("a trailing separator does not hide a lost cell") {
  CHECK_THROWS_WITH(parse_table("a,b\n1,2,\n3,\n5,6,\n"), says("line 3 has 1 cell"));
  CHECK_THROWS_WITH(parse_table("1,2,\n3,\n5,6,\n"), says("line 2 has 1 cell"));
  CHECK(rows("a,b\n1,2,\n3,,\n5,6,\n") == Rows{{1, 2}, {3, gap}, {5, 6}});
}

TEST_CASE("a short table is found above many empty rows") {
  CHECK(rows("a;b\n1;2\n" + generated("", 5000, [](int) { return std::string(";"); })) ==
        Rows{{1, 2}});
}

TEST_CASE("thousands are read where the file shows its decimal mark") {
  CHECK(rows("a;b\n1.234;5,5\n1.234.567;6\n") == Rows{{1234, 5.5}, {1234567, 6}});
  CHECK(rows("a,b\n\"1,234\",5.5\n\"-1,234.5\",6\n") == Rows{{1234, 5.5}, {-1234.5, 6}});
  CHECK(rows("a;b\n1\xC2\xA0"
             "234,5;\xE2\x88\x92"
             "2\n") == Rows{{1234.5, -2}});
  CHECK(rows("a,b\n1.234,5\n") == Rows{{1.234, 5}});
  CHECK_THROWS_WITH(parse_table("a;b\n1.234;5\n987;6\n"),
                    says("line 2") && says("`decimal = point`"));
  CHECK_THROWS_WITH(parse_table("a,b\n\"1,234\",5\n"), says("`decimal = comma`"));
  CHECK_THROWS_WITH(parse_table("a;b\n1,5;2,5\n3.5;4,5\n"), says("line 3, column 1"));

  TableOptions options;
  options.decimal = Decimal::comma;
  CHECK(rows("a;b\n1.234;5,678\n", options) == Rows{{1234, 5.678}});
  CHECK_THROWS_WITH(parse_table("a;b\n1.5;2\n", options), says("`decimal`"));
  options.decimal = Decimal::point;
  CHECK(rows("a;b\n1.234;5,678\n", options) == Rows{{1.234, 5678}});
}

TEST_CASE("columns are chosen by name, position or range") {
  const std::string text = "year,A,b,2,note\n2001,1,2,3,x\n2002,4,5,6,y\n";
  TableOptions options;
  options.columns = {"2", "year", "a"};
  CHECK(rows(text, options) == Rows{{3, 2001, 1}, {6, 2002, 4}});
  options.columns = {"2:4"};
  options.exclude = {"b", "note"};
  CHECK(names(text, options) == Texts{"A", "2"});
  CHECK(parse_table(text, options).labels.size() == 1);

  options = {};
  options.labels = {"b"};
  CHECK(parse_table(text, options).labels.at(1).cells == Texts{"2", "5"});
  options.columns = {"b"};
  CHECK_THROWS_WITH(parse_table(text, options), says("`labels` too"));
  options.columns = {"4:9"};
  CHECK_THROWS_WITH(parse_table(text, options), says("`columns`: there is no column \"4:9\""));
  options.columns = {"note"};
  CHECK_THROWS_WITH(parse_table(text, options), says("\"x\" is not a number"));

  options = {};
  options.exclude = {"b"};
  CHECK(rows("a,b\n1,oops\n2,3\n", options) == Rows{{1}, {2}});
}

TEST_CASE("any choice and order of columns keeps each value in its place") {
  std::mt19937 random(1);
  const std::string text = "a,b,c,d,e\n11,12,13,14,15\n\n21,22,23,24,25\n\n31,32,33,34,35\n";
  for (int trial = 0; trial < 50; ++trial) {
    std::vector<int> order{1, 2, 3, 4, 5};
    std::shuffle(order.begin(), order.end(), random);
    order.resize(1 + random() % 5);
    TableOptions options;
    Rows expected(3);
    for (const int j : order) {
      options.columns.push_back(std::to_string(j));
      for (std::size_t i = 0; i < 3; ++i) {
        expected[i].push_back(10 * static_cast<double>(i + 1) + j);
      }
    }
    CHECK(rows(text, options) == expected);
  }
}

TEST_CASE("names are unique and safe to print") {
  const Table table = parse_table("a,a,a_2,\"x\ny\x1B\"\n1,2,3,4\n");
  CHECK(table.names == Texts{"a", "a_3", "a_2", "x y\xEF\xBF\xBD"});
  CHECK_THAT(joined(table.warnings), says("same name"));
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n3,\x1B[2J\n"), !says("\x1B"));
}

TEST_CASE("a file without a table says what it is") {
  CHECK_THROWS_WITH(parse_table(" \n"), says("empty"));
  CHECK_THROWS_WITH(parse_table("a,b\n"), says("no rows"));
  CHECK_THROWS_WITH(parse_table("{\n \"a\": 1\n}\n"), says("JSON"));
  CHECK_THROWS_WITH(parse_table("<!DOCTYPE html>\n"), says("HTML"));
  CHECK_THROWS_WITH(parse_table("d,t\n2001-01-01,x\n"), says("no column of numbers"));
}

TEST_CASE("a line beyond a limit is refused") {
  CHECK_THROWS_WITH(parse_table("a,b\n1,2\n" + std::string(max_columns, ',') + "\n3,4\n"),
                    says("line 3 has more than the limit"));
  TableOptions options;
  options.separator = Separator::comma;
  CHECK_THROWS_WITH(parse_table("a,b\n" + std::string(max_line_bytes + 1, 'x'), options),
                    says("line 2 is longer than the limit"));
}

TEST_CASE("tables come from files and streams") {
  const support::ScratchFolder folder;
  const std::string text = generated("a,b", 20'000, measured);
  std::istringstream stream(text);
  stream.exceptions(std::ios::failbit);
  CHECK(read_table(stream).values == parse_table(text).values);
  CHECK(read_table(folder.write("t.csv", text)).values == parse_table(text).values);
  CHECK_THROWS_WITH(read_table(folder.file("absent.csv")), says("absent.csv"));
  CHECK_THROWS_WITH(read_table(folder.path()), says("folder"));
}

TEST_CASE("one table in eight forms gives one matrix", "[data]") {
  const Table clean = read_table(support::data_file("inputs/clean.csv"));
  REQUIRE(clean.values.rows() == 80);
  CHECK(rows(clean)[0] == std::vector<double>{31.65, 33.44, 42.79, 37.46});
  for (const std::string name :
       {"agency_preamble.csv", "commented_header.txt", "no_header.dat", "numeric_names.csv",
        "r_row_names.csv", "r_short_header.txt", "units_row.tsv"}) {
    CAPTURE(name);
    const Table table = read_table(support::data_file("inputs/" + name));
    CHECK(rows(table) == rows(clean));
    CHECK(table.warnings.empty());
    if (name[0] != 'n') CHECK(table.names == clean.names);
  }
}

TEST_CASE("an untidied record of rain is read as it stands", "[data]") {
  const std::string path = support::data_file("data/german_rain_daily.csv");
  const Table raw = read_table(path);
  CHECK(raw.values.rows() == 1840);
  CHECK(raw.values.cols() == 273);
  CHECK_THAT(joined(raw.warnings), says("52 cells") && says("`na = -999`"));
  TableOptions options;
  options.na = {"-999"};
  const Table declared = read_table(path, options);
  CHECK(declared.warnings.empty());
  CHECK(declared.values.array().isNaN().count() == raw.values.array().isNaN().count() + 52);
}

}  // namespace table_tests
