#include "support/notes.hpp"
#include "support/tails.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("pooled levels of equal tails have far less error than lone ones") {
  const auto error = [](bool lone) {
    std::vector<double> errors;
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      const Margins margins = margins_of(pareto_sample(1500, std::vector(15, 0.15), 0, seed), lone);
      for (Index k = 0; k < margins.variables(); ++k)
        errors.push_back(std::log(margins[k].level(rare_chance) / pareto_level(0.15, rare_chance)));
    }
    return root_mean_square(errors);
  };
  CHECK(error(false) < 0.66 * error(true));
}

TEST_CASE("tails of different kinds are not blurred") {
  CHECK_THAT(median_level_ratio(two_kinds(), 0.35, 3), WithinAbs(1, 0.25));
  CHECK_THAT(median_level_ratio(two_kinds(), -0.2, 1), WithinAbs(1, 0.25));
}

TEST_CASE("a lone tail is that of its record alone, and pooled ones follow their units") {
  MatrixXd data = pareto_sample(800, {0.1, 0.2, 0.3}, 0.5, 1);
  const Margin alone({data.col(1).data(), data.col(1).data() + data.rows()}, 10);
  CHECK(margins_of(data, true)[1].level(1e-5) == alone.level(1e-5));

  const Margins before = margins_of(data);
  data.col(1) = 1000 * data.col(1).array() - 7;
  const Margins after = margins_of(data);
  CHECK_THAT(after[0].level(1e-5), WithinRel(before[0].level(1e-5), 1e-4));
  CHECK_THAT(after[1].level(1e-5), WithinRel(1000 * before[1].level(1e-5) - 7, 1e-4));
}

TEST_CASE("a record that is cut to a fifth keeps its rare level", "[slow]") {
  CHECK(move_of_cut_record(0.1, 10) < 0.1);
}

TEST_CASE("a gauge that ran only in wet years does not look wet") {
  MatrixXd data = elliptical_sample(3000, 4, 0.9, 0, 1);
  data.topRows(600).array() += 1;
  const double level = 2;
  const double truth = 0.2 * plain_normal_tail(level - 1) + 0.8 * plain_normal_tail(level);
  data.col(0).tail(2400).fill(NAN);
  CHECK(margins_of(data, true)[0].exceedance_probability(level) > 2.5 * truth);

  const DataModel fitted = risk_model(data);
  const Answer one = ask(fitted, Question::all({{"v0", level}}));
  CHECK_THAT(one.probability, WithinRel(truth, 0.25));
  CHECK(note_of(one.notes, NoteKind::extended_record).variables == std::vector<std::string>{"v0"});
  // Its ranks count as the neighbours' do, so it shares their floods as they share each other's.
  const auto with_v1 = [&](const char* name) {
    return ask(fitted, Question::all({{name, level}, {"v1", level}})).probability;
  };
  CHECK_THAT(with_v1("v0"), WithinRel(with_v1("v2"), 0.25));
}

TEST_CASE("a short record learns nothing from long ones that are unrelated to it") {
  MatrixXd data = elliptical_sample(2000, 3, 0, 0, 1);
  data.col(0).tail(1600).fill(NAN);
  const Margins margins = margins_of(data);
  CHECK(margins[0].exceedance_probability(0.5) ==
        static_cast<double>((data.col(0).array() > 0.5).count()) / 400);
}

TEST_CASE("the intervals of pooled levels hold the truth, and are narrower than lone ones",
          "[slow]") {
  const double correlation = GENERATE(0.0, 0.9);
  const Coverage equal = level_coverage(std::vector(15, 0.15), correlation, 30);
  CHECK(equal.held >= 0.85);
  CHECK(equal.width < level_coverage(std::vector(15, 0.15), correlation, 5, true).width);
  CHECK(level_coverage(two_kinds(), correlation, 30).held >= 0.85);
}

TEST_CASE("both tails reach beyond the record, but a flow stays positive") {
  const MatrixXd returns = elliptical_sample(5000, 5, 0.5, 4, 1);
  const Margin margin = margins_of(returns)[0];
  REQUIRE(margin.has_opposite_tail());
  CHECK(margin.level(1 - 1e-6) < margin.record().back());
  for (const double chance : {1e-9, 0.01, 0.99, 1 - 1e-6}) {
    CHECK_THAT(margin.exceedance_probability(margin.level(chance)), WithinRel(chance, 1e-9));
  }

  const Margin flow = margins_of(returns.array().exp().matrix())[0];
  CHECK(flow.level(1 - 1e-12) >= 0);
  CHECK(flow.exceedance_probability(0) == 1);
  CHECK_FALSE(margins_of(returns.cwiseMax(0))[0].has_opposite_tail());
}

TEST_CASE("a short position has its value at risk far beyond the record", "[slow]") {
  const double ratio =
      median({short_position_ratio(1), short_position_ratio(2), short_position_ratio(3)});
  CHECK(std::abs(std::log(ratio)) < std::log(1.45));
}

TEST_CASE("a storm of high gusts and low pressure has its return period", "[slow]") {
  const double ratio = median({GustySeries::period_ratio(10, 1), GustySeries::period_ratio(10, 2),
                               GustySeries::period_ratio(10, 3)});
  CHECK(std::abs(std::log(ratio)) < std::log(1.6));
}

TEST_CASE("a wild value is named in the answers that use it, and misleads no other variable") {
  MatrixXd data = pareto_sample(1500, std::vector(4, 0.1), 0, 1);
  const double clean = margins_of(data)[1].level(rare_chance);
  data(41, 0) = 1e6;
  const DataModel fitted = model_of_levels(data);
  CHECK_THAT(note_of(ask(fitted, Question::all({{"v0", 9}})).notes, NoteKind::wild_value).text(),
             says("v0 has the value 1000000 in row 42"));
  CHECK_FALSE(has_note(ask(fitted, Question::all({{"v1", 9}})).notes, NoteKind::wild_value));
  CHECK_THAT(fitted.margins[1].level(rare_chance), WithinRel(clean, 0.1));
}

TEST_CASE("a wild value is nearly always found in a short record of a wide table") {
  int found = 0;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    MatrixXd data = pareto_sample(400, std::vector(40, 0.25), 0.7, seed);
    data(7, 0) = 1000 * data.col(0).maxCoeff();
    found += margins_of(data)[0].parts().tail.misfit ? 1 : 0;
  }
  CHECK(found >= 9);
}

TEST_CASE("a second population is told from the tail of the others") {
  MatrixXd data = elliptical_sample(3000, 3, 0.3, 0, 1);
  data.col(2).head(4) << 9, 9.5, 10.5, 12;
  CHECK_THAT(note_of(level_table(model_of_levels(data)).notes, NoteKind::tail_misfit).text(),
             says("the 4 largest values of v2, from 9 to 12 in row 4"));
}

TEST_CASE("clean tables seldom have a warning on their tails, however wide they are", "[slow]") {
  const Index variables = GENERATE(3, 60);
  CHECK(share_of_alarms(100, [&](std::uint64_t seed) {
          return pareto_sample(600, std::vector(static_cast<std::size_t>(variables), 0.2), 0.3,
                               seed);
        }) <= 0.05);
}

}  // namespace
