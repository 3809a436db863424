#include <maxpca/risk/events.hpp>
#include <maxpca/risk/probability.hpp>
#include <maxpca/risk/tail_dependence.hpp>

#include "paper/models.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

const std::vector<std::string> five_names = {"a", "b", "c", "d", "e"};

TEST_CASE("a joint event beyond the sample gets its probability within a factor of 2") {
  const MatrixXd a = paper::a1();
  const DataModel fitted = fit_data_model(sample_max_linear(a, 50000), five_names, 3);
  const std::vector<Exceedance> event = {{0, 1e5}, {3, 2e5}, {4, 1e5}};
  const double all = a.row(0).cwiseMin(a.row(3) / 2).cwiseMin(a.row(4)).sum() / 1e5;
  const double any = a.row(0).cwiseMax(a.row(3) / 2).cwiseMax(a.row(4)).sum() / 1e5;
  for (const auto& [joint, exact] : {std::pair{Joint::all, all}, std::pair{Joint::any, any}}) {
    const Risk found = risk(fitted, event, joint);
    CHECK(std::abs(std::log2(found.probability / exact)) < 1);
    CHECK(std::abs(std::log2(found.max_stable_probability / exact)) < 1);
    CHECK(std::abs(std::log2(found.unreduced_probability / exact)) < 1);
  }
}

TEST_CASE("the max-stable figure needs all three factors, and misses by far with fewer") {
  const MatrixXd a = paper::a1();
  const MatrixXd data = sample_max_linear(a, 50000);
  const double exact = a.topRows(3).colwise().maxCoeff().sum() / 1e5;
  const auto ratio = [&](Index rank) {
    const DataModel fitted = fit_data_model(data, five_names, rank);
    std::vector<Exceedance> event;
    for (Index k = 0; k < 3; ++k) event.push_back({k, fitted.margins[k].level(1e-5)});
    return risk(fitted, event, Joint::any).max_stable_probability / exact;
  };
  CHECK_THAT(ratio(3), WithinAbs(1, 0.1));
  CHECK(ratio(2) < 0.85);
  CHECK(ratio(1) < 0.5);
}

TEST_CASE("risk keeps the bounds that every law has, and shows what reduction distorts") {
  const MatrixXd data = with_gaps(sample_logistic(5, 0.7, 5000), GENERATE(0.0, 0.1), 1);
  DataModelOptions options;
  options.estimate.missing = Missing::mask;
  const DataModel fitted = fit_data_model(data, five_names, 1, options);
  const std::vector<Exceedance> event = {{0, 200}, {1, 300}};
  const Risk all = risk(fitted, event, Joint::all);
  const Risk any = risk(fitted, event, Joint::any);
  // At rank 1 all variables rise together.
  CHECK_THAT(all.max_stable_probability,
             WithinRel(std::min(all.marginal[0], all.marginal[1]), 1e-9));
  CHECK_THAT(any.max_stable_probability,
             WithinRel(std::max(all.marginal[0], all.marginal[1]), 1e-9));
  CHECK(all.unreduced_probability < 0.8 * all.max_stable_probability);
  CHECK_THAT(all.unreduced_probability + any.unreduced_probability,
             WithinRel(all.marginal[0] + all.marginal[1], 0.01));
  CHECK_THAT(risk(fitted, {{0, 200}}, Joint::any).unreduced_probability,
             WithinRel(all.marginal[0], 1e-12));
  CHECK(risk(fitted, {{0, -5}, {1, 300}}, Joint::any).probability == 1);
  CHECK_THROWS_WITH(risk(fitted, {{0, 1}, {0, 2}}, Joint::all), says("names a twice"));
  CHECK(return_period(0.01, 4) == 25);
}

TEST_CASE("other variables' extremes add no dependence to an independent pair") {
  const MatrixXd data = sample_logistic(30, 1, 10000);
  std::vector<std::string> names;
  while (names.size() < 30) names.push_back(std::to_string(names.size()));
  DataModelOptions lone;
  lone.lone_tails = true;
  const Risk many = risk(fit_data_model(data, names, 30, lone), {{0, 1e3}, {1, 1e3}}, Joint::all);
  const Risk two =
      risk(fit_data_model(data.leftCols(2), {"0", "1"}, 2, lone), {{0, 1e3}, {1, 1e3}}, Joint::all);
  CHECK_THAT(many.max_stable_probability, WithinRel(two.max_stable_probability, 1e-9));
  CHECK(many.probability == many.marginal[0] * many.marginal[1]);
}

TEST_CASE("a record too short to pass the threshold has no max-stable figure") {
  MatrixXd data = sample_logistic(5, 0.5, 2500);
  data.col(4).tail(2470).setConstant(NAN);
  DataModelOptions options;
  options.estimate.missing = Missing::mask;
  options.lone_tails = true;
  DataModel fitted = fit_data_model(data, five_names, 2, options);
  const auto above = static_cast<double>((data.col(4).array() > 2).count());
  CHECK(risk(fitted, {{4, 2}}, Joint::all).probability == above / 30);
  CHECK(std::isnan(risk(fitted, {{0, 99}, {4, 99}}, Joint::all).max_stable_probability));
  fitted.law.reset();
  CHECK_THROWS_WITH(risk(fitted, {{0, 99}, {4, 99}}, Joint::all),
                    says("e never does in its 30 values"));
}

TEST_CASE("the lower tail is the upper tail of the negated data") {
  const MatrixXd data = sample_logistic(5, 0.5, 1000);
  DataModelOptions options;
  options.side = Side::lower;
  const DataModel lower = fit_data_model(-data, five_names, 2, options);
  const DataModel upper = fit_data_model(data, five_names, 2);
  CHECK(risk(lower, {{0, -90}, {2, -50}}, Joint::all).probability ==
        risk(upper, {{0, 90}, {2, 50}}, Joint::all).probability);
  CHECK(distance(simulate_events(lower, 9).values, -simulate_events(upper, 9).values) == 0);
  CHECK(distance(reconstruct(lower, -data), -reconstruct(upper, data)) == 0);
}

TEST_CASE("empirical tail dependence is the share of joint exceedances") {
  const MatrixXd data = sample_logistic(4, 0.6, 2000);
  const auto measure = estimate_spectral_measure(data, Threshold::level(20));
  const Mask high = to_pareto(data).array() > 20;
  const TailDependence full(measure, fit(measure, 4).model);
  CHECK(full.empirical(0, 3) == static_cast<double>((high.col(0) && high.col(3)).count()) / 99);
  CHECK(distance(full.reconstructed(), full.empirical()) == 0);
  CHECK(TailDependence(measure, fit(measure, 1).model).reconstructed().minCoeff() == 1);
}

TEST_CASE("a gap is no zero in the max-stable figure, in tail dependence or in new events") {
  // Both variables copy one factor, up to a tenth of noise each, and are rarely seen together.
  MatrixXd data = planted_sample(MatrixXd::Ones(2, 1), 20000, 0.1, 1);
  data.col(0).head(8000).setConstant(NAN);
  data.col(1).tail(8000).setConstant(NAN);
  DataModelOptions options;
  options.estimate = {Threshold::level(30), Norm::max, Missing::mask};
  const DataModel fitted = fit_data_model(data, {"a", "b"}, 2, options);
  const TailDependence chi(fitted.measure, fitted.model);
  CHECK_THAT(chi.empirical(0, 1), WithinAbs(0.9, 0.06));
  CHECK(chi.reconstructed(0, 1) == chi.empirical(0, 1));
  const Risk both = risk(fitted, {{0, 1e3}, {1, 1e3}}, Joint::all);
  CHECK_THAT(both.max_stable_probability, WithinRel(both.unreduced_probability, 1e-9));
  const Mask high = simulate_events(fitted, 20000).values.array() > 100;
  CHECK_THAT(high.rowwise().all().cast<double>().sum() / high.col(0).cast<double>().sum(),
             WithinAbs(0.9, 0.1));
}

TEST_CASE("simulated events pass a level as often as the margin says") {
  constexpr Index rows = 40000;
  const DataModel fitted = fit_data_model(sample_max_linear(paper::a1(), 10000), five_names, 3);
  const SimulatedEvents events = simulate_events(fitted, rows, 3);
  for (Index k = 0; k < 5; ++k) {
    const double expected = fitted.margins[k].exceedance_probability(500) / events.rate;
    const auto above = static_cast<double>((events.values.col(k).array() > 500).count());
    CHECK_THAT(above / rows, WithinAbs(expected, sampling_error(expected, rows)));
    CHECK(events.values.col(k).maxCoeff() > fitted.margins[k].record().front());
  }
}

}  // namespace
