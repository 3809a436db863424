#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/tables/dates.hpp>

#include "support/catch.hpp"

namespace table_tests {

using namespace maxpca::io;

namespace {

using DayList = std::vector<std::int64_t>;

DayList days_of(std::vector<std::string> cells, std::optional<DateOrder> order = {}) {
  return day_numbers({"when", LabelKind::date, std::move(cells)}, order);
}

}  // namespace

TEST_CASE("a date is the same day in every spelling") {
  // 31 years with 8 leap days, the 151 days before June, and 12 more.
  const DayList expected{31 * 365 + 8 + 151 + 12};
  for (const char* date :
       {"2001-06-13", "2001/6/13", "2001-06-13T23:59:00+02:00", "13.06.2001", "13.6.01 12:00",
        "13/06/2001", "6/13/2001 1:00 PM", "13 Jun 2001", "13-JUN-01", "June 13, 2001",
        "13. Juni 2001", "20010613", "2001061323", "37055", "37055.75", "992390400"}) {
    CAPTURE(date);
    CHECK(days_of({date}) == expected);
  }
  CHECK(days_of({"1970-02", "Mar 1970"}) == DayList{31, 59});
}

TEST_CASE("each day of two centuries follows the one before") {
  std::vector<std::string> dates;
  DayList expected;
  for (int year = 1900; year <= 2100; ++year) {
    const int february = year % 4 == 0 && year != 1900 && year != 2100 ? 29 : 28;
    int month = 0;
    for (const int length : {31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}) {
      ++month;
      for (int day = 1; day <= length; ++day) {
        dates.push_back(std::to_string(year) + '-' + std::to_string(month) + '-' +
                        std::to_string(day));
        expected.push_back(static_cast<std::int64_t>(expected.size()) - (70 * 365 + 17));
      }
    }
  }
  CHECK(days_of(dates) == expected);
}

TEST_CASE("the order of day and month is never guessed") {
  CHECK_THROWS_WITH(days_of({"01/02/1970"}), says("`date_order`"));
  CHECK(days_of({"01/02/1970"}, DateOrder::day_month_year) == DayList{31});
  CHECK(days_of({"01/02/1970"}, DateOrder::month_day_year) == DayList{1});
  CHECK(days_of({"70/01/02"}) == DayList{1});
  CHECK(days_of({"01/02/1970", "13/02/1970"}) == DayList{31, 43});
  CHECK_THROWS_WITH(days_of({"13/02/1970", "02/13/1970"}), says("row 2"));
}

TEST_CASE("what is no date is an error") {
  CHECK_THROWS_WITH(days_of({"2001-02-28", "2001-02-29"}), says("row 2: \"2001-02-29\""));
  CHECK_THROWS_WITH(days_of({"20010228", "NA"}), says("row 2"));
  CHECK_THROWS_WITH(day_numbers({"y", LabelKind::year, {"2001"}}), says("years"));
}

}  // namespace table_tests
