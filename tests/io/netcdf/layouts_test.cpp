#include "io/netcdf/ncgen.hpp"

namespace {

#ifdef MAXPCA_WITH_NETCDF

using records::nc;

std::string nc_table(const std::string& description) { return records::table_of(nc(description)); }

std::string one_series(const std::string& attributes, const std::string& times) {
  return nc_table("dimensions: time = 2; two = 2; variables: double time(time); " + attributes +
                  " double q(time); data: q = 1, 2; time = " + times + ";");
}

std::string dated_twice(const std::string& first, const std::string& second) {
  return "date,t\n" + first + ",1\n" + second + ",2\n";
}

TEST_CASE("NetCDF dates may be packed into numbers") {
  const std::string january = dated_twice("1970-01-02", "1970-01-03");
  CHECK(one_series(R"(time:units = "days since 19700101";)", "1, 2") == january);
  CHECK(one_series(R"(time:units = "hours since 19700101T120000";)", "12, 36") == january);
  CHECK(one_series("", "19700102, 19700103") == january);
  CHECK(one_series(R"(time:units = "day as %Y%m%d.%f";)", "19700102.25, 19700102.5") ==
        dated_twice("1970-01-02T06:00Z", "1970-01-02T12:00Z"));
  CHECK(one_series("", "197012, 197101") == dated_twice("1970-12-01", "1971-01-01"));
  CHECK_THROWS_WITH(one_series("", "19700102, 19701340"), says("19701340 is not a date"));
}

TEST_CASE("Julian day 2451545 is 1 January 2000, however its origin is written") {
  const std::string origin =
      GENERATE(R"(-4713-01-01 12:00")", R"(-4712-01-01 12:00")",
               R"(-4713-11-24 12:00"; time:calendar = "proleptic_gregorian")");
  CHECK(one_series("time:units = \"days since " + origin + ";", "2451545, 2451546") ==
        dated_twice("2000-01-01", "2000-01-02"));
}

TEST_CASE("a calendar may be given by its months") {
  const std::string units =
      R"(time:units = "days since 2000-02-01"; time:calendar = "own"; time:month_lengths = )";
  CHECK(one_series(units + "30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30;", "29, 30") ==
        dated_twice("2000-02-30", "2000-03-01"));
  const std::string usual = units + "31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31;";
  CHECK(one_series(usual, "27, 28") == dated_twice("2000-02-28", "2000-03-01"));
  CHECK(one_series(usual + "time:leap_year = 1996;", "27, 28") ==
        dated_twice("2000-02-28", "2000-02-29"));
  // Its February begins on day 35 of a year of 365.
  CHECK(one_series(units + "34, 31, 32, 30, 29, 27, 28, 28, 28, 32, 32, 34;", "0, 1") ==
        dated_twice("2000-02-04", "2000-02-05"));
  CHECK_THROWS_WITH(one_series(units + "50, 50, 50;", "0, 1"), says("month_lengths"));
}

TEST_CASE("a stamp at the end of its bounds stands for the period that it ends") {
  const auto with = [](const std::string& times) {
    return nc_table(
        R"(dimensions: time = 2; two = 2; variables: double time(time), ends(time, two), q(time);
      time:units = "days since 2001-01-01"; time:bounds = "ends"; data: q = 1, 2; ends = 0, 31, 31, 59; time = )" +
        times + ";");
  };
  CHECK(with("31, 59") == dated_twice("2001-01-01", "2001-02-01"));
  CHECK(with("15, 45") == dated_twice("2001-01-16", "2001-02-15"));
}

TEST_CASE("one place is one variable, however the files round it or count its longitude") {
  const auto day = [](const std::string& time, const std::string& north, const std::string& east) {
    return nc(
        R"(dimensions: time = 1; lat = 1; lon = 1; variables: int time(time); float lat(lat), lon(lon), q(time, lat, lon);
      time:units = "days since 2001-01-01"; data: q = 5; time = )" +
        time + "; lat = " + north + "; lon = " + east + ";");
  };
  const records::Files days{{"a.nc", day("0", "47.0625", "-10")},
                            {"b.nc", day("1", "47.062504", "350")}};
  CHECK(records::table(days) == "date,lat47.0625_lon-10\n2001-01-01,5\n2001-01-02,5\n");
  records::ReadOptions for_model;
  for_model.model_variables = {"lat47.062_lon-10"};
  CHECK(records::read({days[1]}, for_model).names == for_model.model_variables);
  CHECK(records::read({days[0], {"b.nc", day("0", "47.07", "-10")}}).variables() == 2);
}

TEST_CASE("the final values of ERA5 are continued by its early ones") {
  CHECK(
      nc_table(
          R"(dimensions: time = 3; expver = 2; variables: int time(time), expver(expver); float q(time, expver);
    time:units = "days since 2001-01-01"; data: time = 0, 1, 2; expver = 1, 5; q = 1, _, 2, 9, _, 3;)") ==
      "date,t\n2001-01-01,1\n2001-01-02,2\n2001-01-03,3\n");
}

TEST_CASE(
    "stations with times of their own may be the last dimension, and some may be only reserved") {
  const std::string ids =
      GENERATE(R"(string name(station); name:cf_role = "timeseries_id";)", "string name(station);");
  CHECK(nc_table("dimensions: obs = 3; station = 3; variables: " + ids + R"(
    double time(obs, station), q(obs, station); time:units = "days since 2001-01-01";
    data: name = "Ulm", "Linz", _; time = 0, 1, _, 1, 2, _, 2, _, _; q = 1, 4, _, 2, 5, _, 3, _, _;)") ==
        "date,Ulm,Linz\n2001-01-01,1,NA\n2001-01-02,2,4\n2001-01-03,3,5\n");
}

TEST_CASE("a variable has the coordinates that it names, and may be called elev") {
  CHECK(
      nc_table(
          R"(dimensions: time = 1; x = 1; variables: double time(time), ulat(x), ulon(x), tlat(x), tlon(x), elev(time, x);
    time:units = "days since 2001-01-01"; ulat:units = "degrees_north"; tlat:units = "degrees_north";
    ulon:units = "degrees_east"; tlon:units = "degrees_east"; elev:coordinates = "tlon tlat";
    data: time = 0; ulat = 1; ulon = 2; tlat = 3; tlon = 4; elev = 7;)") ==
      "date,lat3_lon4\n2001-01-01,7\n");
}

TEST_CASE("groups may be stations") {
  const auto group = [](const std::string& name, const std::string& values) {
    return "group: " + name + R"( { dimensions: time = 2; variables: int time(time); float q(time);
      time:units = "days since 2001-01-01"; data: time = 0, 1; q = )" +
           values + "; }";
  };
  CHECK(nc_table(group("Ulm", "1, 2") + group("Linz", "3, 4")) ==
        "date,Ulm,Linz\n2001-01-01,1,3\n2001-01-02,2,4\n");
}

TEST_CASE("a forecast's value belongs to its start plus its lead") {
  const auto forecasts = [](const std::string& more, const std::string& data) {
    return nc_table(
        R"(dimensions: time = 2; step = 2; variables: int time(time), step(step); float q(time, step);
      time:units = "days since 2001-01-01"; step:units = "hours";)" +
        more + "data: time = 0, 1; q = 1, 2, 3, 4;" + data);
  };
  const std::string series =
      "date,t\n2001-01-01T12:00Z,1\n2001-01-02T00:00Z,2\n2001-01-02T12:00Z,3\n2001-01-03T00:00Z,"
      "4\n";
  CHECK(forecasts("", "step = 12, 24;") == series);
  CHECK(forecasts(R"(time:standard_name = "forecast_reference_time"; int valid_time(time, step);
    valid_time:units = "hours since 2001-01-01";)",
                  "step = 12, 24; valid_time = 12, 24, 36, 48;") == series);
  CHECK(forecasts("", "step = 24, 48;") ==
        "date,step24,step48\n2001-01-02,1,NA\n2001-01-03,3,2\n2001-01-04,NA,4\n");
}

#endif

}  // namespace
