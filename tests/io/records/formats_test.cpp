#include <cstdlib>

#include "io/records/folder.hpp"

namespace {

using records::asking;
using records::table_of;

TEST_CASE("RDB files may have several sites, parameters and zones, and codes for values") {
  const std::string rdb =
      "# Two "
      "sites.\nagency_cd\tsite_no\tdatetime\t7_00060_00003\t7_00060_00003_"
      "cd\n5s\t15s\t20d\t14n\t10s\n"
      "USGS\t01\t2020-01-01\tIce\tP\nUSGS\t01\t2020-01-02\t12\tA:e\n#\n"
      "agency_cd\tsite_no\tdatetime\t8_00010_00001\t9_00060_"
      "00003\n5s\t15s\t20d\t14n\t14n\nUSGS\t02\t2020-01-02\t3.5\t40\n";
  CHECK(table_of(rdb, asking({"00060"})) == "date,01,02\n2020-01-01,NA,NA\n2020-01-02,12,40\n");
  CHECK_THAT(records::read({{"t", rdb}}, asking({"00060"})).notes[0].text(),
             says("\"Ice\" in 1 cell"));
  CHECK_THROWS_WITH(table_of(rdb), says("00060_00003, 00010_00001"));
  CHECK_THROWS_WITH(table_of(rdb + "USGS\t02\t2020-01-03\t<5\t1\n"), says("line 10"));
  CHECK(table_of("agency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\n5s\t15s\t20d\t6s\t14n\n"
                 "USGS\t01\t2019-11-03 01:30\tEDT\t5\nUSGS\t01\t2019-11-03 01:00\tEST\t6\n") ==
        "date,01\n2019-11-03T05:30Z,5\n2019-11-03T06:00Z,6\n");
}

TEST_CASE(
    "GHCN-Daily gives the days that a month has, and tells of values that failed its checks") {
  std::string slots = "   12 G6-9999   ";
  while (slots.size() < 248) slots += "    7  6";
  const std::string dly =
      "XXC00000001202002PRCP" + slots + "\nXXC00000001202002TMAX" + slots + "\n";
  const maxpca::Dataset rain = records::read({{"x.dly", dly}}, asking({"PRCP"}));
  CHECK_THAT(records::csv(rain),
             Catch::Matchers::StartsWith("date,XXC00000001\n2020-02-01,12\n2020-02-02,NA\n"));
  CHECK(rain.rows() == 29);
  CHECK_THAT(support::note_of(rain.notes, maxpca::NoteKind::doubtful_reading).text(),
             says("2020-02-01"));
  CHECK_THROWS_WITH(table_of(dly), says("PRCP, TMAX"));
  CHECK_THROWS_WITH(table_of(dly.substr(0, 400)), says("line 2 is not a whole line"));
}

TEST_CASE("the tables of CAMELS, DWD and KNMI follow from general rules") {
  CHECK(table_of("01000001 1993 09 29  5.00 A\n01000001 1993 09 30 -999.00 M\n01000001 1993 10 01  "
                 "7.50 A:e\n"
                 "01000001 1993 10 02  6.00 A\n01000001 1993 10 03  4.00 A\n") ==
        "date,01000001\n1993-09-29,5\n1993-09-30,NA\n1993-10-01,7.5\n1993-10-02,6\n1993-10-03,4\n");
  CHECK(table_of("STATIONS_ID;MESS_DATUM;QN_8;  R1;eor\r\n   44;2020010123;    3;   0.4;eor\r\n   "
                 "44;2020010200;   10;-999;eor\r\n") ==
        "date,44\n2020-01-01T23:00,0.4\n2020-01-02T00:00,NA\n");
  CHECK(table_of("Free to use.\nRH = rain\n\n# STN,YYYYMMDD,   HH,   RH\n\n  260,20200131,   23,   "
                 " 4\n  260,20200131,   24,     \n"
                 "  310,20200131,   23,   11\n  310,20200131,   24,    0\n") ==
        "date,260,310\n2020-01-31T23:00,4,11\n2020-02-01T00:00,NA,0\n");
}

TEST_CASE("flags and calendar columns are no variables, but measurements with such names are") {
  CHECK(table_of("mo,dy,yr,doy,Ulm,Ulm_flag,Linz,Q_Linz\n12,31,2019,365,1.5,9,3.5,0\n1,1,2020,1,2."
                 "5,0,4.5,1\n") == records::two_days);
  CHECK(table_of("year,doy,Ulm,Linz\n2019,365,1.5,3.5\n2020,1,2.5,4.5\n") == records::two_days);
  const std::string shares =
      "date,MO,DOW,quality,Q_Ulm\n2020-01-01,1.5,3.5,0.25,7\n2020-01-02,2.5,4.5,0.75,9\n";
  CHECK(table_of(shares) == shares);
  std::string unnamed = "date,a,b\n";
  for (int day = 1; day <= 25; ++day) {
    unnamed += "2020-01-" + std::to_string(day) + "," + std::to_string(day * 7 % 10) + ".5," +
               std::to_string(day) + "\n";
  }
  CHECK(records::read({{"t.csv", unnamed}}).names == std::vector<std::string>{"a"});
}

TEST_CASE("times may have offsets, stand in two columns, and come from other calendars") {
  CHECK(table_of("time,q\n2019-10-27T02:00+01:00,2.5\n2019-10-27T02:00+02:00,1.5\n2019-10-27 "
                 "03:00:00 CET,3.5\n") ==
        "date,q\n2019-10-27T00:00Z,1.5\n2019-10-27T01:00Z,2.5\n2019-10-27T02:00Z,3.5\n");
  CHECK(table_of("date,time,q\n6/13/2001,12:30 AM,1.5\n6/13/2001,12:30 PM,2.5\n") ==
        "date,q\n2001-06-13T00:30,1.5\n2001-06-13T12:30,2.5\n");
  const auto times = [](const std::string& rows) {
    return records::read({{"t.csv", "date,q\n" + rows}});
  };
  const maxpca::Times no_leap = times("2020-02-27,1.5\n2020-02-28,0.5\n2020-03-01,2.5\n").times;
  CHECK(no_leap.calendar == maxpca::Calendar::no_leap);
  CHECK(no_leap.day(2) == no_leap.day(1) + 1);
  CHECK(times("2019-02-29,1.5\n2019-02-30,0.5\n2019-03-01,2.5\n").rows_per_year == 360);
  const maxpca::Dataset slip = times("2019-01-31,1.5\n2019-02-29,0.5\n");
  CHECK(slip.times.empty());
  CHECK_THAT(support::note_of(slip.notes, maxpca::NoteKind::doubtful_times).text(),
             says("2019-02-29 is not a date"));
  CHECK_THAT(support::note_of(times("2019-07-19,1.5\n2019-07-20,2.5\n2019-07-19,0.5\n").notes,
                              maxpca::NoteKind::repeated_time)
                 .text(),
             says("2019-07-19 is there twice, in line 2 and line 4"));
}

TEST_CASE("a number too small for a double is 0") {
  CHECK(table_of("a,b\n1e-400,0.0001e-399\n1.5,2.5\n") == "a,b\n0,0\n1.5,2.5\n");
  CHECK_THROWS_WITH(table_of("a,b\n0.0001e400,1\n1.5,2.5\n"), says("beyond the range"));
}

TEST_CASE("gzip is unpacked, also in several parts, and never in part") {
  const support::ScratchFolder folder;
  folder.write("t", records::two_days);
  REQUIRE(std::system(("cd '" + folder.path().string() +
                       "' && { head -n 2 t | gzip; tail -n 1 t | gzip; } > t.gz")
                          .c_str()) == 0);
  const std::string packed = support::read_file(folder.file("t.gz"));
#ifdef MAXPCA_WITH_ZLIB
  CHECK(table_of(packed) == records::two_days);
  CHECK(maxpca::io::read_table(folder.file("t.gz")).values.rows() == 2);
  CHECK_THROWS_WITH(table_of(packed.substr(0, packed.size() - 3)), says("cut off"));
#else
  CHECK_THROWS_WITH(table_of(packed), says("lacks zlib"));
#endif
}

}  // namespace
