#include <string>

#include <maxpca/io/tables/table.hpp>

#include "io/tables/rows.hpp"
#include "support/catch.hpp"

namespace table_tests {

using namespace maxpca::io;
using namespace tables;

TEST_CASE("a footer is skipped, with a note") {
  const std::string footer =
      GENERATE(as<std::string>{}, "Total,4,6\n", "Mean,2,3\nMax:,3,4\n", "Source: DWD, 2024\n",
               "End of report,,\n", "(2 rows)\n", "\nprovisional,not,checked\n",
               "Summe,4,6\n\nExported by me\n");
  CAPTURE(footer);
  const Table table = parse_table("date,a,b\n2001-01-01,1,2\n2001-01-02,3,4\n" + footer);
  CHECK(rows(table) == Rows{{1, 2}, {3, 4}});
  CHECK_THAT(joined(table.notes), says("below the table"));
}

TEST_CASE("rows that only look like a footer stay") {
  CHECK(rows("site,a\nInn,1\nIsar,\n") == Rows{{1}, {gap}});
  CHECK(rows("what,a\nmin,1\nmean,2\nmax,3\n") == Rows{{1}, {2}, {3}});
  CHECK(rows("a,note\n1,ok\n2,\"first\nsecond line\"\n") == Rows{{1}, {2}});
}

TEST_CASE("a row of totals is never an observation in silence") {
  const std::string text =
      generated("a,b", 10, [](int i) { return std::string(i % 2 ? "1,2" : "3,5"); }) + "20,35\n";
  CHECK(parse_table(text).values.rows() == 10);
  TableOptions options;
  options.skip_footer = 0;
  CHECK(parse_table(text, options).values.rows() == 11);
  options.skip_footer = 3;
  CHECK(parse_table(text + "\n\n", options).values.rows() == 8);

  CHECK_THROWS_WITH(parse_table("d,a\n2001-01-01,1\nTotal,1\n2001-01-02,3\n"), says("line 3"));
  CHECK_THAT(joined(parse_table("site,a\nInn,1\nTotal,1\nIsar,3\n").warnings), says("line 3"));
}

}  // namespace table_tests
