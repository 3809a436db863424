#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/law/detail/plain_rows.hpp>
#include <maxpca/risk/query/law_notes.hpp>
#include <maxpca/risk/query/notes.hpp>
#include <maxpca/risk/query/resolver.hpp>

namespace maxpca::detail {

/// Adds the notes on the levels of a query and on all twins, for rows that are drawn.
inline void note_drawing(const DataModel& fitted, const Query& query, std::vector<Note>& notes) {
  QueryNotes(fitted, query, notes).on_levels();
  note_twins(fitted, Twins(fitted.law->record(), all_indices(fitted.model.variables())),
             "the simulated events only come close to that", notes);
}

/// What a catalogue holds, in the model's terms.
class CataloguePlan {
 public:
  CataloguePlan(const DataModel& fitted, std::optional<double> rows_per_year,
                const std::vector<NamedLevel>& above)
      : fitted_(fitted), chances_(Vector<double>::Ones(fitted.model.variables())) {
    const auto known = rows_per_year ? rows_per_year : fitted.rows_per_year;
    if (!known) refuse_years("a catalogue counts years");
    check_rows_per_year(rows_per_year_ = *known);
    year_law_ = fitted.years.for_rows(rows_per_year_);
    if (!above.empty() || (rows_per_year_ > 1 && !year_law_.has_one_row)) {
      query_ = Resolver(fitted, known)(
          Question::any(above.empty() ? std::vector<NamedLevel>{{"*", Level::years(1)}} : above));
      chances_.setZero();
      for (const Limit& limit : query_.limits) chances_(limit.variable) = limit.chance;
    }

    constexpr double most_values = 2e8;  // A year is drawn at once, and this many take 1.6 GB.
    const double most_events = rows_per_year_ * std::min(1.0, chances_.sum());
    require(most_events * static_cast<double>(chances_.size()) <= most_values,
            "one year could hold over 200 million values; choose higher levels");
  }

  const Vector<double>& chances() const { return chances_; }
  const Query& query() const { return query_; }
  double rows_per_year() const { return rows_per_year_; }

  const YearLaw& year_law() const { return year_law_; }

  /// Of a year's events, for levels with some chances. Null if none can be passed.
  std::unique_ptr<ExceedanceSampler> sampler(const Copula& copula,
                                             const Vector<double>& chances) const {
    if (!(chances.sum() > 0)) return nullptr;
    if (year_law_.has_one_row) return std::make_unique<SingleRowSampler>(copula, chances);
    return copula.exceedance_sampler(chances, rows_per_year_);
  }

  /// Those on the levels, and on the years.
  void add_notes(std::vector<Note>& notes) const {
    note_drawing(fitted_, query_, notes);
    if (fitted_.clustered) QueryNotes(fitted_, query_, notes).on_clusters();
    for (Note& note : notes_on_years(year_law_)) notes.push_back(std::move(note));
  }

  Note last_note(Index events, Index years) const {
    const double rate = static_cast<double>(events) / static_cast<double>(years);
    const std::string count = text::counted(events, "event") + " in " +
                              text::counted(years, "year") + ", " + text::significant(rate, 3) +
                              " a year";
    if (rate < rows_per_year_ / 2 || year_law_.has_one_row || events < 100)
      return {NoteKind::event_rate, count};
    return {NoteKind::common_events,
            count + "; most rows are events, and their number varies from year to year even " +
                "where that of the record's rows does not"};
  }

 private:
  const DataModel& fitted_;
  Query query_;
  Vector<double> chances_;
  double rows_per_year_ = 0;
  YearLaw year_law_;
};

}  // namespace maxpca::detail
