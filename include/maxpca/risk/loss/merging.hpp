#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/risk/events/year_range.hpp>
#include <maxpca/risk/loss/origin.hpp>
#include <maxpca/risk/loss_piece.hpp>

namespace maxpca::detail {

/// Puts pieces together, once it is sure that they are those of one run. They must outlive it.
class Merging {
 public:
  /// `run` has the years and the origin of the whole, and no loss yet.
  Merging(const std::vector<LossPiece>& pieces, LossPiece run)
      : pieces_(pieces),
        order_(sorted_indices(
            size_of(pieces),
            [&](Index a, Index b) { return at(pieces, a).first_year < at(pieces, b).first_year; })),
        whole_(std::move(run)) {
    require(!pieces.empty(), "there is no piece to merge");
    for (const Index p : order_) check_belongs(p);
    check_years();
  }

  /// Hands on the events, with the ids that they have in the whole run.
  void replay(const LossSink& sink) const {
    for (const Index p : order_) {
      require(at(pieces_, p).events.has_value(), name(p).c_str(),
              " was drawn without keeping its events, which the tables of events need");
    }
    Index id = 0;
    for (const Index p : order_) {
      std::vector<EventLoss> events = *at(pieces_, p).events;
      for (EventLoss& event : events) event.id = ++id;
      sink(events);
    }
  }

  LossPiece whole() && {
    for (const Index p : order_) {
      const LossPiece& piece = at(pieces_, p);
      const Index before = piece.first_year - 1;
      std::copy(piece.largest.begin(), piece.largest.end(), whole_.largest.begin() + before);
      std::copy(piece.totals.begin(), piece.totals.end(), whole_.totals.begin() + before);
      whole_.event_count += piece.event_count;
      whole_.by_variable += piece.by_variable;
      whole_.by_driver += piece.by_driver;
      for (const LossReplicate& done : piece.replicates) whole_.replicates.push_back(done);
    }
    return std::move(whole_);
  }

 private:
  std::string name(Index p) const {
    const std::string& place = at(pieces_, p).place;
    return place.empty() ? join({"piece ", p + 1}) : place;
  }

  void check_belongs(Index p) const {
    const LossPiece& piece = at(pieces_, p);
    const std::string other = difference(piece.origin, whole_.origin);
    require(other.empty(), name(p).c_str(), " was drawn ", other.c_str());
    const YearRange years{piece.first_year, piece.last_year};
    require(years.first >= 1 && years.first <= years.last &&
                size_of(piece.largest) == years.count() && size_of(piece.totals) == years.count() &&
                piece.by_variable.size() == whole_.by_variable.size() &&
                piece.by_driver.size() == whole_.by_driver.size() &&
                (!piece.events || size_of(*piece.events) == piece.event_count),
            name(p).c_str(), " does not have the losses of each year, variable and driver");
  }

  void check_years() const {
    std::vector<std::string> missing;
    Index done = 0;
    Index previous = 0;
    for (const Index p : order_) {
      const LossPiece& piece = at(pieces_, p);
      require(piece.first_year > done, name(previous).c_str(), " and ", name(p).c_str(),
              " both have ",
              YearRange{piece.first_year, std::min(done, piece.last_year)}.words().c_str());
      if (piece.first_year > done + 1)
        missing.push_back(YearRange{done + 1, piece.first_year - 1}.words());
      done = piece.last_year;
      previous = p;
    }
    require(done <= whole_.last_year, name(previous).c_str(), " ends with the year ", done,
            ", but the losses are asked for ", whole_.last_year, " years");
    if (done < whole_.last_year) missing.push_back(YearRange{done + 1, whole_.last_year}.words());
    require(missing.empty(), "the losses are asked for ", whole_.last_year,
            " years, but no piece has ", text::listed(missing).c_str());
  }

  const std::vector<LossPiece>& pieces_;
  std::vector<Index> order_;  // By their years.
  LossPiece whole_;
};

}  // namespace maxpca::detail
