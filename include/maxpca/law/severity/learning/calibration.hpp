#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/law/severity/learning/count_likelihood.hpp>
#include <maxpca/law/severity/learning/count_simulator.hpp>

namespace maxpca::detail {

/// Learns a group's dependence from how often its variables were extreme together.
///
/// The law that fits the counts best is a noisy choice. So each of many resampled records votes for
/// its own best, and the law in the middle of the votes is taken. But if one law fits the whole
/// record, its bulk and both of its tails, that one is far better known, and is taken instead.
class Calibration {
 public:
  Calibration(const JointRecord& record, std::vector<Index> group, std::uint64_t seed,
              Workers& workers)
      : group_(std::move(group)),
        rows_(record.front().rows()),
        seed_(seed),
        workers_(workers),
        random_(seed, Stream::calibration, group_.front()),
        calibrated_(calibration_variables(record, group_, random_)),
        scores_(scores_of(record, calibrated_)),
        events_(typical_events(scores_, sets_of_a_size, random_)),
        simulator_(column_products(scores_, scores_), events_, random_),
        chances_(calibrated_chances(record)),
        upper_(tail_likelihood(chances_)),
        lower_(tail_likelihood(1 - chances_.array())) {
    const auto count = static_cast<double>(calibrated_.size());
    mean_correlation_ = (scores_.rowwise().sum().squaredNorm() - count) / (count * (count - 1));
  }

  LawGroup run() {
    std::vector<LatticePoint> first = LatticePoint().around(8, 4);
    for (const LatticePoint& point : LatticePoint::plain()) first.push_back(point);
    add(first);
    // The lattice is refined where the votes fall, until they spread over many of its points.
    for (const int stride : {4, 2, 2, 1, 1}) {
      const Votes voted = votes();
      if (stride < 4 && voted.size() >= enough_points) break;
      std::vector<LatticePoint> near;
      for (const auto& entry : voted) {
        for (const LatticePoint& point : entry.first.around(stride, 1)) near.push_back(point);
      }
      add(near);
    }
    const Votes voted = votes();
    const std::optional<LatticePoint> whole = fitting_throughout(voted);
    LawGroup result{group_, dependence_of(whole ? *whole : middle(voted)), {}};
    for (const auto& [point, count] : voted) {
      result.alternatives.push_back({dependence_of(point), count});
    }
    // The votes may all lie to one side of such a law, so it brings its own sampling error.
    const double error = (1 - mean_correlation_ * mean_correlation_) / std::sqrt(rows_);
    for (const double errors : {-spanning_errors, 0.0, spanning_errors}) {
      const auto near =
          whole ? whole->dependence(mean_correlation_ + errors * error) : std::nullopt;
      if (near) result.alternatives.push_back({*near, resamples / 10});
    }
    return result;
  }

 private:
  using Votes = std::map<LatticePoint, Index>;

  static constexpr Index high_levels = 4;
  static constexpr Index many_needed = 5;
  /// The sets of variables that are drawn for each size of event.
  static constexpr int sets_of_a_size = 24;
  /// Votes on this many points of the lattice resolve an interval.
  static constexpr std::size_t enough_points = 30;
  /// The standard errors by which a law may fit worse than the best, and still be kept: a textbook
  /// law against the best plain one, and a plain one in a tail and in the bulk. The bulk's counts
  /// are as precise as the simulation, so it gets the most room.
  static constexpr double textbook_shortfall = 1;
  static constexpr double tail_shortfall = 1.5;
  static constexpr double bulk_shortfall = 2;
  /// Where the lower tail has less than this share of the upper one's passes, it is tied, as dry
  /// days are, and can test no law.
  static constexpr double untied_share = 0.7;
  /// Three laws that lie this many standard errors apart span a 90% interval.
  static constexpr double spanning_errors = 1.5;

  /// The levels that a variable passes in ¼, ½, 1 and 2 times the root of the number of rows. A
  /// long record has lower ones too, at which many variables are still rarely extreme together.
  std::vector<double> fitted_chances() const {
    constexpr double highest_chance = 0.4;  // A level stays above the median.
    constexpr double still_extreme = 0.2;
    const double unit = 1 / std::sqrt(rows_);
    std::vector<double> chances;
    for (const double times : {0.25, 0.5, 1.0, 2.0})
      chances.push_back(std::min(times * unit, highest_chance));
    for (const double times : {6.0, 18.0}) {
      if (times * unit <= still_extreme) chances.push_back(times * unit);
    }
    return chances;
  }

  Matrix<double> calibrated_chances(const JointRecord& record) const {
    Matrix<double> chances(rows_, size_of(calibrated_));
    for (Index j = 0; j < chances.cols(); ++j) {
      chances.col(j) = long_run_chances_of(at(record, at(calibrated_, j)));
    }
    return chances;
  }

  /// The counts in the upper tail of `observed`. The lower levels serve only for rare events of
  /// five or more variables, of which the high levels hold too few.
  CountLikelihood tail_likelihood(const Matrix<double>& observed) const {
    ObservedCounts found(observed, events_, fitted_chances());
    for (Index cell = high_levels * size_of(events_); cell < found.counts.rows(); ++cell) {
      const bool rare = found.counts.row(cell).sum() <= std::sqrt(rows_) / 2;
      if (rare && at(events_, cell % size_of(events_)).needed >= many_needed) continue;
      found.counts.row(cell).setZero();
      found.exposures.row(cell).setZero();
    }
    return {found, Batches(rows_), seed_};
  }

  Dependence dependence_of(const LatticePoint& point) const {
    return *point.dependence(mean_correlation_);
  }

  /// The events' rates at some levels, a column for each of some points in their order.
  Matrix<double> rates(const std::vector<LatticePoint>& points,
                       const std::vector<double>& chances) const {
    std::vector<Index> firsts;  // Neighbours that have the same severity share part of the work.
    for (Index c = 0; c < size_of(points); ++c) {
      if (c == 0 || at(points, c).family != at(points, c - 1).family ||
          at(points, c).strength != at(points, c - 1).strength) {
        firsts.push_back(c);
      }
    }
    firsts.push_back(size_of(points));
    Matrix<double> result(size_of(events_) * size_of(chances), size_of(points));
    workers_.for_each(size_of(firsts) - 1, [&](Index run) {
      const Severity severity(dependence_of(at(points, at(firsts, run))));
      std::vector<CountSimulator::Passes> levels;
      levels.reserve(chances.size());
      for (const double chance : chances) {
        levels.push_back(simulator_.passes(severity, chance));
        if (size_of(levels) > high_levels) levels.back().least_needed = many_needed;
      }
      for (Index c = at(firsts, run); c < at(firsts, run + 1); ++c) {
        result.col(c) = simulator_.rates(VarianceShares(dependence_of(at(points, c))), levels);
      }
    });
    return result;
  }

  void add(const std::vector<LatticePoint>& proposed) {
    std::set<LatticePoint> fresh;
    for (const LatticePoint& point : proposed) {
      if (upper_.misfits().count(point) == 0 && point.dependence(mean_correlation_)) {
        fresh.insert(point);
      }
    }
    const std::vector<LatticePoint> points(fresh.begin(), fresh.end());
    const Matrix<double> table = rates(points, fitted_chances());
    for (Index c = 0; c < table.cols(); ++c) {
      upper_.add(at(points, c), table.col(c));
      lower_.add(at(points, c).mirrored(), table.col(c));
    }
  }

  Votes votes() const {
    Votes voted;
    for (Index resample = 1; resample <= resamples; ++resample) ++voted[upper_.best(resample)];
    return voted;
  }

  /// The plain law that fits both tails best, unless one of them or the bulk clearly prefers
  /// another law. A textbook law is kept until the counts speak against it.
  std::optional<LatticePoint> fitting_throughout(const Votes& voted) const {
    if (lower_.exposure() < untied_share * upper_.exposure()) return std::nullopt;
    const auto both = [&](const LatticePoint& point) {
      return Misfit(upper_[point] + lower_[point]);
    };
    const auto best_of = [&](const std::vector<LatticePoint>& points) {
      LatticePoint found;
      for (const LatticePoint& point : points) {
        if (point.dependence(mean_correlation_) && both(point)(0) < both(found)(0)) found = point;
      }
      return found;
    };
    const LatticePoint textbook = best_of(LatticePoint::textbook());
    LatticePoint best = best_of(LatticePoint::plain());
    if (shortfall(both(textbook), both(best)) < textbook_shortfall) best = textbook;
    if (upper_.shortfall_of(best) > tail_shortfall || lower_.shortfall_of(best) > tail_shortfall)
      return std::nullopt;

    std::set<LatticePoint> rivals{{}, best};
    for (const auto& entry : voted) rivals.insert(entry.first);
    const std::vector<LatticePoint> points(rivals.begin(), rivals.end());
    const std::vector<double> levels{0.2, 0.4};
    const Matrix<double> table = rates(points, levels);
    CountLikelihood bulk(ObservedCounts(chances_, events_, levels), Batches(rows_), seed_);
    for (Index c = 0; c < table.cols(); ++c) bulk.add(at(points, c), table.col(c));
    if (bulk.shortfall_of(best) > bulk_shortfall) return std::nullopt;
    return best;
  }

  /// The law whose forecasts are nearest to the votes' geometric mean, at the highest level
  /// of the record and beyond it.
  LatticePoint middle(const Votes& voted) const {
    std::vector<LatticePoint> points;
    Vector<double> shares(size_of(voted));
    for (const auto& [point, count] : voted) {
      shares(size_of(points)) = static_cast<double>(count) / resamples;
      points.push_back(point);
    }
    const Matrix<double> logs =
        rates(points, {fitted_chances().front(), std::min(1 / static_cast<double>(rows_), 0.1)})
            .array()
            .log();
    const Vector<double> mean = times(logs, shares);
    const Vector<double> weights = (mean.array() / 2).exp();
    Index nearest = 0;
    transposed_times(Matrix<double>((logs.colwise() - mean).cwiseAbs2()), weights)
        .minCoeff(&nearest);
    return at(points, nearest);
  }

  std::vector<Index> group_;
  Index rows_;
  std::uint64_t seed_;
  Workers& workers_;
  Random random_;
  std::vector<Index> calibrated_;
  Matrix<double> scores_;
  std::vector<CountEvent> events_;
  CountSimulator simulator_;
  Matrix<double> chances_;
  CountLikelihood upper_;
  CountLikelihood lower_;
  double mean_correlation_ = 0;
};

}  // namespace maxpca::detail
