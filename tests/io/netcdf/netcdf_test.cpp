#include "io/netcdf/ncgen.hpp"

namespace {

#ifdef MAXPCA_WITH_NETCDF

using records::nc;

std::string packed_grid(const std::string& time_attributes, const std::string& times) {
  return R"(dimensions: time = 2; lat = 2; lon = 2; two = 2;
    variables: double time(time); )" +
         time_attributes + R"( time:bounds = "edges"; double edges(time, two);
      float lat(lat); lat:units = "degrees_north"; float lon(lon); lon:units = "degrees_east";
      short rain(time, lat, lon); rain:scale_factor = 0.1f; rain:add_offset = 10.f;
      rain:_FillValue = -999s; rain:valid_range = -100s, 500s;
    data: time = )" +
         times + "; lat = 48.1, -2; lon = 9, 350; rain = 1, _, -100, 23, 501, _, 0, 7;";
}

TEST_CASE("a grid is unpacked, with its positions, and without cells that are always missing") {
  const std::string kind = GENERATE("classic", "64-bit-offset", "cdf5", "nc4");
  const std::string file =
      nc(packed_grid(R"(time:units = "days since 2000-1-1";)", "0.5, 1.5"), kind);
  const maxpca::Dataset grid = records::read({{"t.nc", file}});
  CHECK(
      records::csv(grid) ==
      "date,lat48.1_lon9,lat-2_lon9,lat-2_lon350\n2000-01-01,10.1,0,12.3\n2000-01-02,NA,10,10.7\n");
  CHECK(support::note_of(grid.notes, maxpca::NoteKind::empty_cells).variables ==
        std::vector<std::string>{"lat48.1_lon350"});
  CHECK(grid.stations.at(2).longitude == 350);
  std::istringstream stream(file);
  CHECK(records::csv(maxpca::io::read_dataset({stream, "a pipe"})) == records::csv(grid));
  CHECK_THROWS_WITH(records::read({{"t.nc", file.substr(0, file.size() - 2)}}), says("cut off"));
}

TEST_CASE("NetCDF times follow their calendar") {
  const auto [units, calendar, count, date] =
      GENERATE(Catch::Generators::table<std::string, std::string, int, std::string>(
          {{"days since 2000-01-01", "noleap", 59, "2000-03-01"},
           {"days since 2001-01-01", "all_leap", 59, "2001-02-29"},
           {"days since 2001-01-01", "360_day", 59, "2001-02-30"},
           {"days since 1900-01-01", "julian", 59, "1900-02-29"},
           {"days since 1582-10-04", "standard", 1, "1582-10-15"},
           {"days since 1582-10-04", "proleptic_gregorian", 1, "1582-10-05"},
           {"hours since 1-1-1 00:00:0.0", "standard", 17067072,
            "1948-01-01T00:00Z"},  // As in NCEP's reanalysis.
           {"minutes since 1992-10-8 15:15:00 -6:00", "gregorian", 1, "1992-10-08T21:16Z"},
           {"months since 1960-01-01", "360", 14, "1961-03-01"}}));
  const std::string attributes =
      "time:units = \"" + units + "\"; time:calendar = \"" + calendar + "\";";
  CHECK(records::read({{"t.nc", nc(packed_grid(attributes, std::to_string(count) + ", " +
                                                               std::to_string(count + 1)))}})
            .times.iso()[0] == date);
}

TEST_CASE("hours that are stored in single precision are whole again") {
  CHECK(
      records::table_of(nc(
          R"(dimensions: time = 2; variables: float time(time); time:units = "days since 1949-12-01";
      float q(time); data: time = 20000.04166667, 20000.08333333; q = 1, 2;)")) ==
      "date,t\n2004-09-03T01:00Z,1\n2004-09-03T02:00Z,2\n");
}

TEST_CASE("NetCDF files continue each other, if their calendars agree") {
  const auto part = [](const std::string& calendar, const std::string& year) {
    return nc(packed_grid(
        "time:units = \"days since " + year + "-01-01\"; time:calendar = \"" + calendar + "\";",
        "0, 1"));
  };
  const maxpca::Dataset both =
      records::read({{"a.nc", part("noleap", "2001")}, {"b.nc", part("365_day", "2000")}});
  CHECK(both.times.iso() ==
        std::vector<std::string>{"2000-01-01", "2000-01-02", "2001-01-01", "2001-01-02"});
  CHECK(both.variables() == 3);
  CHECK_THROWS_WITH(
      records::read({{"a.nc", part("noleap", "2001")}, {"b.nc", part("360_day", "2000")}}),
      says("noleap") && says("360_day"));
}

TEST_CASE("station series are read in each layout of the conventions") {
  const auto stations = [](const std::string& variables, const std::string& data) {
    return records::table(
        {{"t.nc", nc(R"(dimensions: station = 2; time = 2; obs = 4; letters = 6;
        variables: char id(station, letters); id:cf_role = "timeseries_id"; )" +
                     variables +
                     R"( t:units = "days since 2019-12-31"; data: id = "Ulm", "Linz"; )" + data)}});
  };
  CHECK(
      stations(
          "float q(station, time); byte bad(station, time); bad:flag_values = 0b, 1b; int t(time);",
          "t = 0, 1; q = 1.5, 2.5, 3.5, 4.5;") == records::two_days);
  CHECK(stations("float q(station, time); int t(station, time);",
                 "t = 0, 1, 1, 0; q = 1.5, 2.5, 4.5, 3.5;") == records::two_days);
  CHECK(stations(R"(int n(station); n:sample_dimension = "obs"; float q(obs); int t(obs);)",
                 "n = 2, 2; t = 0, 1, 0, 1; q = 1.5, 2.5, 3.5, 4.5;") == records::two_days);
  CHECK(stations(R"(int i(obs); i:instance_dimension = "station"; float q(obs); int t(obs);)",
                 "i = 1, 0, 0, 1; t = 0, 0, 1, 1; q = 3.5, 1.5, 2.5, 4.5;") == records::two_days);
  CHECK_THROWS_WITH(
      stations("float q(time, station); float h(time, station); int t(time);", "t = 0, 1;"),
      says("`variable`: q, h"));
}

TEST_CASE("a small NetCDF file that declares a vast grid is refused") {
  CHECK_THROWS_WITH(
      records::read({{"t.nc", nc(R"(dimensions: time = 90000; x = 90000; variables: int time(time);
      time:units = "days since 2000-01-01"; float q(time, x);)")}}),
      says("limit"));
}

#else

TEST_CASE("a build without netCDF-C says what it lacks") {
  CHECK_THROWS_WITH(records::table_of(std::string("CDF\x01") + "0000"), says("lacks netCDF-C"));
}

#endif

}  // namespace
