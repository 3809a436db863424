// Layouts and codes that agencies and common programs write.

#include <cstdlib>
#include <map>

#include <maxpca/io/tables/stations.hpp>

#include "io/records/folder.hpp"

namespace {

using records::asking;
using records::table_of;

TEST_CASE("years of two digits get the centuries that their order shows") {
  CHECK(table_of("date,x\n15/01/55,1\n15/01/68,2\n15/01/85,3\n15/01/01,4\n") ==
        "date,x\n1955-01-15,1\n1968-01-15,2\n1985-01-15,3\n2001-01-15,4\n");
  CHECK(table_of("date,x\n15/01/72,2\n15/01/66,1\n") == "date,x\n1966-01-15,1\n1972-01-15,2\n");
  CHECK(table_of("site,date,x\na,15/01/68,1\na,15/01/69,2\nb,15/01/68,3\nb,15/01/69,4\n") ==
        "date,a,b\n1968-01-15,1,3\n1969-01-15,2,4\n");
  CHECK_THAT(support::note_of(records::read({{"t.csv", "date,x\n15/01/50,1\n15/01/51,2\n"}}).notes,
                              maxpca::NoteKind::doubtful_reading)
                 .text(),
             says("may be in 1950"));
}

TEST_CASE("the ids of rows are no stations, and a quantity may be a parameter and a statistic") {
  std::string text =
      "x,y,id,monitoring_location_id,parameter_code,statistic_id,last_modified,time,value,"
      "qualifier\n";
  int id = 0;
  for (const std::string day : {"2021-01-01", "2021-01-02"}) {
    for (const std::string site : {"A", "B"}) {
      for (const std::string what : {"00060,00003", "00010,00001", "00010,00002"}) {
        const bool dry = ++id == 7;
        text += "-70.5,40.1,r" + std::to_string(id);
        for (const std::string& cell : {site, what, std::string("2025-03-10"), day})
          text.append(",").append(cell);
        text += dry ? ",,DRY\n" : "," + std::to_string(id) + ".5,\n";
      }
    }
  }
  CHECK(table_of(text, asking({"00060"})) == "date,A,B\n2021-01-01,1.5,4.5\n2021-01-02,0,10.5\n");
  CHECK(table_of(text, asking({"00010_00002"})) ==
        "date,A,B\n2021-01-01,3.5,6.5\n2021-01-02,9.5,12.5\n");
  CHECK(records::read({{"t.csv", text}}, asking({"00060"})).stations.at(0).longitude == -70.5);
  CHECK_THROWS_WITH(table_of(text), says("00060_00003, 00010_00001, 00010_00002"));
}

TEST_CASE("any column may name each row's quantity") {
  const auto text = [](const std::string& value) {
    return "site;date;" + value +
           ";depth;kind\nA;2001-01-01;1.5;0.5;day\nA;2001-01-01;9.5;0.7;month\nB;2001-01-01;2.5;0."
           "9;day\n";
  };
  CHECK(table_of(text("result"), asking({"day"})) == "date,A,B\n2001-01-01,1.5,2.5\n");
  CHECK_THROWS_WITH(table_of(text("q"), asking({"day"})), says("may be in \"q\", \"depth\""));
}

TEST_CASE("the height of the water is a measurement, and that of a station is not") {
  std::string text = "site,date,elev\n";
  for (int day = 10; day < 20; ++day) {
    for (const std::string site : {"A", "B"})
      text += site + ",2001-01-" + std::to_string(day) + "," + std::to_string(day) + ".5\n";
  }
  CHECK(records::read({{"t.csv", text}}).values(9, 1) == 19.5);
}

TEST_CASE("GHCN's flags count in each of its forms") {
  const std::string text =
      GENERATE(as<std::string>(),
               "XXC00000001,20010101,PRCP,7,,,7,0700\nXXC00000001,20010101,TMAX,1,,,7,"
               "\nXXC00000001,20010102,PRCP,0,P,,7,0700\nXXC00000001,20010103,PRCP,999,,X,7,0700\n",
               "STATION,DATE,PRCP,PRCP_ATTRIBUTES\nXXC00000001,2001-01-01,7,\",,7\"\nXXC00000001,"
               "2001-01-02,0,\"P,,7\"\nXXC00000001,2001-01-03,999,\",X,7\"\n",
               "id,date,prcp,mflag_prcp,qflag_prcp\nXXC00000001,2001-01-01,7,,\nXXC00000001,2001-"
               "01-02,0,P,\nXXC00000001,2001-01-03,999,,X\n");
  const maxpca::Dataset rain = records::read({{"t.csv", text}}, asking({"PRCP"}));
  CHECK(records::csv(rain) == "date,XXC00000001\n2001-01-01,7\n2001-01-02,NA\n2001-01-03,NA\n");
  CHECK_THAT(support::note_of(rain.notes, maxpca::NoteKind::doubtful_reading).text(),
             says("left out 1 value"));
  std::string slots = "    0P 6";
  while (slots.size() < 248) slots += "    7  6";
  CHECK(records::read({{"x.dly", "XXC00000001202002PRCP" + slots}}).gaps() == 1);
}

TEST_CASE("a dry stream has no flow, but no known height") {
  const std::string text =
      "site_no\tdatetime\t1_00060_00003\t2_00065_00003\n15s\t20d\t14n\t14n\n01\t2001-01-"
      "01\tDry\tDry\n01\t2001-01-02\tZFL\t2\n01\t2001-01-03\tIce\t3\n";
  CHECK(table_of(text) ==
        "date,1_00060_00003,2_00065_00003\n2001-01-01,0,NA\n2001-01-02,0,2\n2001-01-03,NA,3\n");
}

TEST_CASE("the annual peaks of the USGS join by water year, without the historic ones") {
  const std::string text =
      "site_no\tpeak_dt\tpeak_va\tpeak_cd\tgage_ht\n15s\t10d\t8s\t33s\t8s\n01\t1889-06-00\t900\t2,"
      "7\t\n"
      "01\t1950-11-02\t10\t\t1.5\n01\t1952-00-00\t20\tBm\t\n02\t1951-03-01\t30\t6\t\n";
  CHECK(table_of(text) == "year,01,02\n1951,10,30\n1952,20,NA\n");
  CHECK_THAT(
      support::note_of(records::read({{"t.txt", text}}).notes, maxpca::NoteKind::doubtful_reading)
          .text(),
      says("code 7"));
}

TEST_CASE("the files of the NRFA are read without the peaks that it rejects") {
  const auto annual = [](const std::string& station) {
    return "[STATION NUMBER]\n" + station +
           "\n[END]\n[AM Details]\nYear Type,Water Year,Oct\n[END]\n[AM "
           "Rejected]\n1950,1950\n[END]\n"
           "[AM Values]\n13 Jan 1951,  9.5,  1.0\n01 Oct 1952,  1.5,-9999\n02 Mar 1953,  2.5,  "
           "1.2\n[END]\n";
  };
  CHECK(records::table({{"a.AM", annual("1")}, {"b.AM", annual("2")}}) ==
        "year,1,2\n1952,1.5,1.5\n1953,2.5,2.5\n");
  CHECK(
      table_of("[STATION NUMBER]\n7\n[END]\n[POT Details]\nThreshold,1.0\n[END]\n[POT "
               "Rejected]\n01 Feb 1980,03 Feb 1980\n[END]\n"
               "[POT Values]\n13 Jan 1980,1.5,1\n03 Feb 1980,9.5,1\n05 May 1980,2.5,1\n[END]\n") ==
      "date,7\n1980-01-13,1.5\n1980-05-05,2.5\n");
  CHECK(table_of("file,timestamp,2024-01-05T10:00:00\ndataType,id,gdf\n2001-01-01,1.5\n2001-01-02,"
                 "2.5,E\n") == "date,t\n2001-01-01,1.5\n2001-01-02,2.5\n");
}

TEST_CASE("a buoy's file has a comment of units, and fills each column with its own nines") {
  CHECK(table_of(
            "#YY  MM DD hh mm WDIR WSPD PRES\n#yr  mo dy hr mn degT m/s  hPa\n2019 08 01 00 50  99 "
            "99.0 999.0\n2019 08 01 01 50 999 MM 9999.0\n2019 08 01 02 50 120 5.5 1001.5\n") ==
        "date,WDIR,WSPD,PRES\n2019-08-01T00:50,99,NA,999\n2019-08-01T01:50,NA,NA,NA\n2019-08-01T02:"
        "50,120,5.5,1001.5\n");
  CHECK(table_of("YY MM DD hh WSPD\n98 01 01 00 1.5\n98 01 01 01 99.0\n") ==
        "date,WSPD\n1998-01-01T00:00,1.5\n1998-01-01T01:00,NA\n");
}

TEST_CASE("a sensor that a buoy lacks is a variable without values") {
  CHECK(table_of("YY MM DD hh WVHT WSPD MWD\n98 01 01 00 99.00 1.5 999\n98 01 01 01 99.00 2.5 999\n"
                 "98 01 01 02 99.00 3.5 999\n") ==
        "date,WVHT,WSPD,MWD\n1998-01-01T00:00,NA,1.5,NA\n1998-01-01T01:00,NA,2.5,NA\n"
        "1998-01-01T02:00,NA,3.5,NA\n");
}

TEST_CASE("a header of two rows gives the quantity and the station, in either order") {
  const std::string prices = "Price,Close,Close,Open,Open\n";
  const std::string tickers = "Ticker,AAA,BBB,AAA,BBB\n";
  const std::string head =
      GENERATE_COPY(prices + tickers, tickers + prices, "Price,Close,,Open,\n" + tickers);
  CHECK(table_of(head + "Date,,,,\n2021-01-04,1.5,2.5,3.5,4.5\n2021-01-05,5.5,6.5,7.5,8.5\n",
                 asking({"Open"})) == "date,AAA,BBB\n2021-01-04,3.5,4.5\n2021-01-05,7.5,8.5\n");
}

TEST_CASE("a row that names a station and a time is no row of units") {
  CHECK(table_of("Details,,Values\nsite,date,mm\nUlm,2019-12-31,1.5\nLinz,2019-12-31,3.5\n"
                 "Ulm,2020-01-01,2.5\nLinz,2020-01-01,4.5\n",
                 asking({"mm"})) == records::two_days);
}

TEST_CASE("a block of details above rows without a header is skipped") {
  const std::string last = GENERATE("data,last,2001-01-03\n", "data,units,mm\n");
  CHECK(table_of("station,id,7\nstation,name,Mill\n" + last +
                 "2001-01-01,1.5\n2001-01-02,2.5\n2001-01-03,3.5\n") ==
        "date,V2\n2001-01-01,1.5\n2001-01-02,2.5\n2001-01-03,3.5\n");
}

TEST_CASE("rows may lack their last cells, if the table never writes those") {
  const std::string text =
      "date;a;b\n2001-01-01;1.5\n2001-01-02;2.5;9.5\n2001-01-03\n2001-01-04;4.5\n";
  CHECK(table_of(text) ==
        "date,a,b\n2001-01-01,1.5,NA\n2001-01-02,2.5,9.5\n2001-01-03,NA,NA\n2001-01-04,4.5,NA\n");
  CHECK_THROWS_WITH(table_of(text + "2001-01-05;5.5;\n"), says("line "));
}

TEST_CASE("blanks and tabs may both divide one row") {
  CHECK(table_of("Year Mnth Day rain\n2001 01 01\t1.5\n2001 01 02\t2.5\n") ==
        "date,rain\n2001-01-01,1.5\n2001-01-02,2.5\n");
}

#ifdef MAXPCA_WITH_ZLIB
TEST_CASE("bytes after a gzip stream are left with a warning") {
  const support::ScratchFolder folder;
  REQUIRE(std::system(("gzip '" + folder.write("t.csv", records::two_days) + "'").c_str()) == 0);
  const maxpca::Dataset data =
      records::read({{"t.gz", support::read_file(folder.file("t.csv.gz")) + "end"}});
  CHECK(records::csv(data) == records::two_days);
  CHECK_THAT(support::note_of(data.notes, maxpca::NoteKind::doubtful_reading).text(),
             says("3 bytes"));
}
#endif

TEST_CASE("a stations file may spell its columns out, and lack a position") {
  const support::ScratchFolder folder;
  const std::string file = folder.write("s.csv",
                                        "name,station,latitude,longitude,downstream\nMill,01,48.5,"
                                        "10.5,02\nWeir,02,,,03\nPort,03,48.7,13.5,\n");
  const std::vector<maxpca::Station> stations = maxpca::io::read_stations(file, {"01", "02", "03"});
  REQUIRE(stations.size() == 2);
  CHECK(stations[1].name == "03");
  CHECK(stations[1].longitude == 13.5);
  CHECK_FALSE(stations[0].downstream);
}

TEST_CASE("the reported cases give their right tables", "[data]") {
  const std::filesystem::path folder = support::data_file("records/reported");
  const std::map<std::string, std::string> quantities{
      {"row_ids", "00060"},       {"element_rows", "PRCP"},
      {"failed_check", "PRCP"},   {"daily_and_monthly", "QmJ"},
      {"three_headers", "Close"}, {"spaces_and_tabs", "prcp(mm/day)"}};
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().stem().stem().string();
    if (name == "right" || name == "README") continue;
    INFO(name);
    const maxpca::Dataset right = maxpca::io::read_dataset(folder / "right" / (name + ".csv"));
    records::ReadOptions options;
    if (quantities.count(name) > 0) options.variable = {quantities.at(name)};
    const maxpca::Dataset found = maxpca::io::read_dataset(entry.path(), options);
    CHECK(found.times.seconds == right.times.seconds);
    REQUIRE(found.values.size() == right.values.size());
    for (maxpca::Index k = 0; k < right.variables(); ++k) {
      const auto own =
          std::find(found.names.begin(), found.names.end(), right.name(k)) - found.names.begin();
      REQUIRE(own < found.variables());
      const Eigen::ArrayXd a = found.values.col(own);
      const Eigen::ArrayXd b = right.values.col(k);
      CHECK(((a - b).abs() < 1e-4 || (a.isNaN() && b.isNaN())).all());
    }
  }
}

}  // namespace
