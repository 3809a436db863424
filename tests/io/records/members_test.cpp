// Ensembles, as tables and NetCDF files hold them.

#include "io/netcdf/ncgen.hpp"

namespace {

using records::table_of;

const std::string two_members =
    "date,member,Ulm,Linz\n2001-01-01,1,1.5,2.5\n2001-01-02,1,3.5,4.5\n"
    "2001-01-01,2,5.5,6.5\n2001-01-02,2,7.5,8.5\n";

records::ReadOptions with_members(const std::string& name) {
  records::ReadOptions options;
  options.members = name;
  return options;
}

TEST_CASE("a table of members reads back, in whatever order its rows are") {
  CHECK(table_of(two_members) == two_members);
  const maxpca::Dataset data = records::read({{"t.csv", two_members}});
  CHECK(std::none_of(data.notes.begin(), data.notes.end(),
                     [](const maxpca::Note& note) { return note.is_warning(); }));
  CHECK(data.labels.back().cells == data.members);
  const std::string rows =
      ",date,Ulm,Linz\n1,2001-01-02,3.5,4.5\n2,2001-01-02,7.5,8.5\n1,2001-01-01,1.5,2.5\n"
      "2,2001-01-01,5.5,6.5\n";
  CHECK(table_of("Realization" + rows) == two_members);
  CHECK(table_of("run" + rows, with_members("run")) == two_members);
  CHECK_THROWS_WITH(table_of("run" + rows, with_members("ens")), says("no column \"ens\""));
  records::ReadOptions by_day;
  by_day.join = maxpca::io::JoinBy::day;
  CHECK(table_of(two_members, by_day) == two_members);
}

TEST_CASE("a long table may have members, and so may the files of stations") {
  const std::string ulm =
      "2001-01-01,1,1.5\n2001-01-02,1,3.5\n2001-01-01,2,5.5\n2001-01-02,2,7.5\n";
  const std::string linz =
      "2001-01-01,1,2.5\n2001-01-02,1,4.5\n2001-01-01,2,6.5\n2001-01-02,2,8.5\n";
  const std::string head = "date,member,q\n";
  records::ReadOptions in_order;
  in_order.columns = {"Ulm", "Linz"};
  CHECK(records::table({{"Ulm.csv", head + ulm}, {"Linz.csv", head + linz}}, in_order) ==
        two_members);
  CHECK(table_of("date,member,site,q\n2001-01-01,1,Ulm,1.5\n2001-01-01,1,Linz,2.5\n"
                 "2001-01-01,2,Ulm,5.5\n2001-01-01,2,Linz,6.5\n2001-01-02,1,Ulm,3.5\n"
                 "2001-01-02,1,Linz,4.5\n2001-01-02,2,Ulm,7.5\n2001-01-02,2,Linz,8.5\n") ==
        two_members);
  CHECK_THROWS_WITH(
      records::table({{"Ulm.csv", head + ulm}, {"Linz.csv", "date,q\n2001-01-01,2.5\n"}}),
      says("Linz.csv has none"));
  CHECK_THROWS_WITH(
      records::table({{"Ulm.csv", head + ulm + "2001-01-02,2,9.5\n"}, {"Linz.csv", head + linz}}),
      says("at 2001-01-02 of member 2: 7.5 in"));
  CHECK_THROWS_WITH(table_of(head + ulm + "2001-01-03,,1.5\n2001-01-04,2,1.5\n"),
                    says("line 6 does not name its member"));

  const std::string side_by_side = "date,1,2\n2001-01-01,1.5,5.5\n2001-01-02,3.5,7.5\n";
  CHECK(table_of(head + ulm, with_members("none")) == side_by_side);
  records::ReadOptions as_stations;
  as_stations.long_form = {"member", "date", "q"};
  CHECK(table_of(head + ulm, as_stations) == side_by_side);
}

TEST_CASE("a measurement may be called member") {
  const std::string counts =
      "date,member,guest\n2001-01-01,3,1\n2001-01-02,5,2\n2001-01-03,3,7\n2001-01-04,5,1\n";
  CHECK(table_of(counts) == counts);
}

TEST_CASE("members that have only years or months have the rows of one member in a year") {
  std::string annual = "year,member,q\n";
  std::string monthly = "year,month,member,q\n";
  for (int i = 0; i < 24 * 3; ++i) {
    const std::string rest =
        "," + std::to_string(1 + i % 3) + "," + std::to_string(i * 37 % 101) + ".5\n";
    annual += std::to_string(1990 + i / 3) + rest;
    monthly += std::to_string(1990 + i / 36) + "," + std::to_string(1 + i / 3 % 12) + rest;
  }
  CHECK(records::read({{"t.csv", annual}}).rows_per_year == 1.0);
  CHECK(records::read({{"t.csv", monthly}}).rows_per_year == 12.0);
}

#ifdef MAXPCA_WITH_NETCDF

/// Two stations at two times, with more dimensions, variables and data.
std::string gauges(const std::string& dimensions, const std::string& variables,
                   const std::string& data, const std::string& times = "0, 1") {
  return records::nc(
      "dimensions: time = 2; station = 2; " + dimensions +
      R"( variables: double time(time); time:units = "days since 2001-01-01"; string station(station); )" +
      variables + R"( data: station = "Ulm", "Linz"; time = )" + times + "; " + data);
}

const std::string member_by_member = "q = 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5;";

TEST_CASE("a dimension of members is told by its attributes or its name, wherever it stands") {
  const std::string mark = GENERATE(R"(int n(n); n:standard_name = "realization";)",
                                    R"(int n(n); n:axis = "E";)", "int realization(n);");
  CHECK(table_of(gauges("n = 2;", "double q(n, time, station); " + mark, member_by_member)) ==
        two_members);
  CHECK(table_of(gauges("member = 2;", "double q(time, station, member);",
                        "q = 1.5, 5.5, 2.5, 6.5, 3.5, 7.5, 4.5, 8.5;")) == two_members);
}

TEST_CASE("the user may name a dimension of members, or deny one") {
  const std::string runs = gauges("run = 2;", "double q(run, time, station);", member_by_member);
  CHECK(records::read({{"t.nc", runs}}).variables() == 4);
  CHECK(table_of(runs, with_members("run")) == two_members);
  CHECK_THROWS_WITH(table_of(runs, with_members("ens")),
                    says("q has no dimension \"ens\"; beside its time it has \"run\""));

  const std::string file =
      gauges("member = 2;", "double q(member, time, station);", member_by_member);
  const std::string apart =
      "date,Ulm_member1,Linz_member1,Ulm_member2,Linz_member2\n2001-01-01,1.5,2.5,5.5,6.5\n"
      "2001-01-02,3.5,4.5,7.5,8.5\n";
  CHECK(table_of(file, with_members("none")) == apart);
  records::ReadOptions for_older_model;
  for_older_model.model_variables = {"Ulm_member1", "Linz_member2"};
  CHECK(table_of(file, for_older_model) == apart);
}

TEST_CASE("files of some members and some times join") {
  const auto part = [](const std::string& members, const std::string& times) {
    return gauges("member = 2;", "string member(member); double q(member, time, station);",
                  member_by_member + " member = " + members + ";", times);
  };
  CHECK(records::table(
            {{"1.nc", part(R"("a", "b")", "0, 1")}, {"2.nc", part(R"("c", "a")", "2, 3")}}) ==
        "date,member,Ulm,Linz\n2001-01-01,a,1.5,2.5\n2001-01-02,a,3.5,4.5\n2001-01-03,a,5.5,6.5\n"
        "2001-01-04,a,7.5,8.5\n2001-01-01,b,5.5,6.5\n2001-01-02,b,7.5,8.5\n2001-01-03,c,1.5,2.5\n"
        "2001-01-04,c,3.5,4.5\n");
}

TEST_CASE("a file may be one member, and is no ensemble by itself") {
  const bool by_attribute = GENERATE(false, true);
  const auto one = [&](const std::string& member, const std::string& values) {
    return gauges(
        "",
        "double q(time, station); " + (by_attribute ? ":variant_label = \"" + member + "\";"
                                                    : R"(int n; n:standard_name = "realization";)"),
        "q = " + values + ";" + (by_attribute ? "" : " n = " + member + ";"));
  };
  const records::Files files{{"r1.nc", one("1", "1.5, 2.5, 3.5, 4.5")},
                             {"r2.nc", one("2", "5.5, 6.5, 7.5, 8.5")}};
  CHECK(records::table(files) == two_members);
  CHECK(records::read({files[0]}).members.empty());
}

TEST_CASE("nine members of twenty winters are 180 winters", "[data]") {
  const maxpca::Dataset data = maxpca::io::read_dataset(MAXPCA_DATA_DIR "/dated/rain_ensemble.nc");
  CHECK(data.variables() == 160);
  CHECK(data.rows() == 16'245);  // A member has 20 times 90 days, and 5 leap days.
  CHECK_THAT(data.rows_per_year.value(), Catch::Matchers::WithinRel(90.25, 1e-3));
  CHECK(data.times.iso(1805) == "1982-12-01");
  CHECK(data.members[1805] == "2");
}

#endif

}  // namespace
