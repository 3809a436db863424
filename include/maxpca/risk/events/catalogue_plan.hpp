#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/risk/events/event_stream.hpp>
#include <maxpca/risk/query/resolver.hpp>

namespace maxpca::detail {

/// What a catalogue holds, in the model's terms.
class CataloguePlan {
 public:
  CataloguePlan(const DataModel& fitted, std::optional<double> rows_per_year,
                const std::vector<NamedLevel>& above)
      : fitted_(fitted), chances_(Vector<double>::Ones(fitted.model.variables())) {
    const auto known = rows_per_year ? rows_per_year : fitted.rows_per_year;
    if (!known) refuse_years("a catalogue counts years");
    check_rows_per_year(rows_per_year_ = *known);
    if (!above.empty() || rows_per_year_ > 1) {
      query_ = Resolver(fitted, known)(
          Question::any(above.empty() ? std::vector<NamedLevel>{{"*", Level::years(1)}} : above));
      chances_.setZero();
      for (const Limit& limit : query_.limits) chances_(limit.variable) = limit.chance;
    }
    require(chances_.sum() > 0,
            "each level lies beyond the end of its fitted tail, so there is no event");
    constexpr double most_values = 2e8;  // A year is drawn at once, and this many take 1.6 GB.
    const double most_events = rows_per_year_ * std::min(1.0, chances_.sum());
    require(most_events * static_cast<double>(chances_.size()) <= most_values,
            "one year could hold over 200 million values; choose higher levels");
  }

  const Vector<double>& chances() const { return chances_; }
  const Query& query() const { return query_; }
  double rows_per_year() const { return rows_per_year_; }

  std::vector<Note> first_notes() const {
    std::vector<Note> notes = notes_on_drawing(fitted_, query_);
    if (fitted_.clustered) QueryNotes(fitted_, query_, notes).on_clusters();
    return notes;
  }

  Note last_note(Index events, Index years) const {
    const double rate = static_cast<double>(events) / static_cast<double>(years);
    const std::string count = text::counted(events, "event") + " in " +
                              text::counted(years, "year") + ", " + text::significant(rate, 3) +
                              " a year";
    if (rate < rows_per_year_ / 2 || events < 100) return {NoteKind::event_rate, count};
    return {NoteKind::common_events,
            count + "; most rows are events, and their number varies from year to year even " +
                "where that of the record's rows does not"};
  }

 private:
  const DataModel& fitted_;
  Query query_;
  Vector<double> chances_;
  double rows_per_year_ = 0;
};

}  // namespace maxpca::detail
