#include <numeric>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/data/detail/drift.hpp>
#include <maxpca/text.hpp>

#include "support/notes.hpp"
#include "support/reference.hpp"
#include "support/series.hpp"

namespace {

using namespace maxpca;
using namespace support;

MatrixXd gumbel(Index rows, std::uint64_t seed) {
  return 5 + sample_logistic(3, 0.7, rows, seed).array().log();
}

std::vector<std::string> named_by(const MatrixXd& values, NoteKind kind, Side side = Side::upper) {
  const std::vector<Note> notes = diagnose(Dataset(values, {"a", "b", "c"}), side);
  return has_note(notes, kind) ? note_of(notes, kind).variables : std::vector<std::string>{};
}

const std::vector<std::string> only_b{"b"};

TEST_CASE("steady records get no warning, however heavy, rounded, seasonal or slow they are") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    MatrixXd values = gumbel(3000, seed);
    values.col(0) = values.col(0).array().exp().round();
    values.col(1) =
        (values.col(1).array() - 6).max(0) * (1.5 + Eigen::ArrayXd::LinSpaced(3000, 0, 51.6).sin());
    for (Index i = 1; i < 3000; ++i) {
      values(i, 2) = std::max(std::exp(values(i, 2)), 0.9 * values(i - 1, 2));
    }
    CHECK(diagnose(Dataset(values)).empty());
  }
}

TEST_CASE("prices, trends and steps are named") {
  int walks = 0;
  int trends = 0;
  int steps = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const MatrixXd steady = gumbel(2000, seed);
    MatrixXd values = steady;
    values.col(1) = 0.01 * (steady.col(0) - gumbel(2000, seed + 100).col(0));
    std::partial_sum(values.col(1).begin(), values.col(1).end(), values.col(1).begin());
    values.col(1) = 100 * values.col(1).array().exp();
    walks += named_by(values, NoteKind::wandering) == only_b;
    values.col(1) = steady.col(1).array() * Eigen::ArrayXd::LinSpaced(2000, 1, 1.6);
    trends += named_by(values, NoteKind::trend) == only_b;
    values.col(1) = steady.col(1);
    values.col(1).tail(400) *= 1.5;
    steps += named_by(values, NoteKind::trend) == only_b;
  }
  CHECK(std::min({walks, trends, steps}) >= 18);
}

TEST_CASE("a fill value is named in any units, with the option that removes it") {
  for (const double fill : {-28316.8, -39.33, -73.3, 2.831e5}) {
    MatrixXd values = gumbel(400, 1);
    values(Eigen::seqN(3, 4, 50), 1).setConstant(fill);
    CHECK(named_by(values, NoteKind::fill_value) == only_b);
    CHECK(
        diagnose(Dataset(values)).front().message.mentions(Option::na, text::significant(fill, 9)));
  }
}

TEST_CASE("a lower tail of zeros is named, and an upper tail above zeros is not") {
  MatrixXd values = gumbel(400, 1);
  values.col(1) = (values.col(1).array() - 5).max(0);
  CHECK(named_by(values, NoteKind::zero_tail, Side::lower) == only_b);
  CHECK(named_by(values, NoteKind::zero_tail).empty());
}

TEST_CASE(
    "storms that last for days get a warning that follows the model, unless there is a window") {
  AnalysisOptions options;
  options.rank = 1;
  const Analysis daily(StormySeries::sample(5, 1), options);
  CHECK(note_of(daily.notes(), NoteKind::clustered).message.mentions(Option::window));
  CHECK(has_note(daily.risk(Question::all({{"V1", Level::years(10)}})).notes, NoteKind::clustered));
  CHECK_FALSE(has_note(Analysis(dated(gumbel(2000, 1))).notes(), NoteKind::clustered));
  options.window = days(7);
  CHECK_FALSE(has_note(Analysis(StormySeries::sample(5, 1), options).notes(), NoteKind::clustered));
}

TEST_CASE("a trend is sought in the top twentieth of a record, but in 80 values at least") {
  for (const auto& [count, share_of_last] : {std::pair{10000, 0.5}, std::pair{1000, 0.8}}) {
    std::vector<double> rising(static_cast<std::size_t>(count));
    std::iota(rising.begin(), rising.end(), 0.0);
    CHECK(detail::extreme_shares(rising, 10) ==
          std::vector<double>{0, 0, 0, 0, 0, 0, 0, 0, 0, share_of_last});
  }
}

}  // namespace
