#include "support/program.hpp"
#include "support/series.hpp"

namespace {

using namespace maxpca;
using namespace support;

void write_storms(const Shell& shell, Index years, std::uint64_t seed) {
  Dataset days = StormySeries::sample(years, seed);
  days.labels = {{"date", LabelKind::date, days.times.iso()}};
  std::ostringstream csv;
  io::write_csv(csv, days);
  shell.write("daily.csv", csv.str());
}

TEST_CASE("table prints dates in ISO form, the oldest first, and takes the flags of time") {
  const Shell shell;
  shell.write("a.csv", "Datum;Kurs\n02.03.2020;4,0\n28.02.2020;1,0\n27.02.2020;1,0\n");
  shell.write("b.csv", "date,price\n2020-02-28,2.5\n");
  CHECK(shell("maxpca table a.csv - < b.csv --from 2020-02-28").out ==
        "\"date\",\"a\",\"standard input\"\n2020-02-28,1,2.5\n2020-03-02,4,NA\n");
  CHECK(shell("maxpca table a.csv --returns --months 2").out == "date,Kurs\n2020-02-28,0\n");
  for (const std::string flags :
       {"--months 13", "--from 1.1.2020", "--window 0", "--window 3w", "--long a,b"}) {
    check_failure(shell("maxpca table a.csv " + flags), 2, flags.substr(0, flags.find(' ')));
  }
  check_failure(shell("maxpca fit . --rank 1 --out b.csv"), 1, "it is an input");
}

TEST_CASE("table prints the members of an ensemble, and reads them back") {
  const Shell shell;
  shell.write(
      "runs.csv",
      "run,date,q\nx,2020-01-01,1.5\ny,2020-01-01,3.5\nx,2020-01-02,2.5\ny,2020-01-02,4.5\n");
  CHECK(shell("maxpca table runs.csv --members run | maxpca table -").out ==
        "date,member,q\n2020-01-01,x,1.5\n2020-01-02,x,2.5\n2020-01-01,y,3.5\n2020-01-02,y,4.5\n");
  check_failure(shell("maxpca table runs.csv --members ens"), 1, "--members");
}

TEST_CASE("a model takes new data from a long table, and keeps the order of a wide one") {
  const Shell shell;
  write_storms(shell, 2, 1);
  shell.write(
      "long.csv",
      "site,date,q\nV2,2020-01-02,1.5\nV1,2020-01-02,0.5\nV2,2020-01-01,2.5\nV1,2020-01-01,0.25\n");
  shell.write("wide.csv", "date,V1,V2\n2020-01-02,0.5,1.5\n2020-01-01,0.25,2.5\n");
  REQUIRE(shell("maxpca fit daily.csv --window 36h --rank 2 --out m.json").status == 0);
  const MatrixXd newest_first = shell("maxpca encode m.json wide.csv").table().values;
  CHECK(distance(shell("maxpca encode m.json long.csv").table().values,
                 newest_first.colwise().reverse()) == 0);
}

TEST_CASE("a storm's return period is right in one step, and by way of decluster", "[slow]") {
  const Shell shell;
  write_storms(shell, 400, GENERATE(1U, 2U, 3U));
  const std::string ask =
      " --rank 1 --out m.json >/dev/null && maxpca risk m.json --json --all V1=" +
      std::to_string(StormySeries::level_of(10));
  const double direct = shell("maxpca fit daily.csv --window 7" + ask).json()["return_period"];
  const double piped =
      shell("maxpca decluster daily.csv --window 7 | maxpca fit -" + ask).json()["return_period"];
  CHECK(std::abs(std::log(direct / 10)) < std::log(1.5));
  CHECK_THAT(piped, WithinRel(direct, 0.01));
}

TEST_CASE("the agencies' own files give their known facts", "[data]") {
  struct Fact {
    std::string input;
    std::string variable;
    Index values;
    double maximum;
    std::string date;
  };
  for (const Fact& fact : std::vector<Fact>{
           {"usgs", "06770200", 1056, 12000, "2013-09-28"},
           {"usgs_multiparameter --variable 00060", "05427948", 10433, 1560, "2018-08-21"},
           {"usgs_multisite --variable 00010_00001", "09071750", 3941, 23.2, "2004-07-14"},
           {"usgs_long", "07010000", 57511, 1050000, "1993-08-01"},
           {"netcdf/ahccd* --variable pr", "Vancouver", 23158, 93.56, "2004-09-18"},
           {"netcdf/prsn*", "lat51.626_lon292.5", 7300, 4.545856e-4, "2003-10-03"},
           {"netcdf/tas*", "lat35_lon0", 300, 304.6987, "2027-07-16"},
           {"netcdf/reduced.nc --variable sst --columns lat-15_lon136", "lat-15_lon136", 1, 32.97,
            "1981-12-31"},
           {"netcdf/sub.nc --variable u", "lat52_lon5.75_level825", 10, 12.94518,
            "2017-08-20T02:00Z"},
           {"camels", "01022500", 12692, 6790, "1989-05-13"},
           {"knmi --variable RD,RH", "342", 23861, 894, "1966-06-13"},
           {"dwd --variable RS", "1526", 22029, 87.5, "1975-06-22"},
           {"ghcn --variable PRCP", "USW00003870", 18318, 2367, "1995-08-26"},
           {"ecb", "USD", 6675, 1.599, "2008-07-15"}}) {
    INFO(fact.input);
    io::TableOptions one;
    one.columns = {fact.variable};
    const io::Table table =
        io::parse_table(Shell()("maxpca table $DATA/../records/" + fact.input).out, one);
    const auto values = table.values.col(0).array();
    Index row = 0;
    CHECK((!values.isNaN()).count() == fact.values);
    CHECK_THAT(values.isNaN().select(-HUGE_VAL, values).maxCoeff(&row),
               WithinRel(fact.maximum, 1e-6));
    CHECK(table.labels.at(0).cells.at(static_cast<std::size_t>(row)) == fact.date);
  }
}

TEST_CASE("gauges give return periods, and a grid gives maps, with no other input",
          "[data][slow]") {
  const Shell shell;
  REQUIRE(shell("maxpca fit $DATA/../records/usgs/* --window 7 --rank 3 --out m.json").status == 0);
  CHECK(shell("maxpca risk m.json --all '*=2y' --json").json()["return_period"] >= 2);
  REQUIRE(shell("maxpca report $DATA/../records/netcdf/prsn* --ranks 2:3 --starts 2 --out r.html")
              .status == 0);
  CHECK_THAT(read_file(shell.file("r.html")), says("Where each component acts"));
}

}  // namespace
