#include "support/program.hpp"

namespace {

using namespace support;

TEST_CASE("the program draws a catalogue in pieces, with ids that do not depend on the cuts") {
  const Shell shell;
  REQUIRE(shell(fit_logistic).status == 0);
  const std::string draw = "maxpca simulate m.json --years ";
  CHECK(shell(draw + "1:70 --occurrence a.csv; " + draw + "71:200 --occurrence b.csv | tail -n +2")
            .out == shell(draw + "1:200 --occurrence both.csv").out);
  CHECK(shell("cat a.csv; tail -n +2 b.csv").out == shell("cat both.csv").out);
  const std::string without_ids = shell(draw + "200 | cut -d, -f2-").out;
  CHECK_THAT(without_ids, says("\n200,"));
  CHECK(shell(draw + "1:200 | cut -d, -f2-").out == without_ids);
  CHECK_THAT(shell("cat b.csv").out, says("\n20001,200,200,"));
  for (const char* years : {"0:5", "9:5", "5:", "1:2:3"})
    check_failure(shell(draw + years), 2, "or FIRST:LAST with 1 <= FIRST <= LAST");

  const Outcome late = shell(draw + "4000001:4000002 --above 50% --occurrence late.csv");
  CHECK(late.status == 1);
  CHECK_THAT(late.err, says("an occurrence table holds ids up to 2147483647"));
}

TEST_CASE("the program merges pieces of losses into the figures and the tables of one run") {
  const Shell shell;
  REQUIRE(shell(fit_logistic).status == 0);
  shell.write("damage.csv", "variable,level,loss\n*,20,0\n*,220,1000\n");
  const std::string ask = "maxpca losses m.json --damage damage.csv --interval no --years ";
  REQUIRE(shell(ask + "1:300 --keep-events --out p1.json && " + ask +
                "301:1000 --of-years 1000 --keep-events --out p2.json")
              .status == 0);
  const Outcome merged = shell(ask + "1000 --ord merged --merge p2.json p1.json");
  const Outcome whole = shell(ask + "1000 --ord whole");
  CHECK_THAT(merged.out, says("Average annual loss"));
  CHECK(merged.out == whole.out);
  CHECK(merged.err == whole.err);
  CHECK(shell("diff -r merged whole").status == 0);

  check_failure(shell(ask + "1000 --merge p1.json"), 1, "no piece has the years 301 to 1000");
  check_failure(shell(ask + "1000 --seed 2 --merge p?.json"), 1,
                "p1.json was drawn with the seed 1");
  check_failure(shell(ask + "1000 --merge m.json"), 1, "m.json: this is not a piece of losses");
  check_failure(shell(ask + "1:1000 --merge p?.json"), 2, "the number of all years");
  check_failure(shell(ask + "1:300"), 2, "needs --out");
  check_failure(shell(ask + "1:300 --out p.json --ord tables"), 2, "--keep-events");
  check_failure(shell(ask + "1:300 --out m.json"), 1, "an input");
  check_failure(shell(ask + "1:300 --out ./damage.csv"), 1, "an input");
}

}  // namespace
