#include "support/program.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("levels prints each variable's levels, and follows those that the user knows") {
  const Shell shell;
  shell.write_floods();
  shell.write("official.csv", "variable,return_period,level\nb,100,5000\n");
  REQUIRE(shell("maxpca fit floods.csv --rank 2 --known-levels official.csv --rows-per-year 30 "
                "--out m.json")
              .status == 0);
  const Outcome printed = shell("maxpca levels m.json --years 10,100");
  const io::Table table = printed.table();
  CHECK(table.names == std::vector<std::string>{"return_period", "level", "low", "high"});
  REQUIRE(table.values.rows() == 10);
  CHECK(table.labels.at(0).cells.at(3) == "b");
  CHECK_THAT(table.values(3, 1), WithinRel(5000, 1e-12));
  CHECK_THAT(printed.err, says("the levels of b follow those that were given"));
  CHECK(shell("maxpca risk m.json --all a=100y --json").json()["levels"][0]["level"] ==
        table.values(1, 1));

  check_failure(shell("maxpca levels m.json --out map.nc"), 1, "latitudes and longitudes");
  REQUIRE(shell("maxpca fit floods.csv --rank 2 --lone-tails --out m.json").status == 0);
  check_failure(shell("maxpca levels m.json"), 2, "need --rows-per-year");
  check_failure(shell("maxpca fit floods.csv --rank 2 --lone-tails"), 2, "--out");
}

TEST_CASE("the levels of a grid make a NetCDF map") {
  const Shell shell;
  const MatrixXd values = planted_sample(planted_decoder(4, 2, 1), 400, 0.05, 1);
  std::ostringstream cdl;
  cdl << "netcdf g { dimensions: time = 400; lat = 2; lon = 2; variables: int time(time);"
         "time:units = \"days since 2000-01-01\"; float lat(lat); lat:units = \"degrees_north\";"
         "float lon(lon); lon:units = \"degrees_east\"; double rain(time, lat, lon);"
         "data: lat = 51, 50; lon = 7, 8; time = 0";
  for (int day = 1; day < 400; ++day) cdl << ',' << day;
  cdl << "; rain = " << values.format({6, Eigen::DontAlignCols, ",", ","}) << "; }";
  shell.write("g.cdl", cdl.str());
  REQUIRE(shell("ncgen -o g.nc g.cdl && maxpca fit g.nc --rank 2 --out m.json && "
                "maxpca levels m.json --years 10 --out map.nc")
              .status == 0);
  const std::string map = shell("ncdump -p 9,17 -v level map.nc").out;
  CHECK_THAT(map, says("double high(return_period, lat, lon)"));
  // The map's latitudes rise, so its first cell is the file's third.
  const io::Table table = shell("maxpca levels m.json --years 10").table();
  REQUIRE(table.labels.at(0).cells.at(2) == "lat50_lon7");
  CHECK(std::stod(map.substr(map.rfind("level =") + 7)) == table.values(2, 1));
}

TEST_CASE("a window keeps the least values of a low variable, and its levels lie below") {
  const Shell shell;
  shell.write("days.csv", "gust,pressure\n9,1010\n30,990\n20,970\n");
  CHECK(shell("maxpca decluster days.csv --window 3 --low pressure").table().values ==
        MatrixXd{{30, 970}});
  check_failure(shell("maxpca decluster days.csv --window 3 --low presure"), 1, "'presure'");

  shell.write_floods();
  CHECK(shell("maxpca fit floods.csv --rank 2 --low c --out m.json --json").json()["low"] ==
        nlohmann::json{"c"});
  CHECK_THAT(shell("maxpca risk m.json --all a=3,c=0.5").out, says("a > 3") && says("c < 0.5"));
}

TEST_CASE("a fit names a wild cell, also when it saves no model") {
  const Shell shell;
  MatrixXd values = planted_sample(planted_decoder(3, 2, 1), 900, 0.3, 1).array().pow(0.1);
  values(99, 1) = 1e6;
  shell.write_table("typed.csv", {"a", "b", "c"}, values);
  CHECK_THAT(shell("maxpca fit typed.csv --rank 1").err, says("b has the value 1000000 in "));
}

TEST_CASE("the hurricanes at Miami are told from its other high waters", "[data]") {
  const Shell shell;
  REQUIRE(shell("maxpca fit \"$DATA/../dated/mixed_miami.csv\" --window 7 --rank 1 --out m.json")
              .status == 0);
  CHECK_THAT(shell("maxpca risk m.json --all sea_level_ft=6.4").err,
             says("warning") && says("largest values of sea_level_ft"));
}

}  // namespace
