#include <maxpca/data/detail/time_order.hpp>
#include <maxpca/data/events.hpp>
#include <maxpca/data/prepare.hpp>

#include "support/notes.hpp"
#include "support/reference.hpp"
#include "support/series.hpp"

namespace {

using namespace maxpca;
using namespace support;

MatrixXd noise(Index rows) { return sample_logistic(2, 1, rows); }

double yearly(Dataset data) {
  detail::put_in_time_order(data);
  return data.rows_per_year.value_or(NAN);
}

TEST_CASE("each calendar counts its days, and finds their dates again") {
  const auto length = [](std::int64_t year, Calendar calendar) {
    return *day_number({year + 1, 1, 1}, calendar) - *day_number({year, 1, 1}, calendar);
  };
  CHECK(length(1900, Calendar::proleptic_gregorian) == 365);
  CHECK(length(1900, Calendar::julian) == 366);
  CHECK(length(1582, Calendar::standard) == 355);
  CHECK(length(2000, Calendar::no_leap) == 365);
  CHECK(length(2001, Calendar::all_leap) == 366);
  CHECK(length(2000, Calendar::days_360) == 360);
  CHECK(day_number({1917, 10, 25}, Calendar::julian) == day_number({1917, 11, 7}));
  CHECK_FALSE(day_number({1582, 10, 10}, Calendar::standard));
  for (int calendar = 0; calendar < 6; ++calendar) {
    bool all = true;
    for (std::int64_t day = -800'000; day < 100'000; day += 293) {
      all = all && day_number(date_of(day, static_cast<Calendar>(calendar)),
                              static_cast<Calendar>(calendar)) == day;
    }
    CHECK(all);
  }
}

TEST_CASE("the rows in a year are those of the periods that the record covers") {
  const auto in_months = [](int first, int last) {
    return [=](std::int64_t day) {
      return (date_of(day).month - first + 12) % 12 <= (last - first + 12) % 12;
    };
  };
  CHECK_THAT(yearly(dated(noise(1461))), WithinRel(365.25, 1e-3));
  CHECK_THAT(yearly(dated(noise(90))), WithinRel(365.25, 1e-3));
  CHECK_THAT(yearly(dated(noise(2600), {1970, 1, 1}, is_weekday)), WithinRel(365.25 * 5 / 7, 2e-3));
  CHECK(yearly(dated(noise(276), {1970, 1, 1}, in_months(6, 8))) == 92);
  CHECK_THAT(yearly(dated(noise(900), {1970, 1, 1}, in_months(12, 2))), WithinRel(90.25, 2e-3));
  CHECK(yearly(dated(noise(50), {1970, 1, 1}, [](auto day) { return date_of(day).day == 15; })) ==
        12);
  // Ten years are absent, and then ten summers.
  const auto outside_hole = [](std::int64_t day) { return day < 1000 || day > 4650; };
  CHECK_THAT(yearly(dated(noise(3000), {1970, 1, 1}, outside_hole)), WithinRel(365.25, 1e-3));
  CHECK(yearly(dated(noise(920), {1970, 1, 1},
                     [&](auto day) { return outside_hole(day) && in_months(6, 8)(day); })) == 92);

  // Floods of ten days, three a year at random: the long waits between them are no holes.
  auto random = random_stream(1);
  int left = 0;
  const Dataset floods = dated(noise(3000), {1970, 1, 1}, [&](auto) {
    left = left > 0 ? left - 1 : random.uniform() < 3 / 365.0 ? 10 : 0;
    return left > 0;
  });
  const auto span = static_cast<double>(floods.times.day(2999) - floods.times.day(0));
  CHECK_THAT(yearly(floods), WithinRel(3000 * 365.25 / span, 0.02));
}

TEST_CASE("the dates of events give the rate that their days gave, also with many holes") {
  const int seasonal = GENERATE(0, 1);
  Dataset events = decluster(dated(noise(4000), {1970, 1, 1},
                                   [&](auto day) {
                                     return date_of(day).year % 3 != 0 &&
                                            (seasonal == 0 || date_of(day).month <= 4);
                                   }),
                             days(7));
  const double known = *events.rows_per_year;
  CHECK_THAT(known, WithinRel((seasonal == 0 ? 365.25 : 120.25) *
                                  static_cast<double>(events.rows()) / 4000,
                              2e-3));
  events.rows_per_year.reset();
  CHECK_THAT(yearly(events), WithinRel(known, 0.03));
}

TEST_CASE("events that only have their years give a rate, and repeated dates give none") {
  Dataset events(noise(60));
  events.labels = {{"year", LabelKind::year, {}}};
  for (int i = 0; i < 60; ++i) {
    events.labels[0].cells.push_back(std::to_string(1950 + i / 3 + (i >= 30 ? 25 : 0)));
  }
  CHECK(yearly(events) == 3);
  Dataset twice = dated(noise(60));
  twice.times.seconds[31] = twice.times.seconds[30];
  CHECK(std::isnan(yearly(twice)));
  CHECK_THROWS_WITH(decluster(twice, days(3)), says("1970-01-31 is there twice"));
}

TEST_CASE("a season may run across New Year, and a period holds the whole of both its ends") {
  const Dataset data = dated(noise(1461));
  Preparation wanted;
  wanted.months = {12, 2};
  CHECK(prepare(data, wanted).rows() == 4 * 90 + 1);
  wanted.from = "1970-03";
  wanted.to = "1971";
  const Dataset part = prepare(data, wanted);
  CHECK(part.times.iso(0) == "1970-12-01");
  CHECK(part.rows() == 90 + 31);
  wanted.to = "1971-01-05";
  CHECK_THAT(*prepare(data, wanted).rows_per_year, WithinRel(90.25, 1e-3));
  wanted.from = "1980";
  CHECK_THROWS_WITH(prepare(data, wanted), says("runs from 1970-01-01 to 1973-12-31"));
  wanted.from = "1970-13";
  CHECK_THROWS_WITH(prepare(data, wanted), says("got '1970-13'"));
  wanted.from.reset();
  CHECK_THROWS_WITH(prepare(Dataset(noise(9)), wanted), says("`months` needs a column of dates"));
}

TEST_CASE("returns span weekends and holidays, and no other gap") {
  Preparation returns;
  returns.returns = true;
  const Eigen::VectorXd doubling = Eigen::ArrayXd::LinSpaced(200, 0, 199 * std::log(2.0)).exp();
  const auto open = [](std::int64_t day) {
    return is_weekday(day) && day != 14 && (day < 100 || day > 110);
  };
  Dataset prices = dated(doubling.replicate(1, 2), {1970, 1, 1}, open);
  prices.values(5, 1) = NAN;
  const Dataset found = prepare(prices, returns);
  CHECK(found.times.iso(0) == "1970-01-02");
  CHECK(((found.values.col(0).array() - std::log(2.0)).abs() < 1e-12).count() == 198);
  CHECK(found.gaps() == 1 + 3);
  CHECK_THAT(note_of(found.notes, NoteKind::lost_returns).text(),
             says("from 1970-04-10 to 1970-04-22"));
  CHECK(found.notes.back().variables == std::vector<std::string>{"V2"});

  CHECK(
      prepare(dated(doubling, {1970, 1, 1}, [](auto day) { return day != 14; }), returns).gaps() ==
      1);
  prices.values(7, 0) = 0;
  CHECK_THROWS_WITH(prepare(prices, returns), says("(1970-01-12), column V1 is 0"));
}

TEST_CASE("events keep the time of their peak, and their own rate") {
  Dataset series = dated(noise(1461));
  series.values.row(100) << 1e9, 0;
  series.values.row(102) << 0, 1e8;
  const Dataset events = decluster(series, days(7));
  Index peak = 0;
  events.values.col(0).maxCoeff(&peak);
  CHECK(events.values(peak, 1) == 1e8);
  CHECK(events.times.day(peak) == 100);
  CHECK_THAT(*events.rows_per_year, WithinRel(static_cast<double>(events.rows()) / 4, 1e-3));
  CHECK_THROWS_WITH(decluster(Dataset(noise(9)), hours(36)), says("must be whole days"));
}

}  // namespace
