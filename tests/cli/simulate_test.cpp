#include <set>

#include "support/program.hpp"

namespace {

using namespace maxpca;
using namespace support;

std::vector<std::string> lines_in(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

TEST_CASE("simulate writes a catalogue, its occurrence table, and scenarios") {
  const Shell shell;
  const MatrixXd values = planted_sample(planted_decoder(3, 2, 1), 600, 0.05, 1);
  std::string csv = "date,=a,\"b, lower\",c\n";
  // Twenty Junes. The first gauge lies below the other two, and so names their driver.
  for (Index i = 0; i < values.rows(); ++i) {
    csv += std::to_string(2000 + i / 30) + "-06-" + std::to_string(101 + i % 30).substr(1);
    for (Index k = 0; k < 3; ++k) csv += "," + std::to_string(values(i, 2 - k));
    csv += '\n';
  }
  shell.write("june.csv", csv);
  REQUIRE(shell("maxpca fit june.csv --rank 2 --out m.json").status == 0);

  const Outcome drawn = shell("maxpca simulate m.json --years 300 --occurrence o.csv --threads 3");
  const std::vector<std::string> events = lines_in(drawn.out);
  const std::vector<std::string> dates = lines_in(read_file(shell.file("o.csv")));
  REQUIRE(events.size() > 300);
  REQUIRE(dates.size() == events.size());
  CHECK(events[0] == R"("event_id","year","'=a","b, lower","c","driver")");
  CHECK(dates[0] == "event_id,period_no,occ_year,occ_month,occ_day");
  CHECK_THAT(drawn.err,
             says(std::to_string(events.size() - 1) + " events in 300 years") && !says("warning"));
  std::set<std::string> endings;
  for (std::size_t i = 1; i < events.size(); ++i) {
    const std::string id = std::to_string(i) + ",";
    const std::string year =
        events[i].substr(id.size(), events[i].find(',', id.size()) + 1 - id.size());
    std::string start = id;
    REQUIRE(events[i].rfind(start += year, 0) == 0);
    REQUIRE(dates[i].rfind((start += year) + "6,", 0) == 0);
    endings.insert(events[i].substr(events[i].rfind(',')));
  }
  CHECK(endings == std::set<std::string>{",'=a"});
  CHECK(shell("maxpca simulate m.json --years 300 --above 1y --threads 1").out == drawn.out);
  CHECK(lines_in(shell("maxpca simulate m.json --years 1 --above c=1e9y").out).size() == 1);

  const io::Table scenarios = shell("maxpca simulate m.json --rows 300 --given c=1e6").table();
  CHECK(scenarios.names == std::vector<std::string>{"=a", "b, lower", "c"});
  CHECK(scenarios.values.rows() == 300);
  CHECK(scenarios.values.col(2).minCoeff() > 1e6);

  const auto drivers = shell("maxpca risk m.json --all 'b, lower=100y' --json").json()["drivers"];
  CHECK(drivers[0]["variable"] == "=a");
  CHECK(drivers[0]["share"] > 0.9);
  CHECK_THAT(shell("maxpca risk m.json --all 'b, lower=100y'").out, says("Drivers: =a "));

  shell("maxpca simulate m.json --years 1000000 --occurrence o.csv | head -n 1");
  CHECK(lines_in(read_file(shell.file("o.csv"))) == dates);
  CHECK_THAT(shell("ls -A").out, !says(".tmp"));
}

TEST_CASE("simulate refuses flags that do not go together, and models that lack what they need") {
  const Shell shell;
  shell.write("old.json", read_file(test_file("io/models/version1.json")));
  shell.write_table("t.csv", {"a", "driver"}, sample_logistic(2, 0.5, 200));
  REQUIRE(shell("maxpca fit t.csv --columns a,driver --rank 1 --out d.json").status == 0);
  REQUIRE(shell("maxpca fit t.csv --columns a --rank 1 --out m.json").status == 0);
  const auto simulate = [&](const std::string& flags) { return shell("maxpca simulate " + flags); };
  check_failure(simulate("m.json"), 2, "--years or --rows");
  check_failure(simulate("m.json --years 5 --rows 5"), 2, "excludes");
  check_failure(simulate("m.json --years 5 --given a=1"), 2, "--rows");
  check_failure(simulate("m.json --rows 5 --occurrence o.csv"), 2, "--years");
  check_failure(simulate("m.json --years 5"), 2, "--rows-per-year");
  check_failure(simulate("m.json --rows 5 --given a=100y"), 2, "--rows-per-year");
  check_failure(simulate("m.json --years 5 --above often"), 2, "such as 250");
  const std::string years = " --rows-per-year 10 --years 5";
  check_failure(simulate("m.json --occurrence m.json" + years), 1, "an input");
  check_failure(simulate("m.json --occurrence /dev/stdout" + years), 1,
                "standard output goes there");
  check_failure(simulate("m.json --occurrence o.csv" + years + "000001"), 2, "at most 5000000");
  check_failure(simulate("old.json" + years), 1, "fit it again");
  check_failure(simulate("d.json" + years), 1, "a column 'driver' of its own");
  CHECK_THAT(simulate("m.json --occurrence o.csv" + years).err,
             says("spread evenly over the year"));
  CHECK(simulate("old.json --rows 5").table().values.rows() == 5);
}

}  // namespace
