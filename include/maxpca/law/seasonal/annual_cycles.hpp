#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/data/prepare.hpp>
#include <maxpca/detail/check.hpp>
#include <maxpca/law/seasonal/annual_cycle.hpp>

namespace maxpca::detail {

/// One for each variable, unless it has no season.
using Cycles = std::vector<std::optional<AnnualCycle>>;

/// The seasons of a record's variables, and the months that figures are for. A copy is cheap.
class AnnualCycles {
 public:
  /// `days` has each row's day of the year.
  AnnualCycles(std::vector<int> days, Cycles cycles) {
    check_days(days);
    std::vector<YearPart> parts = parts_of_year(days);
    record_ =
        std::make_shared<Record>(Record{std::move(days), std::move(parts), std::move(cycles)});
    choose();
  }

  /// For the days of some months alone, of which the record must have some.
  AnnualCycles within(Season months) const {
    AnnualCycles narrowed = *this;
    narrowed.months_ = months;
    narrowed.choose();
    return narrowed;
  }

  const Cycles& cycles() const { return record_->cycles; }
  const std::vector<int>& days() const { return record_->days; }
  const std::vector<YearPart>& parts() const { return record_->parts; }

  /// For each part, its share of the rows in the chosen months; 0 outside them.
  const std::vector<double>& weights() const { return weights_; }

  /// The places of the parts that lie in those months.
  const std::vector<Index>& chosen() const { return chosen_; }

  bool is_whole_year() const { return chosen_.size() == parts().size(); }
  bool has_row(Index row) const { return months_.has(month_of(at(days(), row))); }
  bool has_season(Index variable) const { return at(cycles(), variable).has_value(); }

  /// It must not outlive these cycles.
  SeasonalScores scores(Index variable) const {
    constexpr double reach = 6;  // The table then holds the rarest level that a law must handle.
    const std::optional<AnnualCycle>& cycle = at(cycles(), variable);
    return cycle ? SeasonalScores(*cycle, parts(), reach) : SeasonalScores(parts());
  }

  /// The chance in the chosen months of the level that has a chance in the whole year.
  double chance_within(const SeasonalScores& scores, double chance) const {
    const std::vector<double> chances = scores.chances(chance);
    double sum = 0;
    for (const Index p : chosen_) sum += at(weights_, p) * at(chances, p);
    return sum;
  }

  /// Its inverse.
  double chance_in_year(const SeasonalScores& scores, double within) const {
    double low = -8;
    double high = 20;
    for (int step = 0; step < 40; ++step) {
      const double middle = (low + high) / 2;
      (chance_within(scores, normal_tail(middle)) > within ? low : high) = middle;
    }
    return normal_tail(low);
  }

  /// The standard error of the log of a level's chance in a part of the year. It grows with how
  /// unlike the whole year that part is, and most where few extremes fall in it. The constants
  /// follow the errors of made-up records with additive and multiplicative seasons.
  double error_of(double within, double in_year) const {
    const double extremes = 0.02 * static_cast<double>(days().size());
    const double contrast = std::log(within / in_year);
    return (contrast < 0 ? -contrast : 0.4 * contrast) * (0.08 + 1.5 / std::sqrt(extremes));
  }

 private:
  struct Record {
    std::vector<int> days;
    std::vector<YearPart> parts;
    Cycles cycles;
  };

  void choose() {
    chosen_.clear();
    weights_.assign(parts().size(), 0);
    double total = 0;
    for (Index p = 0; p < size_of(parts()); ++p) {
      if (!months_.has(month_of(at(parts(), p).days.front()))) continue;
      chosen_.push_back(p);
      total += at(weights_, p) = at(parts(), p).share;
    }
    for (double& weight : weights_) weight /= total;
  }

  std::shared_ptr<const Record> record_;
  Season months_{1, 12};
  std::vector<Index> chosen_;
  std::vector<double> weights_;
};

}  // namespace maxpca::detail
