#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/huge_pages.hpp>
#include <maxpca/detail/normal.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/law/detail/ranked_column.hpp>
#include <maxpca/margins/ranks.hpp>

namespace maxpca::detail {

/// Values with mean 0 and variance 1, or all 0 if they are equal. NaN stays.
inline Vector<double> standardised(Vector<double> values) {
  double count = 0;
  double sum = 0;
  for (const double value : entries(values)) {
    count += std::isnan(value) ? 0 : 1;
    sum += std::isnan(value) ? 0 : value;
  }
  double squares = 0;
  for (double& value : entries(values)) {
    value -= sum / count;
    squares += std::isnan(value) ? 0 : value * value;
  }
  const double variance = squares / count;
  return values * (variance > 1e-20 ? 1 / std::sqrt(variance) : 0);
}

/// For each row, the chance of a larger value as a number of parts, where ties take their middle.
/// A gap has 0.
struct MiddlePlaces {
  explicit MiddlePlaces(const RankedColumn& column)
      : parts(column.places.begin(), column.places.end()) {
    std::vector<std::int32_t> ties(column.places.size() + 1);
    for (const std::int32_t place : column.places) ++at(ties, place);
    whole = 2 * (column.rows() - ties[0] + 1);
    for (Index& place : parts) place = place == 0 ? 0 : 2 * place + at(ties, place) - 1;
  }

  double chance(Index row) const {
    return at(parts, row) == 0 ? gap
                               : static_cast<double>(at(parts, row)) / static_cast<double>(whole);
  }

  std::vector<Index> parts;
  Index whole;
};

/// Those chances, and NaN for a gap.
inline Vector<double> chances_of(const RankedColumn& column) {
  const MiddlePlaces places(column);
  Vector<double> result(column.rows());
  for (Index i = 0; i < column.rows(); ++i) result(i) = places.chance(i);
  return result;
}

/// The same in the long run, which differs where a short record ran in wet or dry years.
inline Vector<double> long_run_chances_of(const RankedColumn& column) {
  Vector<double> chances = chances_of(column);
  for (double& chance : entries(chances))
    chance = std::isnan(chance) ? chance : column.shift.long_run(chance);
  return chances;
}

/// The normal scores of the chances that `chances_of` gives, and NaN for a gap.
inline Vector<double> plain_scores(const RankedColumn& column) {
  // Variables with as many gaps have the same chances, in another order.
  thread_local std::vector<double> known;
  const MiddlePlaces places(column);
  if (size_of(known) != places.whole) known.assign(static_cast<std::size_t>(places.whole), gap);
  Vector<double> result(column.rows());
  for (Index i = 0; i < column.rows(); ++i) {
    double& score = at(known, at(places.parts, i));
    if (std::isnan(score) && at(places.parts, i) > 0) score = normal_level(places.chance(i));
    result(i) = score;
  }
  return result;
}

/// The normal scores, with mean 0 and variance 1. NaN for a gap.
inline Vector<double> observed_scores(const RankedColumn& column) {
  return standardised(plain_scores(column));
}

/// The same with the gaps filled, and of length 1, so that a dot product is a correlation.
inline Vector<double> scores_of(const RankedColumn& column) {
  Vector<double> scores = column.fills.empty() ? plain_scores(column) : observed_scores(column);
  auto fill = column.fills.begin();
  for (Index i = 0; fill != column.fills.end(); ++i) {
    if (at(column.places, i) == 0) scores(i) = *fill++;
  }
  scores.array() -= scores.mean();
  const double length = scores.norm();
  scores *= length > 1e-10 ? 1 / length : 0;
  return scores;
}

inline void check_column(const RankedColumn& column, Index rows) {
  require(column.rows() == rows, "each variable must have a place for each row (", rows, "), got ",
          column.rows());
  const Index observed = rows - column.gaps();
  std::vector<Index> ties(column.places.size() + 1);
  for (const std::int32_t place : column.places) {
    require(place >= 0 && place <= observed, "a place must be between 0 and ", observed, ", got ",
            place);
    ++at(ties, place);
  }
  require(observed > 0 && ties[1] < observed, "a variable must have two different places");
  for (Index place = 1; place <= observed; place += at(ties, place)) {
    require(at(ties, place) > 0, "the places must be ranks, but place ", place, " is missing");
    for (Index tied = 1; tied < at(ties, place); ++tied) {
      require(at(ties, place + tied) == 0, "the places must be ranks, but a tie covers place ",
              place + tied);
    }
  }
  require(size_of(column.fills) == rows - observed, "there must be a fill for each gap (",
          rows - observed, "), got ", column.fills.size());
  for (const double fill : column.fills) {
    require(std::abs(fill) < 1e6, "a fill must be a normal score, got ", fill);
  }
}

/// The ranks of raw data, in which NaN is a gap. They have no fills yet.
inline JointRecord ranked_record(const View<double>& data, Workers& workers) {
  check_data<double>(data, Missing::mask);
  check_at_least(data.cols(), 1, "the number of variables");
  JointRecord record(static_cast<std::size_t>(data.cols()));
  workers.for_each(data.cols(), [&](Index k) {
    at(record, k).places.resize(static_cast<std::size_t>(data.rows()));
    rank_column(data.col(k).data(), data.rows(), at(record, k).places.data());
  });
  for (Index k = 0; k < data.cols(); ++k) {
    const std::vector<std::int32_t>& places = at(record, k).places;
    check_varies(std::any_of(places.begin(), places.end(), [](Index place) { return place > 1; }),
                 at(record, k).gaps() == data.rows(), k);
  }
  return record;
}

/// The scores of some variables, a column each.
inline Matrix<double> scores_of(const JointRecord& record, const std::vector<Index>& variables,
                                Workers& workers = Workers::alone()) {
  Matrix<double> scores = matrix_to_fill<double>(record.front().rows(), size_of(variables));
  workers.for_each(scores.cols(),
                   [&](Index j) { scores.col(j) = scores_of(at(record, at(variables, j))); });
  return scores;
}

/// Deals runs of neighbouring rows into batches. Resampling takes whole batches, so that a storm
/// which fills several rows counts as one piece of evidence.
class Batches {
 public:
  explicit Batches(Index rows)
      : run_(static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(rows)) / 2))),
        count_(std::min<Index>(most, ceil_div(rows, run_))) {}

  Index run() const { return run_; }
  Index count() const { return count_; }
  Index of(Index row) const { return row / run_ % count_; }

  /// A weight for each batch, with mean 1: the Bayesian bootstrap (Rubin, 1981).
  Vector<double> weights(Random& random) const {
    Vector<double> drawn(count_);
    for (double& weight : entries(drawn)) weight = random.exponential();
    return drawn / drawn.mean();
  }

 private:
  static constexpr Index most = 64;  // More would cost memory, and hardly change an interval.

  Index run_;
  Index count_;
};

/// A column's part in some rows, ranked among those.
inline RankedColumn column_in(const RankedColumn& column, const std::vector<Index>& rows) {
  std::vector<double> fills(column.places.size());
  auto fill = column.fills.begin();
  for (Index i = 0; i < column.rows(); ++i)
    at(fills, i) = at(column.places, i) == 0 ? *fill++ : gap;
  RankedColumn part{std::vector<std::int32_t>(rows.size()), {}};
  std::vector<double> values;
  for (const Index i : rows) {
    values.push_back(at(column.places, i) == 0 ? gap : -at(column.places, i));
    if (at(column.places, i) == 0) part.fills.push_back(at(fills, i));
  }
  rank_column(values.data(), size_of(rows), part.places.data());
  return part;
}

/// A record of the same length, drawn in runs of neighbouring rows. A variable of which that leaves
/// under two different values keeps its own column.
inline JointRecord resampled(const JointRecord& record, Random& random) {
  const Index count = record.front().rows();
  const Index run = Batches(count).run();
  std::vector<Index> rows;
  for (Index first = 0; size_of(rows) < count;) {
    if (size_of(rows) % run == 0) first = random.below(count);
    rows.push_back(first++ % count);
  }
  JointRecord drawn;
  for (const RankedColumn& column : record) {
    const RankedColumn& part = drawn.emplace_back(column_in(column, rows));
    if (*std::max_element(part.places.begin(), part.places.end()) < 2) drawn.back() = column;
  }
  return drawn;
}

}  // namespace maxpca::detail
