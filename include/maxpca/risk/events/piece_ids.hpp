#pragma once

#include <vector>

#include <maxpca/detail/check.hpp>
#include <maxpca/risk/event_set.hpp>
#include <maxpca/risk/years/year_law.hpp>

namespace maxpca::detail {

/// Numbers the events of a piece, which cannot know how many came before it. An id is the year,
/// followed by the event's place in that year: 5001003 is the third event of the year 5001.
class PieceIds {
 public:
  /// `rate` is roughly that of the whole catalogue's events, and `last` is the piece's last year.
  PieceIds(const YearLaw& years, double rate, Index last) {
    constexpr Index spare = 3;  // The rate is rough, and a redrawn block may have a higher one.
    while (room_ <= spare * years.reach(rate)) room_ *= 10;
    const Index most_years = (Index{1} << 53) / room_ - 1;  // Each id is then exact as a double.
    require(last <= most_years, "a piece of this catalogue must end by the year ", most_years,
            ", got ", last);
  }

  /// For the events of whole years, in order of time.
  std::vector<Index> operator()(const std::vector<EventDate>& dates) const {
    std::vector<Index> ids;
    ids.reserve(dates.size());
    Index year = 0;
    Index place = 0;
    for (const EventDate& date : dates) {
      place = date.year == year ? place + 1 : 1;
      year = date.year;
      require(place < room_, "the year ", year, " has more events than the ", room_ - 1,
              " that the ids of a piece have room for; draw this catalogue at once");
      ids.push_back(year * room_ + place);
    }
    return ids;
  }

 private:
  Index room_ = 10;
};

}  // namespace maxpca::detail
