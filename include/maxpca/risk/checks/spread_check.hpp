#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/law/detail/aimed_rows.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// Checks where the law lets an event spread. It takes the record's rows that came furthest toward
/// the event, and the law's rows of the same rarity. If the law is right, a variable's recorded
/// values lie evenly among its drawn ones.
class SpreadCheck {
 public:
  /// Warns of the variables that are clearly more or less extreme in the record than by the law.
  /// `aim` is the event, and `named` has the variables that it depends on.
  static void run(const JointModel& fitted, const ImportanceFunction& aim,
                  const std::vector<Index>& named, std::uint64_t seed, Workers& workers,
                  std::vector<Note>& notes) {
    if (size_of(named) <= most_named)
      SpreadCheck(fitted, aim, named).write_notes(seed, workers, notes);
  }

 private:
  static constexpr Index most_named = 200;  // With more, the check would double a long wait.
  static constexpr Index most_others = 64;
  static constexpr Index most_events = 30;
  static constexpr Index fewest_events = 15;

  SpreadCheck(const JointModel& fitted, const ImportanceFunction& aim,
              const std::vector<Index>& named)
      : fitted_(fitted), progress_(aim.unbounded_among(with_others(named))) {
    find_furthest(named);
  }

  void write_notes(std::uint64_t seed, Workers& workers, std::vector<Note>& notes) const {
    if (size_of(furthest_) < fewest_events || variables().size() < 2) return;
    const WeightedScores drawn = drawn_events(seed, workers);
    if (drawn.weights.size() == 0) return;
    std::vector<std::string> higher;
    std::vector<std::string> lower;
    for (Index j = 0; j < size_of(variables()); ++j) {
      if (const double excess = clear_excess(j, drawn); excess != 0)
        (excess > 0 ? higher : lower).push_back(at(fitted_.variables, at(variables(), j)));
    }
    for (const auto& [names, is_higher] : {std::pair{&higher, true}, std::pair{&lower, false}}) {
      if (names->empty()) continue;
      notes.push_back(
          {is_higher ? NoteKind::understates : NoteKind::overstates,
           join({"the record's ", size_of(furthest_), " largest events of this kind are ",
                 is_higher ? "more" : "less", " extreme than the law expects at ",
                 text::listed(*names).c_str(), ", so it probably ",
                 is_higher ? "understates" : "overstates", " the values there"}),
           *names});
    }
  }

  const std::vector<Index>& variables() const { return progress_.event().variables; }

  std::vector<Index> with_others(const std::vector<Index>& named) const {
    std::set<Index> kept(named.begin(), named.end());
    for (const Index k : spread_among(all_indices(fitted_.law->variables()), most_others))
      kept.insert(k);
    return {kept.begin(), kept.end()};
  }

  /// Among the rows that have all named variables, and at most a tenth of them.
  void find_furthest(const std::vector<Index>& named) {
    scores_.resize(size_of(variables()), fitted_.law->rows());
    for (Index j = 0; j < scores_.rows(); ++j) {
      const Vector<double> chances =
          long_run_chances_of(at(fitted_.law->record(), at(variables(), j)));
      for (Index i = 0; i < chances.size(); ++i)
        scores_(j, i) = std::isnan(chances(i)) ? gap : normal_level(chances(i));
    }
    const std::vector<Index> places = places_within(variables(), named);
    std::vector<Index> rows;
    Vector<double> values(scores_.cols());
    for (Index i = 0; i < scores_.cols(); ++i) {
      const auto is_gap = [&](Index j) { return std::isnan(scores_(j, i)); };
      if (std::any_of(places.begin(), places.end(), is_gap)) continue;
      values(size_of(rows)) = progress_(&scores_(0, i));
      rows.push_back(i);
    }
    const std::vector<Index> order = largest_first(values.head(size_of(rows)));
    Index count = std::min(most_events, size_of(rows) / 10);
    while (count > 0 && values(at(order, count - 1)) == values(at(order, count))) --count;
    furthest_ = items_at(rows, {order.begin(), order.begin() + count});
    rarity_ = static_cast<double>(count) / static_cast<double>(rows.size());
  }

  /// The weights add up to 1.
  WeightedScores drawn_events(std::uint64_t seed, Workers& workers) const {
    constexpr Index rows = 4096;
    const auto [batches, sample] =
        AimedRows(fitted_.law->copula(), progress_, rarity_, rows, seed, workers);
    const Index size = size_of(sample.draws) / size_of(batches);
    const double level = WeightedSample(sample).level(rarity_);
    std::vector<Index> beyond;
    for (Index i = 0; i < size_of(sample.draws); ++i) {
      if (at(sample.draws, i).value > level && at(sample.draws, i).weight > 0) beyond.push_back(i);
    }
    WeightedScores drawn{Matrix<double>(scores_.rows(), size_of(beyond)),
                         Vector<double>(size_of(beyond))};
    for (Index e = 0; e < size_of(beyond); ++e) {
      const Index i = at(beyond, e);
      drawn.scores.col(e) = at(batches, i / size).scores.col(i % size);
      drawn.weights(e) = at(sample.draws, i).weight;
    }
    drawn.weights /= drawn.weights.sum();
    return drawn;
  }

  /// The share of a variable's drawn values that its recorded ones pass, less a half; or 0 if that
  /// is small or may be chance. Rows of one batch may be one storm, so they vary together.
  double clear_excess(Index j, const WeightedScores& drawn) const {
    constexpr double least_excess = 0.2;
    constexpr double false_alarm = 0.01;  // For all variables together.
    const Batches batches(scores_.cols());
    Vector<double> sums = Vector<double>::Zero(batches.count());
    Vector<double> counts = sums;
    for (const Index row : furthest_) {
      if (std::isnan(scores_(j, row))) continue;
      counts(batches.of(row)) += 1;
      for (Index e = 0; e < drawn.weights.size(); ++e)
        sums(batches.of(row)) += drawn.scores(j, e) < scores_(j, row) ? drawn.weights(e) : 0;
    }
    const double count = counts.sum();
    if (count == 0) return 0;
    const double mean = sums.sum() / count;
    const double error = std::max(std::sqrt(count / 12), (sums - mean * counts).norm()) / count;
    const double errors = normal_level(false_alarm / 2 / static_cast<double>(scores_.rows()));
    return std::abs(mean - 0.5) > std::max(least_excess, errors * error) ? mean - 0.5 : 0;
  }

  JointModel fitted_;
  ImportanceFunction progress_;
  Matrix<double> scores_;  // The record's, with a column for each row and NaN for a gap.
  std::vector<Index> furthest_;
  double rarity_ = 0;
};

}  // namespace maxpca::detail
