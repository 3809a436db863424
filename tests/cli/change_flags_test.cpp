#include "support/changing.hpp"
#include "support/program.hpp"

namespace {

using namespace maxpca;
using namespace support;

void write_dated(const Shell& shell, const std::string& name, Dataset data) {
  data.labels = {{"date", LabelKind::date, data.times.iso()}};
  std::ostringstream csv;
  io::write_csv(csv, data);
  shell.write(name, csv.str());
}

TEST_CASE("the program fits a covariate from a file, and compares two years") {
  const Shell shell;
  write_dated(shell, "heat.csv", WarmingSites::sample(2, 1));
  std::string table = "year;warming\n";
  for (int year = 1950; year <= 2030; ++year)
    table += std::to_string(year) + ';' + text::fixed(WarmingSites::warming(year), 4) + '\n';
  shell.write("warming.csv", table);
  const auto fit =
      shell("maxpca fit heat.csv --rank 1 --covariate warming.csv --out m.json --json").json();
  CHECK(fit["effects"][0]["effect"] == "shift");
  CHECK_THAT(fit["effects"][0]["slope"], WithinAbs(WarmingSites::slope, 0.3));

  const std::string ask = "maxpca risk m.json --all V1=31,V2=31 ";
  const auto both = shell(ask + "--at 2020 --versus 1961 --json").json();
  const double before = shell(ask + "--at 1961 --json").json()["probability"];
  CHECK_THAT(both["probability_ratio"],
             WithinRel(both["probability"].get<double>() / before, 1e-9));
  CHECK(both["probability_ratio_interval"][0] > 1);
  CHECK(both["levels"][0]["change_interval"][0] > 0);
  CHECK(shell(ask + "--at 1.0 --json").json()["probability"] == both["probability"]);
  CHECK_THAT(shell(ask + "--versus 1961").out,
             says("For: 2020, with warming at 1\n") && says("Probability ratio: "));
  CHECK(shell("maxpca levels m.json --years 10 --at 2030").table().values(0, 1) >
        shell("maxpca levels m.json --years 10").table().values(0, 1));
  CHECK(shell("maxpca simulate m.json --years 5 --at 1961").out !=
        shell("maxpca simulate m.json --years 5").out);

  check_failure(shell(ask + "--at soon"), 2, "--at must be a year");
  check_failure(shell(ask + "--months 12:2"), 1, "no row in December to February");
  check_failure(shell("maxpca simulate m.json --rows 5 --at 1961"), 2, "--at needs");
  check_failure(shell("maxpca fit heat.csv --rank 1 --covariate warming.csv --out warming.csv"), 1,
                "an input");
  check_failure(shell("maxpca fit heat.csv --rank 1 --covariate heat.csv"), 1,
                "one column of values");
  check_failure(
      shell(
          "head -n 40 warming.csv > short.csv; maxpca fit heat.csv --rank 1 --covariate short.csv"),
      1, "no value for 1989-06-01");
}

TEST_CASE("the program updates and tests a value at risk with volatility") {
  const Shell shell;
  write_dated(shell, "returns.csv", TurbulentMarket(900, 1).first(900));
  REQUIRE(
      shell(
          "head -n 891 returns.csv | maxpca fit - --rank 1 --lower-tail --volatility --out m.json")
          .status == 0);
  CHECK_THAT(shell("maxpca update m.json returns.csv --out m.json").err,
             says("10 new rows, up to 2008-06-13"));
  CHECK(shell("maxpca risk m.json --sum V1=1 --quantile 0.99 --at latest --json")
            .json()["conditions"] == "the row after 2008-06-13");

  const auto test = shell(
                        "maxpca backtest returns.csv --lower-tail --volatility --sum V1=1,V2=-1 "
                        "--quantile 0.9 --refit 450 --json")
                        .json();
  CHECK(test["forecasts"] == 450);
  CHECK(test["law"]["count_chance"] > 0.01);
  check_failure(shell("maxpca fit returns.csv --rank 1 --volatility --window 3"), 1,
                "--volatility cannot be combined with --window");
}

TEST_CASE("the report draws each effect against the record", "[slow]") {
  const Shell shell;
  write_dated(shell, "flows.csv", SharedSeason::sample(11, 1));
  write_dated(shell, "returns.csv", TurbulentMarket(900, 1).first(900));
  const std::string quick = " --rank 1 --ranks 1:2 --out r.html && cat r.html";
  CHECK_THAT(shell("maxpca report flows.csv --covariate time" + quick).out,
             says("id=\"conditions\"") && says(": season") && says("for each year") &&
                 says("are for 1991"));
  CHECK_THAT(shell("maxpca report returns.csv --volatility" + quick).out,
             says("times the usual</figcaption>"));
}

}  // namespace
