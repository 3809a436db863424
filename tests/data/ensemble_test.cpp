// What is done with the rows of an ensemble, whose members are records of their own.

#include <functional>
#include <set>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/data/diagnose.hpp>
#include <maxpca/data/events.hpp>
#include <maxpca/data/prepare.hpp>

#include "support/notes.hpp"
#include "support/series.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// One variable, whose members "0", "1", … have the same days from 1 January 1970 on.
Dataset ensemble_of(Index members, Index length, const std::function<double(Index, Index)>& value) {
  Dataset data(MatrixXd(members * length, 1));
  for (Index row = 0; row < data.rows(); ++row) {
    data.values(row, 0) = value(row / length, row % length);
    data.times.seconds.push_back(row % length * day_length);
    data.members.push_back(std::to_string(row / length));
  }
  return data;
}

std::vector<double> only_column(const Dataset& data) {
  return {data.values.data(), data.values.data() + data.rows()};
}

TEST_CASE("no event spans two members") {
  // The first member ends on its peak, and the second begins on its own.
  const Dataset data = ensemble_of(2, 3, [](Index member, Index day) {
    return static_cast<double>(member == 0 ? 1 + day : 9 - day);
  });
  Dataset in_turn = data;
  for (std::size_t row = 3; row < 6; ++row) in_turn.times.seconds[row] += 3 * day_length;
  Dataset undated = data;
  undated.times = {};
  for (const Dataset& series : {data, in_turn, undated}) {
    for (const double window : {7.0, 1e6}) {
      const Dataset events = decluster(series, days(window));
      CHECK(only_column(events) == std::vector<double>{3, 9});
      CHECK(events.members == std::vector<std::string>{"0", "1"});
    }
  }
  CHECK(decluster(data, days(7)).times.iso() ==
        std::vector<std::string>{"1970-01-03", "1970-01-01"});
}

TEST_CASE("no return spans two members") {
  Preparation returns;
  returns.returns = true;
  Dataset prices = ensemble_of(2, 3, [](Index member, Index day) {
    return std::exp(static_cast<double>(10 * member + day));
  });
  for (std::size_t row = 3; row < 6; ++row) prices.times.seconds[row] += 100 * day_length;
  const Dataset found = prepare(prices, returns);
  CHECK(found.members == std::vector<std::string>{"0", "0", "1", "1"});
  CHECK((found.values.array() - 1).abs().maxCoeff() < 1e-12);
  CHECK_FALSE(has_note(found.notes, NoteKind::lost_returns));
}

TEST_CASE("a year of an ensemble has the rows of one member") {
  Preparation wanted;
  wanted.months = {6, 8};
  wanted.from = "1972";
  const Dataset summers = prepare(
      ensemble_of(3, 2922, [](Index, Index day) { return static_cast<double>(day); }), wanted);
  CHECK(summers.rows() == Index{3} * 6 * 92);
  CHECK_THAT(summers.rows_per_year.value(), WithinRel(92.0, 1e-9));
  const Dataset events = decluster(summers, days(4));
  CHECK_THAT(events.rows_per_year.value(),
             WithinRel(static_cast<double>(events.rows()) / 18, 1e-9));
}

TEST_CASE("only a time that one member repeats is an error") {
  Dataset data = ensemble_of(2, 3, [](Index, Index day) { return static_cast<double>(day); });
  data.times.seconds[5] = data.times.seconds[4];
  CHECK_THROWS_WITH(decluster(data, days(2)), says("1970-01-02 of member 1 is there twice"));
  data.members.pop_back();
  CHECK_THROWS_WITH(decluster(data, days(2)), says("the members must have an entry for each row"));
}

TEST_CASE("a trend that members share is found, and a difference between them is none") {
  detail::Random random = random_stream(1);
  const Dataset warming = ensemble_of(8, 7305, [&](Index, Index day) {
    return random.exponential() + 1.5 * static_cast<double>(day) / 7305;
  });
  CHECK_THAT(note_of(diagnose(warming), NoteKind::trend).text(), says("grow around 19"));
  const Dataset biased = ensemble_of(8, 7305, [&](Index member, Index) {
    return random.exponential() + 0.3 * static_cast<double>(member);
  });
  CHECK(diagnose(biased).empty());
  // Twenty members of one spring are not twenty years.
  Dataset spring = ensemble_of(20, 120, [&](Index, Index day) {
    return random.exponential() + static_cast<double>(day) / 30;
  });
  spring.rows_per_year = 365.25;
  CHECK(diagnose(spring).empty());
}

TEST_CASE("members that wander, or that share their weather, are warned of") {
  detail::Random random = random_stream(2);
  double level = 0;
  const Dataset prices = ensemble_of(10, 1000, [&](Index, Index day) {
    level = (day == 0 ? 0 : level) + 0.02 * (random.uniform() - 0.5);
    return std::exp(level);
  });
  CHECK(has_note(diagnose(prices), NoteKind::wandering));

  const MatrixXd weather = random_matrix(1500, 1, random);
  const Dataset copies =
      ensemble_of(4, 1500, [&](Index, Index day) { return weather(day) + 0.1 * random.uniform(); });
  CHECK_THAT(note_of(diagnose(copies), NoteKind::doubtful_reading).text(),
             says("repeat the same events"));
  const Dataset seasonal = ensemble_of(4, 1500, [&](Index, Index day) {
    return 10 * std::sin(static_cast<double>(day) / 58.13) + random.uniform();
  });
  CHECK_FALSE(has_note(diagnose(seasonal), NoteKind::doubtful_reading));
}

TEST_CASE("extremes cluster only within a member") {
  detail::Random random = random_stream(3);
  // Each member ends on an extreme, and the next begins on one.
  const Dataset data = ensemble_of(
      20, 90, [&](Index, Index day) { return random.uniform() + (day == 0 || day == 89 ? 5 : 0); });
  CHECK_FALSE(has_note(analyse(data, 1).notes(), NoteKind::clustered));
  const Dataset one_record = dated(data.values);
  CHECK(has_note(analyse(one_record, 1).notes(), NoteKind::clustered));
}

TEST_CASE("the members of an ensemble add their years to a return period") {
  const Dataset record = StormySeries::sample(120, 4);
  Dataset data = record;
  for (Index row = 0; row < data.rows(); ++row) {
    data.times.seconds[static_cast<std::size_t>(row)] = row % 7305 * day_length;
    data.members.push_back(std::to_string(row / 7305));
  }
  AnalysisOptions options;
  options.rank = 1;
  options.window = days(7);
  const Analysis analysis(data, options);
  CHECK_FALSE(has_note(analysis.notes(), NoteKind::clustered));
  const Answer answer = analysis.risk(Question::all({{"V1", StormySeries::level_of(2)}}));
  CHECK_THAT(answer.return_period->value, WithinRel(2.0, 0.25));
  data.peak_lists = true;
  CHECK_THROWS_WITH(Analysis(data, options), says("cannot be the members of an ensemble"));
}

}  // namespace
