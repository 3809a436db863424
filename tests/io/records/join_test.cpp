#include "io/records/folder.hpp"

namespace {

using maxpca::NoteKind;
using records::asking;
using records::table;
using records::table_of;
using records::two_days;

TEST_CASE("files are joined on their times, and named after their station or themselves") {
  CHECK(table({{"Linz.csv", "date,flow\n2020-01-03,4.5\n2020-01-01,3.5\n"},
               {"b.txt", "site;date;flow\nUlm;01.01.2020;1,5\nUlm;02.01.2020;2,5\n"},
               {"README.md", "About these files."}}) ==
        "date,Linz,Ulm\n2020-01-01,3.5,1.5\n2020-01-02,NA,2.5\n2020-01-03,4.5,NA\n");
  CHECK(table({{"a.csv", "time,mm\n2020-01-01 07:00,1.5\n2020-01-02 07:00,2.5\n"},
               {"b.csv", "time,mm\n2020-01-01T00:00+09:00,3.5\n2020-01-02T00:00+09:00,4.5\n"}}) ==
        "date,a,b\n2020-01-01,1.5,3.5\n2020-01-02,2.5,4.5\n");
  CHECK(table({{"a.csv", "year,peak\n1990,1.5\n1992,2.5\n"}, {"b.csv", "year,peak\n1992,3.5\n"}}) ==
        "year,a,b\n1990,1.5,NA\n1992,2.5,3.5\n");
  CHECK_THROWS_WITH(table({{"a.csv", two_days}, {"b.csv", "x,y\n1.5,2.5\n"}}),
                    says("b.csv: there is no column of dates"));
}

TEST_CASE(
    "files continue each other by their columns, or by names that differ in their own dates") {
  CHECK(table({{"1.csv", "date,Ulm,Linz\n2019-12-31,1.5,3.5\n"},
               {"2.csv", "date,Linz,Ulm\n2019-12-31,3.5,NA\n2020-01-01,4.5,2.5\n"}}) == two_days);
  const std::string old = "date,q\n2019-12-31,1.5\n";
  const std::string recent = "date,q\n2020-01-01,2.5\n";
  CHECK(table({{"Ulm_2019-12.csv", old}, {"Ulm_2020-01.csv", recent}}) ==
        "date,Ulm\n2019-12-31,1.5\n2020-01-01,2.5\n");
  CHECK(records::read({{"g2019.csv", old}, {"g2020.csv", old}}).variables() == 2);
  const maxpca::Dataset apart = records::read({{"g1.csv", old}, {"g2.csv", recent}});
  CHECK(apart.variables() == 2);
  CHECK(support::has_note(apart.notes, NoteKind::doubtful_times));
}

TEST_CASE("two spellings that may be one station get a warning") {
  const auto warns = [](const std::string& first, const std::string& second) {
    std::string rows = "site,date,q\n";
    for (const char* day : {",2020-01-01,", ",2020-01-02,"})
      rows.append(first).append(day).append("1.5\n").append(second).append(day).append("2.75\n");
    const auto notes = records::read({{"t.csv", rows}}).notes;
    return std::any_of(notes.begin(), notes.end(), [](const maxpca::Note& note) {
      return note.text().find("may be one") != std::string::npos;
    });
  };
  for (const char* other : {"NEU ULM", "Neu Ulm.", "Neu_Ulm", "Neu\u00A0Ulm", "\uFF2Eeu Ulm",
                            "0Neu Ulm", "Neu Ul\u00ADm", "Neu\u200B Ulm"})
    CHECK(warns("Neu Ulm", other));
  CHECK_FALSE(warns("Neu Ulm", "Neu Ulm 2"));
  CHECK_FALSE(warns("A1.10", "A11.0"));
}

TEST_CASE("two values for one station and time are an error that names both places") {
  CHECK_THROWS_WITH(
      table({{"a.csv", two_days}, {"b.csv", "date,Ulm,Linz\n2020-01-01,2.5,9.5\n"}}),
      says("Linz has two values at 2020-01-01") && says("a.csv, line 3") && says("b.csv, line 2"));
  const std::string rows =
      "site,date,q\nA,2020-01-01,1.5\nB,2020-01-01,2.5\nA,2020-01-02,0.5\nB,2020-01-02,3.5\n";
  CHECK_THROWS_WITH(table_of(rows + "A,2020-01-01,7.5\n"), says("line 2") && says("line 6"));
  CHECK(support::has_note(records::read({{"t.csv", rows + "A,2020-01-01,1.5\n"}}).notes,
                          NoteKind::repeated_time));
}

TEST_CASE("a long table is recognised in any order and under any names") {
  for (const char* text : {"station,date,flow\nUlm,2019-12-31,1.5\nUlm,2020-01-01,2.5\nLinz,2019-"
                           "12-31,3.5\nLinz,2020-01-01,4.5\n",
                           "x;wann;wo\n2,5;01.01.2020;Ulm\n4,5;01.01.2020;Linz\n3,5;31.12.2019;"
                           "Linz\n1,5;31.12.2019;Ulm\n",
                           "yr,mo,dy,site,lat,lon,q,grade\n2019,12,31,Ulm,48.4,10,1.5,2\n2019,12,"
                           "31,Linz,48.3,14.3,3.5,1\n"
                           "2020,1,1,Ulm,48.4,10,2.5,9\n2020,1,1,Linz,48.3,14.3,4.5,1\n"}) {
    CHECK(table_of(text) == two_days);
  }
  CHECK(table_of("p,t,v\n0101,2020-01-01,1.5\n0202,2020-01-01,2.5\n0101,2020-01-02,3.5\n0202,2020-"
                 "01-02,4.5\n") == "date,0101,0202\n2020-01-01,1.5,2.5\n2020-01-02,3.5,4.5\n");
  records::ReadOptions given;
  given.long_form = {"a", "b", "3"};
  CHECK(table_of("a,b,c,d\n7,20,1.5,0.5\n8,20,2.5,0.5\n7,3,3.5,9.5\n", given) ==
        "time,7,8\n3,3.5,NA\n20,1.5,2.5\n");
}

TEST_CASE("one of several quantities must be chosen, and columns still decide") {
  const std::string columns =
      "site,date,q,temp\nUlm,2019-12-31,1.5,7.5\nLinz,2019-12-31,3.5,bad\nUlm,2020-01-01,2.5,8."
      "5\nLinz,2020-01-01,4.5,9.5\n";
  CHECK(table_of(columns, asking({"Q"})) == two_days);
  CHECK_THROWS_WITH(table_of(columns, asking({"rain"})), says("there are q, temp"));
  const std::string tidy =
      "id,date,element,value\nUlm,20191231,q,1.5\nUlm,20191231,t,0.5\nLinz,20191231,q,3.5\nUlm,"
      "20200101,q,2.5\nLinz,20200101,q,4.5\n";
  CHECK_THROWS_WITH(table_of(tidy), says("`variable`: q, t"));
  CHECK(table_of(tidy, asking({"q"})) == two_days);
  const records::Files stations{{"Linz.csv", "date,q,t\n2020-01-01,1.5,2.5\n"},
                                {"Ulm.csv", "date,q,t\n2020-01-01,3.5,4.5\n"}};
  CHECK_THROWS_WITH(table(stations), says("`variable`: q, t"));
  CHECK(table(stations, asking({"t"})) == "date,Linz,Ulm\n2020-01-01,2.5,4.5\n");

  records::ReadOptions options;
  options.columns = {"q"};
  CHECK(records::read({{"t.csv", columns}}, options).rows() == 4);
  options = asking({"q"});
  options.exclude = {"Ulm"};
  CHECK(records::read({{"t.csv", columns}}, options).names == std::vector<std::string>{"Linz"});
}

TEST_CASE("a list of events stays wide, though it has repeated years and a column of text") {
  CHECK(records::read({{"t.csv",
                        "year,season,a,b\n1990,wet,1.5,2.5\n1990,dry,0.5,3.5\n1991,wet,4.5,1."
                        "5\n1991,dry,2.5,6.5\n"}})
            .names == std::vector<std::string>{"a", "b"});
}

TEST_CASE("variables that are named like stations stay variables") {
  for (const char* text :
       {"date,site_a,site_b\n2020-01-01,1,2\n2020-01-02,1,0\n2020-01-03,0,2\n2020-01-04,0,1\n",
        "date,gauge_1,FLAG\n2020-01-01,0,2.5\n2020-01-02,0,0.5\n"}) {
    CHECK(table_of(text) == text);
  }
}

TEST_CASE("stations may have odd ids, and two spellings of one get a warning") {
  CHECK(table_of(",date,site,q\n0,2020-01-01,6.1,1.5\n1,2020-01-01,6.2,2.5\n2,2020-01-02,6.1,0."
                 "5\n3,2020-01-02,6.2,3.5\n") ==
        "date,6.1,6.2\n2020-01-01,1.5,2.5\n2020-01-02,0.5,3.5\n");
  const maxpca::Dataset twins = records::read(
      {{"t.csv",
        "site,date,q\n01,2020-01-01,1.5\nB,2020-01-01,2.5\n1,2020-01-02,0.5\nB,2020-01-02,3.5\n"}});
  CHECK_THAT(support::note_of(twins.notes, NoteKind::doubtful_reading).text(),
             says("\"01\" and \"1\""));
}

TEST_CASE("columns are chosen among files that stand side by side") {
  const records::Files files{{"x.csv", "date,a,b\n2020-01-01,1.5,2.5\n"},
                             {"y.csv", "date,c,d\n2020-01-01,3.5,4.5\n"}};
  records::ReadOptions options;
  options.columns = {"d", "a"};
  CHECK(table(files, options) == "date,d,a\n2020-01-01,4.5,1.5\n");
  options.columns = {"a"};
  CHECK(table(files, options) == "date,a\n2020-01-01,1.5\n");
  options = {};
  options.exclude = {"a", "b", "c"};
  CHECK(table(files, options) == "date,d\n2020-01-01,4.5\n");
}

TEST_CASE("a pivot beyond the limits is refused before it is made") {
  std::string text = "station,date,flow\n";
  for (int i = 0; i < 12'000; ++i) {
    text += "s" + std::to_string(i / 2) + ',' + maxpca::Times{{std::int64_t{86'400} * i}}.iso(0) +
            ",1.5\n";
  }
  CHECK_THROWS_WITH(table_of(text), says("12000 rows of 6000 variables") && says("limit"));
}

}  // namespace
