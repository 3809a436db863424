#pragma once

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// Looks for simulated events that break an order which the record always kept, as when a tributary
/// carries more than the river below its mouth. A copula knows of no such rule.
class OrderCheck {
 public:
  /// In a wide table it tries neighbouring columns, and each station with the one downstream.
  explicit OrderCheck(const DataModel& fitted) : fitted_(fitted) {
    constexpr Index narrow = 200;
    constexpr Index neighbours = 8;
    const Index count = fitted.model.variables();
    const Index reach = count <= narrow ? count : neighbours;
    for (Index k = 0; k < count; ++k) {
      for (Index j = std::max<Index>(0, k - reach); j < k; ++j) consider(j, k);
    }
    std::map<std::string, Index> columns;
    for (Index k = 0; k < count && count > narrow; ++k) columns[at(fitted.variables, k)] = k;
    for (const Station& station : fitted.stations) {
      if (!station.downstream) continue;
      const auto own = columns.find(station.name);
      const auto next = columns.find(fitted.stations[*station.downstream].name);
      if (own == columns.end() || next == columns.end()) continue;
      if (std::abs(own->second - next->second) > reach) consider(own->second, next->second);
    }
  }

  /// Takes the next events, of which the first few thousand are enough.
  void add(const Matrix<double>& events) {
    constexpr Index enough = 20000;
    const Index rows = std::min(events.rows(), enough - events_);
    for (Pair& pair : pairs_) {
      for (Index i = 0; i < rows; ++i)
        pair.breaks += events(i, pair.lesser) > events(i, pair.greater) ? 1 : 0;
    }
    events_ += rows;
  }

  /// A warning that names the pairs that break their order most often, if any do so often.
  std::vector<Note> notes() const {
    constexpr Index often = 20;  // Once in so many events.
    constexpr Index fewest = 10;
    constexpr std::size_t most_told = 4;
    const std::vector<Index> order = sorted_indices(size_of(pairs_), [&](Index a, Index b) {
      return at(pairs_, a).breaks > at(pairs_, b).breaks;
    });
    std::vector<std::string> told;
    std::set<Index> concerned;
    for (const Pair& pair : items_at(pairs_, order)) {
      if (pair.breaks < fewest || often * pair.breaks < events_) break;
      if (!is_kept(pair)) continue;
      concerned.insert({pair.lesser, pair.greater});
      told.push_back(
          at(fitted_.variables, pair.lesser) + " is above " + at(fitted_.variables, pair.greater) +
          " in " +
          text::fixed(100 * static_cast<double>(pair.breaks) / static_cast<double>(events_), 0) +
          "%");
    }
    if (told.empty()) return {};
    return {
        {NoteKind::broken_order,
         "the events often break an order that the record always kept: " +
             text::listed(told, most_told) +
             "; the law does not know whether physics forbids that, so check such events, or end "
             "the lesser variable's tail with " +
             mention(Option::known_levels),
         items_at(fitted_.variables, {concerned.begin(), concerned.end()})}};
  }

 private:
  struct Pair {
    Index lesser;
    Index greater;
    Index breaks = 0;
  };

  /// In data units, counting from the least. With a share of 1 it is the largest.
  double quantile(Index k, double share) const {
    const std::vector<double>& record = fitted_.margins[k].record();
    const double sign = fitted_.margins.sign(k);
    const double from_top = sign > 0 ? 1 - share : share;
    return sign * at(record, static_cast<Index>(from_top * static_cast<double>(record.size() - 1)));
  }

  /// Only margins that are in order can belong to rows that are.
  void consider(Index a, Index b) {
    if (quantile(a, 0.75) > quantile(b, 0.75)) std::swap(a, b);
    if (quantile(a, 0.5) <= quantile(b, 0.5) && quantile(a, 0.95) < quantile(b, 0.95))
      pairs_.push_back({a, b});
  }

  /// Whether two related variables were in order in all of the many rows that they share. Between
  /// unrelated ones, an order is no rule.
  bool is_kept(const Pair& pair) const {
    constexpr Index many = 100;
    constexpr double related = 0.5;
    const RankedColumn& lesser = at(fitted_.law->record(), pair.lesser);
    const RankedColumn& greater = at(fitted_.law->record(), pair.greater);
    const auto value = [&](Index k, Index place) {
      return fitted_.margins.sign(k) * at(fitted_.margins[k].record(), place - 1);
    };
    Index shared = 0;
    for (Index i = 0; i < lesser.rows(); ++i) {
      if (at(lesser.places, i) == 0 || at(greater.places, i) == 0) continue;
      if (value(pair.lesser, at(lesser.places, i)) > value(pair.greater, at(greater.places, i)))
        return false;
      ++shared;
    }
    const double sign = fitted_.margins.sign(pair.lesser) * fitted_.margins.sign(pair.greater);
    return shared >= many && sign * scores_of(lesser).dot(scores_of(greater)) > related;
  }

  const DataModel& fitted_;
  std::vector<Pair> pairs_;
  Index events_ = 0;
};

}  // namespace maxpca::detail
