// Which times of different series share a row.

#include <functional>

#include "io/records/folder.hpp"

namespace {

using maxpca::io::JoinBy;

/// A file whose values rise by 1, at times that are given in minutes from Monday, 4 January
/// 2021.
std::string counted_at(int count, const std::function<int(int)>& minutes,
                       const std::string& zone = "") {
  std::string text = "time,x\n";
  for (int i = 0; i < count; ++i) {
    const std::int64_t time = 1'609'718'400 + 60 * std::int64_t{minutes(i)};
    text += maxpca::Times{{time, 1}}.iso()[0] + zone + "," + std::to_string(i) + ".5\n";
  }
  return text;
}

constexpr int minutes_a_day = 1440;

/// Whether two such files have each value in the same row.
bool line_up(const std::string& a, const std::string& b, const records::ReadOptions& options = {}) {
  const maxpca::Dataset data = records::read({{"a.csv", a}, {"b.csv", b}}, options);
  return (data.values.col(0).array() == data.values.col(1).array()).all();
}

records::ReadOptions joining(JoinBy join) {
  records::ReadOptions options;
  options.join = join;
  return options;
}

TEST_CASE("daily readings share a row though their hour changes or wavers around midnight") {
  const std::string at_seven = counted_at(40, [](int i) { return i * minutes_a_day + 420; });
  const std::string moved =
      counted_at(40, [](int i) { return i * minutes_a_day + (i < 9 ? 420 : 540); });
  CHECK(line_up(at_seven, moved));
  CHECK(line_up(at_seven, counted_at(40, [](int i) { return i * minutes_a_day + i % 5 - 2; })));
  CHECK_FALSE(line_up(at_seven, moved, joining(JoinBy::exact)));
}

TEST_CASE("hourly readings share a row though their minutes differ, and an extra one is kept") {
  const std::string on_the_hour = counted_at(60, [](int i) { return 60 * i; });
  const int late = GENERATE(-9, 3, 27);
  CHECK(line_up(on_the_hour, counted_at(60, [&](int i) { return 60 * i + late + i % 3; })));
  const std::string extra =
      counted_at(60, [](int i) { return 60 * i - 7; }) + "2021-01-04T10:12:00,99\n";
  const maxpca::Dataset data = records::read({{"a.csv", on_the_hour}, {"b.csv", extra}});
  CHECK(data.rows() == 61);
  CHECK(data.times.iso(11) == "2021-01-04T10:12");
}

TEST_CASE("monthly series share a row whichever day stands for the month") {
  const auto dated = [](const std::string& day) {
    std::string text = "date,x\n";
    for (const char month : std::string("123456"))
      text += std::string("2021-0") + month + "-" + day + "," + month + ".5\n";
    return text;
  };
  const records::Files files{{"a.csv", dated("15")}, {"b.csv", dated("28")}};
  CHECK(line_up(dated("15"), dated("28")));
  CHECK(records::read(files).times.iso(1) == "2021-02-01");
  CHECK(records::read(files, joining(JoinBy::day)).rows() == 12);
  CHECK(records::read({files[0], {"b.csv", dated("15")}}).times.iso(1) == "2021-02-15");
}

TEST_CASE("series of different steps keep their exact times") {
  CHECK(records::read({{"a.csv", counted_at(20, [](int i) { return 60 * i; })},
                       {"b.csv", counted_at(80, [](int i) { return 15 * i; })}})
            .rows() == 80);
}

TEST_CASE("a wide table whose series stand in rows of their own is gathered") {
  std::string text = "time,a,b\n";
  for (int day = 10; day < 20; ++day) {
    text += "2021-01-" + std::to_string(day) + " 07:00,1.5,\n2021-01-" + std::to_string(day) +
            " 09:00,,2.5\n";
  }
  CHECK_THAT(records::table_of(text),
             Catch::Matchers::StartsWith("date,a,b\n2021-01-10,1.5,2.5\n2021-01-11,"));
  CHECK(records::read({{"t.csv", text}}, joining(JoinBy::exact)).rows() == 20);
}

TEST_CASE("local midnights in UTC are told by their week, or else by the user") {
  const auto trading = [](int hour) {
    return counted_at(
        30, [=](int i) { return (i / 5 * 7 + i % 5) * minutes_a_day + 60 * hour; }, "Z");
  };
  CHECK(line_up(trading(5), trading(-9)));
  CHECK(line_up(trading(5), trading(21)));
  CHECK(records::read({{"t.csv", trading(-9)}}).times.iso(0) == "2021-01-04");

  const records::Files every_day{
      {"t.csv", counted_at(
                    30, [](int i) { return i * minutes_a_day - 60; }, "Z")}};
  const maxpca::Dataset doubted = records::read(every_day);
  CHECK(doubted.times.iso(0) == "2021-01-03");
  CHECK(support::note_of(doubted.notes, maxpca::NoteKind::doubtful_times)
            .message.mentions(maxpca::Option::utc_midnights));
  records::ReadOptions told;
  told.utc_midnights = true;
  CHECK(records::read(every_day, told).times.iso(0) == "2021-01-04");
}

TEST_CASE("the peaks of one flood share a row, across midnight too") {
  const auto flood = [](int i) { return (40 * i + i * i * 7 % 37) * minutes_a_day + 1300; };
  const std::string upstream = counted_at(30, flood);
  const std::string downstream = counted_at(30, [&](int i) { return flood(i) + 60 * (i % 30); });
  CHECK(line_up(upstream, downstream));
  CHECK(records::read({{"a.csv", upstream}, {"b.csv", downstream}}).peak_lists == true);
  const auto weekly = [](int first) {
    return counted_at(30, [=](int i) { return (first + 7 * (2 * i + i * i % 2)) * minutes_a_day; });
  };
  CHECK(records::read({{"a.csv", weekly(0)}, {"b.csv", weekly(1)}}).rows() == 60);
}

TEST_CASE("annual peaks share the year in which each gauge has one") {
  const std::string a =
      "date,x\n1950-11-02,1\n1952-03-04,2\n1952-12-06,3\n1954-05-08,4\n1955-01-10,5\n";
  const std::string b =
      "date,x\n1951-04-01,1\n1951-10-03,2\n1953-00-00,3\n1954-06-00,4\n1955-09-09,5\n";
  CHECK(records::table({{"a.csv", a}, {"b.csv", b}}) ==
        "year,a,b\n1951,1,1\n1952,2,2\n1953,3,3\n1954,4,4\n1955,5,5\n");
  const std::string by_calendar =
      "date,x\n1951-11-02,1\n1952-03-04,2\n1953-12-06,3\n1954-01-08,4\n1955-08-10,5\n";
  CHECK(records::read({{"a.csv", by_calendar}, {"b.csv", by_calendar}}).labels[0].cells.front() ==
        "1951");
  CHECK_THROWS_WITH(records::table({{"a.csv", a}, {"b.csv", b}}, joining(JoinBy::day)),
                    says("line 4: \"1953-00-00\" is not a whole date"));
}

TEST_CASE("a period and a season are cut at local midnight") {
  const std::string tokyo =
      "time,x\n2020-05-31T23:00+09:00,1\n2020-06-01T00:00+09:00,2\n2020-06-30T23:00+09:00,3\n2020-"
      "07-01T00:00+09:00,4\n";
  records::ReadOptions june;
  if (GENERATE(true, false)) {
    june.months = {6, 6};
  } else {
    june.from = june.to = "2020-06";
  }
  CHECK(records::table_of(tokyo, june) == "date,x\n2020-05-31T15:00Z,2\n2020-06-30T14:00Z,3\n");
  CHECK(records::read({{"a.csv", tokyo}, {"b.csv", tokyo}}, june).values(0, 1) == 2);
}

TEST_CASE("two Unicode forms of a name are one station") {
  const auto [composed, parted] = GENERATE(Catch::Generators::table<std::string, std::string>(
      {{"D\xC3\xBCren", "Du\xCC\x88ren"},
       {"Hu\xE1\xBA\xBF", "Hue\xCC\x82\xCC\x81"},
       {"\xED\x95\x9C", "\xE1\x84\x92\xE1\x85\xA1\xE1\x86\xAB"}}));
  CHECK(records::table({{"a.csv", "site,date,x\n" + parted + ",2020-01-01,1\n"},
                        {"b.csv", "site,date,x\n" + composed + ",2020-01-02,2\n"}}) ==
        "date," + composed + "\n2020-01-01,1\n2020-01-02,2\n");
}

}  // namespace
