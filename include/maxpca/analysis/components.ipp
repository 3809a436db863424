#pragma once

// The methods of Analysis on its data and its components.

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/analysis/detail/study.hpp>

namespace maxpca {

MAXPCA_INLINE Analysis::Analysis(Dataset data, AnalysisOptions options)
    : options_(std::move(options)),
      study_(std::make_shared<detail::Study>(std::move(data), options_)) {}

MAXPCA_INLINE Analysis::Analysis(DataModel stored) {
  detail::check_consistent(stored);
  options_.rank = stored.model.rank();
  options_.threshold = Threshold::level(stored.measure.level);
  options_.norm = stored.measure.norm;
  options_.side = stored.margins.side();
  options_.low = detail::items_at(stored.variables, stored.margins.low());
  options_.seed = stored.seed;
  options_.codes = stored.model.codes();
  options_.anomalies = stored.anomalies;
  if (stored.adjusted) {
    const auto& [covariate, volatility] = stored.adjusted->adjustment;
    if (covariate) options_.covariate = covariate->covariate;
    options_.volatility = volatility.has_value();
  }
  fitted_->stored = std::move(stored);
}

MAXPCA_INLINE Analysis::Analysis(Dataset data, AnalysisOptions options, FitResult<double> fit)
    : options_(std::move(options)),
      study_(
          std::make_shared<detail::Study>(detail::Study::Screened(), std::move(data), options_)) {
  const Index rank = fit.model.rank();
  detail::require(
      fit.model.variables() == measure().variables() && options_.rank.value_or(rank) == rank,
      "the fit must have the data's ", measure().variables(),
      " variables and the options' rank, got ", fit.model.variables(), " variables and rank ",
      rank);
  fitted_->fit([&] { return std::move(fit); });
}

MAXPCA_INLINE Analysis::Analysis(Blocks blocks, AnalysisOptions options)
    : options_(std::move(options)),
      study_(std::make_shared<detail::Study>(std::move(blocks), options_)) {}

MAXPCA_INLINE const detail::Study& Analysis::study() const {
  if (study_) return *study_;
  throw DataError("this needs the dataset, which a stored model lacks; analyse the data again");
}

MAXPCA_INLINE const Dataset& Analysis::data() const { return study().data(); }

MAXPCA_INLINE const std::vector<std::string>& Analysis::variables() const {
  return study_ ? study_->outline().names : fitted_->stored->variables;
}

MAXPCA_INLINE const EstimatedMeasure<double>& Analysis::measure() const {
  return study_ ? study_->measure() : fitted_->stored->measure;
}

MAXPCA_INLINE const std::vector<Note>& Analysis::notes() const {
  static const std::vector<Note> none;
  return study_ ? study_->outline().notes : none;
}

MAXPCA_INLINE std::optional<double> Analysis::rows_per_year() const {
  return study_ ? study_->outline().rows_per_year : fitted_->stored->rows_per_year;
}

MAXPCA_INLINE const std::vector<Station>& Analysis::stations() const {
  return study_ ? study_->outline().stations : fitted_->stored->stations;
}

MAXPCA_INLINE double Analysis::missing_share() const {
  if (!study_) return 0;
  return static_cast<double>(study_->gaps()) /
         static_cast<double>(measure().observations * measure().variables());
}

MAXPCA_INLINE std::vector<std::string> Analysis::set_aside() const {
  std::vector<std::string> names;
  for (const Note& note : notes()) {
    if (note.kind != NoteKind::set_aside && note.kind != NoteKind::empty_cells) continue;
    names.insert(names.end(), note.variables.begin(), note.variables.end());
  }
  return names;
}

MAXPCA_INLINE const FitResult<double>& Analysis::fit() const {
  return fitted_->fit([&] {
    if (detail::is_fitted_apart(options_)) {
      return study().run(Task::fit, [&](const FitOptions& search) {
        return maxpca::fit(measure(), *options_.rank, search);
      });
    }
    const Index rank = options_.rank ? *options_.rank : study().usual_rank();
    FitResult<double> chosen = detail::at(study().path(), rank - study().ranks().first);
    if (!options_.rank) chosen.rank_choice = study().rank_choice();
    return chosen;
  });
}

MAXPCA_INLINE std::vector<Index> Analysis::extreme_rows() const { return study().extreme_rows(); }

MAXPCA_INLINE const Model<double>& Analysis::model() const {
  return study_ ? fit().model : fitted_->stored->model;
}

MAXPCA_INLINE RankChoice Analysis::rank_choice() const {
  if (options_.rank) return RankChoice::given;
  // A fit that was taken up again tells, unless it was not made by an analysis like this one.
  const RankChoice kept = fit().rank_choice;
  return kept != RankChoice::given ? kept : study().rank_choice();
}

MAXPCA_INLINE double Analysis::loss() const { return study_ ? fit().loss : fitted_->stored->loss; }

MAXPCA_INLINE double Analysis::explained() const {
  return study_ ? fit().explained : 1 - loss() / measure().scales().sum();
}

MAXPCA_INLINE std::vector<NamedValue> Analysis::by_name(const Vector<double>& values) const {
  detail::require(values.size() == measure().variables(),
                  "there must be a value for each variable (", measure().variables(), "), got ",
                  values.size());
  std::vector<NamedValue> named;
  for (const Index k : detail::largest_first(values)) {
    named.push_back({k, detail::at(variables(), k), values(k)});
  }
  return named;
}

MAXPCA_INLINE std::vector<std::string> Analysis::leading_variables() const {
  std::vector<std::string> names;
  for (Index l = 0; l < rank(); ++l) {
    names.push_back(detail::at(variables(), model().leading_variable(l)));
  }
  return names;
}

MAXPCA_INLINE std::vector<Component> Analysis::components() const {
  std::vector<Component> found;
  for (const std::string& leader : leading_variables()) {
    const Index l = detail::size_of(found);
    found.push_back({leader, by_name(model().encoder().row(l)), by_name(model().decoder().col(l))});
    if (!study_ || fit().firmness.empty()) continue;
    const Firmness& firmness = detail::at(fit().firmness, l);
    found.back().recurrence = firmness.recurrence;
    for (const Index k : firmness.other_leaders)
      found.back().other_leaders.push_back(detail::at(variables(), k));
  }
  return found;
}

MAXPCA_INLINE Vector<double> Analysis::error_by_variable() const {
  return fitted_->errors([&] {
    detail::Workers workers(options_.threads);
    return detail::error_by_variable(measure(), model(), workers);
  });
}

MAXPCA_INLINE Vector<double> Analysis::explained_by_variable() const {
  Vector<double> shares = error_by_variable();
  const Vector<double>& scales = measure().scales();
  for (Index k = 0; k < shares.size(); ++k)
    shares(k) = scales(k) > 0 ? 1 - shares(k) / scales(k) : 0;
  return shares;
}

}  // namespace maxpca
