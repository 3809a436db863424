#include <maxpca/io/models/model_file.hpp>

#include "support/catalogues.hpp"
#include "support/changing.hpp"
#include "support/notes.hpp"

namespace {

using namespace maxpca;
using namespace support;

constexpr double rows_in_year = 50;

/// Exponential variables, with the exact quantiles for values, whose normal scores have a
/// correlation.
DataModel exponential_model(Index variables, double correlation) {
  constexpr Index rows = 20'000;
  MatrixXd values = elliptical_sample(rows, variables, correlation, 0, 1);
  for (Index k = 0; k < variables; ++k) {
    double place = 0.5;
    for (const Index i : detail::largest_first(Eigen::VectorXd(values.col(k))))
      values(i, k) = -std::log(place++ / rows);
  }
  AnalysisOptions options = quick_options();
  options.rows_per_year = rows_in_year;
  return Analysis(Dataset(values), options).data_model();
}

const DataModel& independent_exponentials() {
  static const DataModel model = exponential_model(3, 0);
  return model;
}

LossOptions years_without_interval(Index years) {
  LossOptions options;
  options.years = years;
  options.interval = false;
  return options;
}

/// Each loses what it has beyond 5.
const std::vector<DamagePoint> beyond_five{{"*", 5, 0}, {"*", 105, 100}};

TEST_CASE("the losses of independent exponential variables have their closed form", "[slow]") {
  LossOptions options = years_without_interval(100'000);
  options.periods = {100};
  const Losses losses = estimate_losses(independent_exponentials(), beyond_five, options);
  const double rate = 3 * rows_in_year * std::exp(-5);
  // A year's total is a sum of a Poisson number of exponential losses, and so passes x if a second
  // Poisson count with the mean x is below the first.
  const auto chance_of_total = [&](double x) {
    double chance = 0;
    double below = 0;
    for (int n = 1; n < 40; ++n) {
      below += std::exp(-x + (n - 1) * std::log(x) - std::lgamma(n));
      chance += below * std::exp(-rate + n * std::log(rate) - std::lgamma(n + 1));
    }
    return chance;
  };
  const PeriodLosses& hundred = losses.curve.at(0);
  const double largest = std::log(rate / -std::log(0.99));
  CHECK_THAT(losses.average_annual_loss.value, WithinRel(rate, 0.03));
  CHECK_THAT(losses.record_annual_loss, WithinRel(rate, 0.01));
  CHECK_THAT(hundred.occurrence.value, WithinRel(largest, 0.1));
  CHECK_THAT(hundred.occurrence_shortfall.value, WithinRel(largest + 1, 0.1));
  CHECK_THAT(
      hundred.aggregate.value,
      WithinRel(plain_inverse([&](double x) { return x > 0 ? chance_of_total(x) : 1; }, 0.01),
                0.1));
  for (const LossShare& part : losses.variables) CHECK_THAT(part.share, WithinAbs(1.0 / 3, 0.01));
  CHECK(losses.drivers.at(0).name == "local");
}

TEST_CASE("the losses are those of the catalogue that has the same levels and seed") {
  const DataModel& model = independent_exponentials();
  std::vector<EventLoss> events;
  const Losses losses =
      estimate_losses(model, {{"V2", 6, 0}, {"V2", 4, 0}, {"V2", 8, 10}},
                      years_without_interval(300), [&](const std::vector<EventLoss>& batch) {
                        events.insert(events.end(), batch.begin(), batch.end());
                      });
  CatalogueOptions options;
  options.above = {{"V2", 6}};
  const EventSet catalogue = draw_catalogue(model, 300, options);
  REQUIRE(detail::size_of(events) == catalogue.size());
  std::vector<double> totals(300);
  for (const EventLoss& event : events) {
    CHECK_THAT(event.loss,
               WithinAbs(5 * std::min(catalogue.values(event.id - 1, 1) - 6, 2.0), 1e-9));
    detail::at(totals, event.date.year - 1) += event.loss;
  }
  std::sort(totals.rbegin(), totals.rend());
  CHECK(losses.curve.back().return_period == 250);
  CHECK(losses.curve.at(6).aggregate.value == totals[2]);
  CHECK_THAT(losses.curve.at(6).aggregate_shortfall.value,
             WithinRel((totals[0] + totals[1] + totals[2]) / 3, 1e-12));
  CHECK(note_of(losses.notes, NoteKind::no_damage).variables ==
        std::vector<std::string>{"V1", "V3"});
  CHECK(has_note(losses.notes, NoteKind::numerical_error));
}

TEST_CASE("no loss is missed, in ordinary rows or on the lower side", "[slow]") {
  // The mean of min(X, 1) and of max(1 − X, 0) for an exponential X.
  const auto mean_in_row = [](const DataModel& model, const std::vector<DamagePoint>& curve) {
    return estimate_losses(model, curve, years_without_interval(500)).average_annual_loss.value /
           rows_in_year;
  };
  const DataModel& model = independent_exponentials();
  CHECK_THAT(mean_in_row(model, {{"V1", 0, 0}, {"V1", 1, 1}}), WithinRel(1 - std::exp(-1), 0.03));
  CHECK_THAT(mean_in_row(model, {{"V3", 0, 1}, {"V3", 1, 0}}), WithinRel(std::exp(-1), 0.03));

  AnalysisOptions options = quick_options();
  options.side = Side::lower;
  options.rows_per_year = rows_in_year;
  const Analysis droughts(Dataset(elliptical_sample(5000, 2, 0.5, 0, 1)), options);
  const Losses losses =
      droughts.losses({{"*", -1.5, 0}, {"*", -2, 1}}, years_without_interval(5000));
  CHECK_THAT(losses.average_annual_loss.value, WithinRel(losses.record_annual_loss, 0.06));
  CHECK(losses.events < 50'000);
}

TEST_CASE("a loss's interval is about as wide as its record leaves it, on any number of threads",
          "[slow]") {
  LossOptions options;
  options.years = 2000;
  options.threads = 1;
  const Figure mean =
      estimate_losses(independent_exponentials(), beyond_five, options).average_annual_loss;
  // The record has about 400 losses, which leave a standard error of 7%.
  CHECK_THAT((mean.interval.upper - mean.interval.lower) / mean.value, WithinAbs(0.3, 0.15));
  options.threads = 3;
  CHECK(estimate_losses(independent_exponentials(), beyond_five, options)
            .average_annual_loss.interval.upper == mean.interval.upper);
}

TEST_CASE("a faulty damage curve is refused with its place") {
  const auto refusal = [](const std::vector<DamagePoint>& points) {
    return estimate_losses(independent_exponentials(), points);
  };
  CHECK_THROWS_WITH(refusal({{"V1", 1, 0}, {"Ulm", 2, 1, "line 3"}}),
                    says("line 3: the model has no variable 'Ulm'"));
  CHECK_THROWS_WITH(refusal({{"V1", 1, 0}, {"V1", 1, 1}}),
                    says("row 2") && says("twice, first in row 1"));
  CHECK_THROWS_WITH(refusal({{"V1", 1, -1}}), says("not negative"));
  CHECK_THROWS_WITH(refusal({{"V1", 1, 0}}), says("no loss"));
}

/// Sixty years of two gauges, both of which are raised by a normal amount in each year.
Dataset record_with_years(double deviation) {
  detail::Random random = random_stream(3);
  Dataset data = dated(MatrixXd::Zero(Index{60} * 365, 2), {1961, 1, 1});
  double wetness = 0;
  for (Index i = 0; i < data.rows(); ++i) {
    if (data.times.date(i).month == 1 && data.times.date(i).day == 1)
      wetness = deviation * random.normal();
    for (Index k = 0; k < 2; ++k) data.values(i, k) = wetness + random.exponential();
  }
  return data;
}

double dispersion(const std::vector<double>& counts) {
  const Eigen::Map<const Eigen::ArrayXd> all(counts.data(), detail::size_of(counts));
  return (all - all.mean()).square().mean() / all.mean();
}

TEST_CASE("a catalogue has the wet and dry years of its record, and no others", "[slow]") {
  const double deviation = GENERATE(0.0, 0.8);
  const Dataset data = record_with_years(deviation);
  const Analysis analysis(data, quick_options());
  std::vector<double> recorded(60);
  for (Index i = 0; i < data.rows(); ++i) {
    const auto passes = [&](Index k) {
      return data.values(i, k) > analysis.margins()[k].record().at(60);
    };
    detail::at(recorded, data.times.date(i).year - 1961) += passes(0) || passes(1) ? 1 : 0;
  }
  const DataModel stored = io::parse_model(io::format_model(analysis.data_model()));
  std::vector<double> drawn(5000);
  for (const EventDate& date : draw_catalogue(stored, 5000).dates)
    ++detail::at(drawn, date.year - 1);
  CHECK_THAT(dispersion(drawn), WithinRel(deviation > 0 ? dispersion(recorded) : 1, 0.15));
  CHECK(has_note(analysis.notes_on_seasons(), NoteKind::wet_years) == (deviation > 0));

  Question any = Question::any({{"*", Level::years(1)}});
  any.within_year = true;
  const auto empty_years = static_cast<double>(std::count(drawn.begin(), drawn.end(), 0));
  CHECK_THAT(ask(stored, any).probability, WithinAbs(1 - empty_years / 5000, 0.02));
}

TEST_CASE("a year of a model of annual maxima is one row") {
  Dataset maxima(elliptical_sample(80, 2, 0.5, 0, 1));
  maxima.labels = {{"year", LabelKind::year, {}}};
  for (int year = 1941; year <= 2020; ++year)
    maxima.labels[0].cells.push_back(std::to_string(year));
  const Analysis analysis(maxima, quick_options());
  const EventSet catalogue = analysis.catalogue(200);
  REQUIRE(catalogue.size() == 200);
  CHECK(catalogue.dates.back().year == 200);
  Question twice = Question::all({{"V1", Level::years(2)}});
  twice.life = 2;
  CHECK_THAT(analysis.risk(twice).life_probability->value, WithinRel(0.75, 1e-9));
}

TEST_CASE("levels that are passed within a year have their closed form", "[slow]") {
  const DataModel& model = independent_exponentials();
  // Given the number of rows, which is Poisson, the variables are independent.
  const auto exact = [](const std::vector<double>& periods) {
    double chance = 0;
    for (int n = 1; n < 200; ++n) {
      double all = std::exp(-rows_in_year + n * std::log(rows_in_year) - std::lgamma(n + 1));
      for (const double period : periods) all *= 1 - std::pow(1 - 1 / (period * rows_in_year), n);
      chance += all;
    }
    return chance;
  };
  for (const std::vector<double>& periods :
       {std::vector<double>{10}, {2, 2}, {100, 100, 100}, {1000, 1, 1}}) {
    Question question;
    for (const double period : periods)
      question.levels.push_back({model.variables[question.levels.size()], Level::years(period)});
    question.within_year = true;
    question.life = 50;
    const Answer answer = ask(model, question);
    CHECK_THAT(answer.probability, WithinRel(exact(periods), 0.03));
    CHECK_THAT(answer.return_period->value, WithinRel(1 / answer.probability, 1e-12));
    CHECK_THAT(answer.life_probability->value,
               WithinRel(1 - std::pow(1 - answer.probability, 50), 1e-6));
  }
  Question given = Question::all({{"V1", 5}});
  given.given = {{"V2", 5}};
  given.within_year = true;
  CHECK_THROWS_WITH(ask(model, given), says("given levels"));
}

TEST_CASE("among dependent variables, the chance within a year is that of a catalogue's years",
          "[slow]") {
  constexpr Index years = 40'000;
  const DataModel model = exponential_model(4, 0.7);
  const EventSet catalogue = draw_catalogue(model, years);
  Eigen::ArrayXXd highest = Eigen::ArrayXXd::Zero(years, 4);
  for (Index i = 0; i < catalogue.size(); ++i) {
    auto year = highest.row(detail::at(catalogue.dates, i).year - 1);
    year = year.max(catalogue.values.row(i).array());
  }
  for (const Index needed : {2, 4}) {
    Question question = Question::at_least(needed, {{"*", 5.5}});
    question.within_year = true;
    const auto counted = static_cast<double>(((highest > 5.5).rowwise().count() >= needed).count());
    CHECK_THAT(ask(model, question).probability, WithinRel(counted / years, 0.1));
  }
}

}  // namespace
