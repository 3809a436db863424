#pragma once

// The methods of Analysis that work in data units. A stored model has them all.

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/analysis/detail/new_data.hpp>
#include <maxpca/analysis/detail/study.hpp>
#include <maxpca/analysis/detail/update.hpp>
#include <maxpca/risk/conditions/anomalies.hpp>
#include <maxpca/risk/events/event_stream.hpp>
#include <maxpca/risk/query/years.hpp>
#include <maxpca/risk/years/year_counts.hpp>

namespace maxpca {

MAXPCA_INLINE const Margins& Analysis::margins() const {
  return study_ ? study_->margins() : fitted_->stored->margins;
}

MAXPCA_INLINE const DataModel& Analysis::without_law() const {
  if (!study_ || options_.anomalies) return data_model();  // Anomalies need the law's seasons.
  return fitted_->without_law(
      [&] { return DataModel{variables(), model(), margins(), measure(), options_.seed, loss()}; });
}

MAXPCA_INLINE const DataModel& Analysis::data_model() const {
  if (!study_) return *fitted_->stored;
  return fitted_->with_law([&] {
    DataModel whole{variables(),    model(),         margins(),
                    measure(),      options_.seed,   loss(),
                    study_->law(),  rows_per_year(), study_->is_clustered(),
                    data().stations};
    for (Index row = 0; row < detail::size_of(data().times.seconds); ++row) {
      whole.days_of_year.push_back(detail::common_day_of_year(data().times.date(row)));
    }
    whole.window = options_.window;
    whole.adjusted = study_->adjusted();
    whole.anomalies = options_.anomalies;
    // A caller may have named the variables anew.
    if (data().grid && detail::has_cells(*data().grid, variables())) whole.grid = data().grid;
    whole.unmodelled = study_->unmodelled();
    whole.years = detail::year_law_of(data(), whole.law->record(), options_.wet_years);
    return whole;
  });
}

MAXPCA_INLINE std::vector<Note> Analysis::notes_on_tails() const {
  if (study_ && study_->blocks() != nullptr)
    return detail::MarginNotes({variables(), study_->blocks()->abridged_margins()}).on_all();
  const auto& adjusted = study_ ? nullptr : fitted_->stored->adjusted;
  const Margins& steady = study_     ? study_->steady_margins()
                          : adjusted ? adjusted->margins
                                     : margins();
  return detail::MarginNotes({variables(), steady}).on_all();
}

MAXPCA_INLINE std::vector<Note> Analysis::notes_on_seasons() const {
  const std::optional<JointLaw>& law = data_model().law;
  std::vector<std::string> names;
  for (Index k = 0; law && k < law->variables(); ++k) {
    if (law->has_season(k)) names.push_back(detail::at(variables(), k));
  }
  std::vector<Note> notes = detail::notes_on_years(data_model().years);
  if (names.empty()) return notes;
  const std::string which = names.size() == variables().size() && names.size() > 1
                                ? "all variables"
                                : text::listed(names, 6);
  notes.insert(
      notes.begin(),
      {NoteKind::seasons,
       "the record shows a season in " + which + ", and the joint law allows for it", names});
  return notes;
}

MAXPCA_INLINE std::vector<CovariateEffect> Analysis::effects() const {
  if (!options_.covariate) return {};
  const detail::Adjustment& adjustment =
      study_ ? *study_->conditioning().adjustment() : fitted_->stored->adjusted->adjustment;
  const double reach = detail::normal_level(0.05);
  std::vector<CovariateEffect> found;
  for (const auto& [effect, slope, error] : adjustment.covariate->effects) {
    found.push_back({variables()[found.size()],
                     effect,
                     {slope, {slope - reach * error, slope + reach * error}}});
  }
  return found;
}

MAXPCA_INLINE Update Analysis::updated(Dataset rows) const {
  DataModel fitted = data_model();
  detail::follow_rows(fitted, rows);
  return {Analysis(std::move(fitted)), std::move(rows.notes)};
}

MAXPCA_INLINE bool Analysis::needs_study_alone(const RiskOptions& asked) const {
  return study_ && !study_->conditioning().adjustment() && !asked.at && !asked.versus &&
         !asked.months;
}

MAXPCA_INLINE std::vector<Note> Analysis::early_notes_on_tails() const {
  constexpr Index most_cells = 2'000'000;
  std::vector<Note> found;
  if (measure().observations * measure().variables() > most_cells) return found;
  for (Note& note : notes_on_tails()) {
    if (note.kind == NoteKind::wild_value || note.kind == NoteKind::tail_misfit)
      found.push_back(std::move(note));
  }
  return found;
}

MAXPCA_INLINE std::vector<Answer> Analysis::risk(const std::vector<Question>& questions,
                                                 RiskOptions asked) const {
  asked = threaded(std::move(asked));
  std::optional<std::vector<Answer>> answers;
  if (study_ && study_->blocks() != nullptr) {
    answers = study_->blocks()->risk(study_->joint_model(), {model(), measure(), loss()},
                                     study_->steps(), questions, asked);
  }
  if (!answers) answers = ask(data_model(), questions, asked);
  return detail::with_norm_notes(std::move(*answers), measure().norm);
}

MAXPCA_INLINE Answer Analysis::risk(const Question& question, const RiskOptions& asked) const {
  return risk(std::vector<Question>{question}, asked).front();
}

MAXPCA_INLINE ReturnLevels Analysis::return_levels(const std::string& variable,
                                                   const std::vector<double>& years,
                                                   const RiskOptions& asked) const {
  if (!needs_study_alone(asked)) return maxpca::return_levels(data_model(), variable, years, asked);
  if (const detail::BlockSource* blocks = study_->blocks())
    return blocks->return_levels(study_->joint_model(), variable, years, asked);
  return detail::return_levels_of(study_->joint_model(), variable, years, asked);
}

MAXPCA_INLINE LevelTable Analysis::level_table(const std::vector<double>& years,
                                               RiskOptions asked) const {
  asked = threaded(std::move(asked));
  if (!needs_study_alone(asked)) return maxpca::level_table(data_model(), years, asked);
  if (const detail::BlockSource* blocks = study_->blocks())
    return blocks->level_table(study_->joint_model(), years, asked);
  return detail::level_table_of(study_->joint_model(), years, asked);
}

MAXPCA_INLINE Chi Analysis::chi() const {
  return {TailDependence(measure(), model()), detail::norm_notes(measure().norm)};
}

MAXPCA_INLINE LevelChi Analysis::chi_at(const std::vector<NamedLevel>& levels,
                                        RiskOptions asked) const {
  return maxpca::chi_at(data_model(), levels, threaded(std::move(asked)));
}

MAXPCA_INLINE Simulation Analysis::simulate(Index rows, std::uint64_t seed) const {
  SimulatedEvents drawn = simulate_events(without_law(), rows, seed);
  Dataset events(std::move(drawn.values), variables());
  events.notes = notes_on_tails();
  if (options_.covariate || options_.volatility) {
    events.notes.push_back(
        {NoteKind::conditions,
         "these events have the margins of the whole record, and are for no one year or day"});
  }
  detail::note_simulated(events, without_law(), drawn.rate);
  return {std::move(events), drawn.rate};
}

MAXPCA_INLINE void Analysis::catalogue(Index years, CatalogueOptions asked,
                                       const EventSink& sink) const {
  draw_catalogue(data_model(), years, threaded(std::move(asked)), sink);
}

MAXPCA_INLINE EventSet Analysis::catalogue(Index years, CatalogueOptions asked) const {
  return draw_catalogue(data_model(), years, threaded(std::move(asked)));
}

MAXPCA_INLINE void Analysis::scenarios(Index rows, const std::vector<NamedLevel>& given,
                                       ScenarioOptions asked, const EventSink& sink) const {
  draw_scenarios(data_model(), rows, given, threaded(std::move(asked)), sink);
}

MAXPCA_INLINE EventSet Analysis::scenarios(Index rows, const std::vector<NamedLevel>& given,
                                           ScenarioOptions asked) const {
  return draw_scenarios(data_model(), rows, given, threaded(std::move(asked)));
}

MAXPCA_INLINE EventSet Analysis::draws(Index rows, ScenarioOptions asked) const {
  return draw_rows(data_model(), rows, threaded(std::move(asked)));
}

MAXPCA_INLINE void Analysis::draws(Index rows, ScenarioOptions asked, const EventSink& sink) const {
  draw_rows(data_model(), rows, threaded(std::move(asked)), sink);
}

MAXPCA_INLINE Losses Analysis::losses(const std::vector<DamagePoint>& damage, LossOptions asked,
                                      const LossSink& sink) const {
  return estimate_losses(data_model(), damage, threaded(std::move(asked)), sink);
}

MAXPCA_INLINE LossPiece Analysis::loss_piece(const std::vector<DamagePoint>& damage,
                                             LossOptions asked,
                                             const LossPieceOptions& piece) const {
  return draw_loss_piece(data_model(), damage, threaded(std::move(asked)), piece);
}

MAXPCA_INLINE Losses Analysis::merge_losses(const std::vector<DamagePoint>& damage,
                                            const std::vector<LossPiece>& pieces, LossOptions asked,
                                            const LossSink& sink) const {
  return maxpca::merge_losses(data_model(), damage, pieces, threaded(std::move(asked)), sink);
}

MAXPCA_INLINE Rarity Analysis::rarity(Dataset data, RarityOptions asked) const {
  return maxpca::rarity(data_model(), std::move(data), threaded(std::move(asked)));
}

MAXPCA_INLINE DesignEvents Analysis::design_events(const DesignTarget& target,
                                                   DesignOptions asked) const {
  return maxpca::design_events(data_model(), target, threaded(std::move(asked)));
}

MAXPCA_INLINE Dataset Analysis::encode(Dataset data, Units units, Missing missing) const {
  const DataModel& fitted = without_law();
  detail::prepare_new_data(data, fitted, missing);
  if (fitted.anomalies) data.values = detail::Anomalies(fitted, data).of_rows();
  data.values = units == Units::data ? encode_in_data_units(fitted, data.values)
                                     : maxpca::encode(fitted, data.values, detail::scale_of(units));
  data.names.clear();
  for (Index l = 1; l <= rank(); ++l) data.names.push_back("component_" + std::to_string(l));
  return data;
}

MAXPCA_INLINE Dataset Analysis::decode(Dataset codes, Units units) const {
  const DataModel& fitted = without_law();
  detail::check_consistent(codes);
  detail::check_columns(codes.variables(), rank(), "the codes");
  if (units == Units::data)
    codes.values = detail::leading_margins(fitted).to_standard(codes.values);
  const Mask observed = detail::zero_gaps(codes.values);
  codes.values = fitted.model.decode(codes.values);
  detail::mark_unknown(codes.values, observed);
  codes.values = fitted.margins.to_data(codes.values, detail::scale_of(units));
  codes.names = variables();
  return codes;
}

MAXPCA_INLINE Dataset Analysis::reconstruct(Dataset data, Units units, Missing missing) const {
  const DataModel& fitted = without_law();
  detail::prepare_new_data(data, fitted, missing);
  const auto rebuilt = [&](const Matrix<double>& values) {
    return units == Units::data ? maxpca::reconstruct(fitted, values)
                                : maxpca::reconstruct(fitted, values, detail::scale_of(units));
  };
  if (!fitted.anomalies) {
    data.values = rebuilt(data.values);
    return data;
  }
  const detail::Anomalies anomalies(fitted, data);
  Matrix<double> values = rebuilt(anomalies.of_rows());
  data.values = units == Units::data ? anomalies.restored(std::move(values)) : std::move(values);
  return data;
}

MAXPCA_INLINE std::vector<BlockStage> Analysis::stages(Coding coding, Units units,
                                                       Missing missing) const {
  detail::check_keeps_rows(missing);
  if (!study_ || study_->blocks() == nullptr) return {};
  if (options_.codes == Codes::best && coding != Coding::decode) return {};
  return study_->blocks()->stages(model(), coding, units, missing);
}

}  // namespace maxpca
