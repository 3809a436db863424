#include "support/program.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("an error in a side table names its cause, and no flag that would not help") {
  const Shell shell;
  const auto [content, cause] = GENERATE(table<const char*, const char*>(
      {{"variable;level;loss\nX1;3.000;0\n", "may have decimals or thousands"},
       {"gauge,level,loss\nX1,3,0\n", "loss): there is no column"},
       {"variable,level,loss\nX1,3,0\nX1,4,1\nX1,five,2\n", "is not a number"}}));
  shell.write("damage.csv", content);
  const Outcome outcome = shell("maxpca losses m.json --damage damage.csv");
  check_failure(outcome, 1, cause);
  CHECK_THAT(outcome.err, !says("--"));
}

TEST_CASE("words that a command does not expect are listed in their order") {
  check_failure(Shell()("maxpca risk m.json --all X1=3 the town"), 2, "not expected: the town");
}

TEST_CASE("the program gives losses, and writes the tables of Oasis") {
  const Shell shell;
  REQUIRE(shell(fit_logistic).status == 0);
  shell.write("damage.csv", "Variable;Level;Loss\nX1;20;0\nX1;220;1000000\nX2;50;0\nX2;60,5;7\n");
  const std::string ask = "maxpca losses m.json --damage damage.csv --years 1000 ";
  const auto found = shell(ask + "--ord tables --json").json();
  const auto& hundred = found["curve"][6];
  CHECK(hundred["return_period"] == 100);
  CHECK(hundred["aggregate"] >= hundred["occurrence"]);
  CHECK(found["average_annual_loss_interval"][0] < found["average_annual_loss"]);
  CHECK(found["variables"][0]["variable"] == "X1");
  CHECK_THAT(found["notes"].dump(), says("no damage curve for X3"));
  CHECK_THAT(shell(ask + "--interval no").out,
             says("Average annual loss: ") && says("year's total"));

  const auto summed = [&](const std::string& file, const std::string& term) {
    return std::stod(
        shell("awk -F, 'NR > 1 { s += " + term + " } END { printf \"%.9g\", s }' tables/" + file)
            .out);
  };
  const double mean = found["average_annual_loss"];
  CHECK_THAT(summed("melt.csv", "$4 * $6"), WithinRel(mean, 1e-6));
  CHECK_THAT(summed("mplt.csv", "$2 * $12"), WithinRel(mean, 1e-6));
  CHECK_THAT(summed("selt.csv", "($3 == 1) * $4"), WithinRel(1000 * mean, 1e-6));
  CHECK_THAT(summed("splt.csv", "($10 == 1) * $2 * $11"), WithinRel(mean, 1e-6));
  CHECK_THAT(summed("ept.csv", "($3 == 3 && $4 == 100) * $5"),
             WithinRel(hundred["aggregate"].get<double>(), 1e-6));
  CHECK(summed("occurrence.csv", "1") == found["events"]);

  for (const auto& [rows, message] :
       {std::pair{"X1,1,0\nUlm,2,1", "bad.csv, line 3: the model has no variable 'Ulm'"},
        {"X1,1,0\nX1,1,1", "line 3: the level 1 of X1 is given twice"},
        {"X1,1,-2", "line 2: the loss of X1"},
        {"X1,1,0\nX1,2,", "line 3: the loss of \"X1\" is missing"}}) {
    shell.write("bad.csv", std::string("variable,level,loss\n") + rows + '\n');
    check_failure(shell("maxpca losses m.json --damage bad.csv"), 1, message);
  }
  check_failure(shell("maxpca losses m.json"), 2, "--damage");
}

TEST_CASE("the program rates events, designs one, and asks about years and shares") {
  const Shell shell;
  REQUIRE(shell(fit_logistic).status == 0);
  shell.write("new.csv", "date,X3,X2,X1\n2024-06-01,1,1,1\n2024-06-02,3,900,2\n");
  const auto rarest = shell("maxpca rarity m.json new.csv --top 1 --json").json()["events"][0];
  CHECK(rarest["time"] == "2024-06-02");
  CHECK(rarest["made_rare_by"] == std::vector<std::string>{"X2"});
  CHECK_THAT(shell("maxpca rarity m.json new.csv").out,
             says("date,return_period,driver,made_rare_by,X1,X2,X3\n2024-06-01,"));

  CHECK(shell("maxpca design m.json --all X2=500 --json").json()["events"][0]["values"][1] == 500);
  CHECK_THAT(shell("maxpca design m.json --sum '*=1' --return-period 50").out,
             says("driver,weight,X1,X2,X3\n"));
  check_failure(shell("maxpca design m.json --sum '*=1'"), 2, "--return-period");

  const auto yearly =
      shell("maxpca risk m.json --all X1=10y --within-year --life 30 --json").json();
  CHECK_THAT(yearly["probability"], WithinRel(1 - std::exp(-0.1), 1e-6));
  CHECK_THAT(yearly["life_probability"], WithinRel(1 - std::exp(-3), 1e-6));
  shell.write("people.csv", "variable,weight\nX1,8\nX2,1\nX3,1\n");
  const std::string most = "maxpca risk m.json --any '*=10y' --json --at-least ";
  CHECK_THAT(shell(most + "75% --weights people.csv").json()["return_period"], WithinRel(10, 0.02));
  CHECK(shell(most + "50%").json()["probability"] == shell(most + "2").json()["probability"]);
  check_failure(shell(most + "120%"), 2, "--at-least must be");
  check_failure(shell(most + "2 --weights people.csv"), 1, "weights need a share");
  CHECK(shell("maxpca simulate m.json --draws 7").table().values.rows() == 7);
}

TEST_CASE("the report draws the losses, and lists the Loing flood of 2016 first", "[data][slow]") {
  const Shell shell;
  shell.write("damage.csv", "variable,level,loss\nF439000101,2,0\nF439000101,10,50\n");
  const std::string flows = MAXPCA_DATA_DIR "/dated/flow_france.csv";
  REQUIRE(shell("maxpca fit " + flows + " --window 7 --rank 1 --out m.json").status == 0);
  CHECK_THAT(shell("maxpca rarity m.json " + flows + " --top 1").out, says("\n2016-06-0"));
  const std::string page = shell("maxpca report " + flows +
                                 " --columns F439000101,A273011002 --window 7 --rank 1 --damage "
                                 "damage.csv --out /dev/stdout")
                               .out;
  CHECK_THAT(page, says("In the largest event of the record (2016-06-0") && says("id=\"losses\""));
}

}  // namespace
