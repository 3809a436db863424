// What an answer says where the record or the law is weak.

#include <maxpca/law/copula.hpp>
#include <maxpca/risk/ask.hpp>

#include "support/notes.hpp"
#include "support/planted_drivers.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Two gauges, of which the second begins `shared` rows before the first ends.
MatrixXd barely_overlapping(double correlation, Index shared, std::uint64_t seed) {
  MatrixXd data = elliptical_sample(2000, 2, correlation, 0, seed);
  data.col(0).tail(1000 - shared).setConstant(NAN);
  data.col(1).head(1000).setConstant(NAN);
  return data;
}

bool holds(const Answer& answer, double truth) {
  return answer.interval->lower <= truth && truth <= answer.interval->upper;
}

TEST_CASE("the interval allows for how few rows two variables share", "[slow]") {
  const Question both = Question::all(first_levels(2, Level::chance(0.002)));
  int held = 0;
  for (std::uint64_t seed = 1; seed <= 15; ++seed) {
    const Answer answer = ask(risk_model(barely_overlapping(0.7, 80, seed)), both);
    held += holds(answer, gaussian_law(0.7).all(2, 0.002)) ? 1 : 0;
    CHECK(!has_note(answer.notes, NoteKind::unlinked));
  }
  CHECK(held >= 12);
}

TEST_CASE("variables that share no row get the bounds that their margins set, and a warning") {
  const DataModel fitted = risk_model(barely_overlapping(0.7, 0, 1));
  const std::vector<NamedLevel> levels{{"v0", Level::chance(0.002)}, {"v1", Level::chance(0.005)}};
  const Answer both = ask(fitted, Question::all(levels));
  CHECK(note_of(both.notes, NoteKind::unlinked).is_warning());
  CHECK((both.interval->lower == 0 && both.interval->upper >= 0.002));
  const Answer either = ask(fitted, Question::any(levels));
  CHECK((holds(either, 0.005) && holds(either, 0.007)));
}

TEST_CASE("a copied or negated column is the same variable") {
  MatrixXd data = elliptical_sample(1000, 4, 0.5, 4, 1);
  data.col(1) = 2 * data.col(0);
  data.col(2) = -data.col(0);
  const DataModel fitted = risk_model(data);
  const NamedLevel first{"v0", Level::chance(0.01)};
  const Answer copied = ask(fitted, Question::all({first, {"v1", Level::chance(0.002)}}));
  CHECK_THAT(copied.probability, WithinRel(0.002, 1e-9));
  CHECK_THAT(copied.interval->lower, WithinRel(0.002, 1e-9));
  CHECK_THAT(note_of(copied.notes, NoteKind::equal_ranks).text(),
             says("v1 has the same ranks as v0"));
  CHECK(ask(fitted, Question::all({first, {"v2", Level::chance(0.01)}})).probability == 0);
  Question without = Question::all({first});
  without.below = {{"v1", Level::chance(0.01)}};
  CHECK(ask(fitted, without).probability == 0);
  without.below = {{"v2", Level::chance(0.995)}};
  CHECK_THAT(ask(fitted, without).probability, WithinRel(0.005, 1e-9));
  const Answer sum = ask(fitted, Question::sum_quantile({{"v0", 1}, {"v2", 1}}, 0.99));
  CHECK_THAT(note_of(sum.notes, NoteKind::equal_ranks).text(), says("reverse ranks"));
  CHECK(!has_note(ask(fitted, Question::all({first, {"v3", 1.0}})).notes, NoteKind::equal_ranks));
}

TEST_CASE("a part that fits badly is warned of in the answers that lean on it, and in no others") {
  DataModel fitted = PlantedDrivers{1, 0.1}.model();
  MatrixXd data = elliptical_sample(400, 6, 0, 0, 1);
  data.col(1) += 3 * data.col(0);
  detail::Workers workers(1);
  std::vector<detail::GroupDrivers> drivers = fitted.law->copula().drivers()->groups();
  drivers[0].checks = {{detail::NetworkPart::near_pairs, 0.8, 100, 120, 2},
                       {detail::NetworkPart::far_pairs, 0.3, 72, 187, 20}};
  fitted.law = JointLaw(detail::ranked_record(data, workers), fitted.law->groups(), drivers);
  const auto warnings = [&](const std::string& other) {
    std::string all;
    const Level rare = Level::chance(1e-3);
    for (const Note& note : ask(fitted, Question::all({{"v0", rare}, {other, rare}})).notes)
      all += note.text();
    return all;
  };
  CHECK_THAT(warnings("v4"),
             says("72 joint extremes of loosely related variables, but the law expects 187"));
  CHECK_THAT(warnings("v1"), !says("related variables"));
}

TEST_CASE("a law without drivers says that a new fit would be better") {
  const DataModel fitted =
      model_with_law(elliptical_sample(300, 2, 0.5, 0, 1), {{{0, 1}, {}, {{}}}});
  const Question both = Question::all(first_levels(2, Level::chance(0.01)));
  CHECK(!note_of(ask(fitted, both).notes, NoteKind::older_law).is_warning());
  CHECK(!has_note(ask(PlantedDrivers{1, 0.1}.model(), both).notes, NoteKind::older_law));
}

}  // namespace
