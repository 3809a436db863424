#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/blocks/questions.hpp>
#include <maxpca/analysis/detail/blocks/screening.hpp>
#include <maxpca/analysis/detail/blocks/source.hpp>
#include <maxpca/analysis/detail/blocks/stages.hpp>
#include <maxpca/analysis/detail/blocks/tails.hpp>
#include <maxpca/detail/once.hpp>
#include <maxpca/risk/components/atom_codes.hpp>
#include <maxpca/risk/query/margin_notes.hpp>
#include <maxpca/risk/query/notes.hpp>
#include <maxpca/risk/years/year_counts.hpp>

namespace maxpca::detail {

/// The part that some variables have in a measure. Each one's own level stays as it was.
inline EstimatedMeasure<double> measure_excerpt(const EstimatedMeasure<double>& whole,
                                                const std::vector<Index>& variables) {
  Matrix<double> atoms(whole.size(), size_of(variables));
  Mask observed(atoms.rows(), atoms.cols());
  for (Index j = 0; j < atoms.cols(); ++j) {
    for (Index i = 0; i < atoms.rows(); ++i) {
      atoms(i, j) = whole.atoms()(i, at(variables, j));
      observed(i, j) = whole.observed(i, at(variables, j));
    }
  }
  return {{std::move(atoms), whole.weights(), std::move(observed)},
          whole.marginal_level() * norm_of_ones(size_of(variables), whole.norm),
          whole.norm,
          whole.observations,
          whole.source_rows,
          whole.radii};
}

class TableSource final : public BlockSource {
 public:
  TableSource(BlockTable table, std::vector<Index> counts, Index gaps, AnalysisOptions options)
      : table_(std::move(table)),
        counts_(std::move(counts)),
        gaps_(gaps),
        options_(std::move(options)) {}

  const Dataset& outline() const override { return table_.outline(); }
  Index gaps() const override { return gaps_; }
  Dataset gathered() const override { return table_.part(all_indices(table_.variables())); }

  const Margins& abridged_margins() const override {
    return abridged_([&] { return BlockTails(table_, counts_, options_).abridged(); });
  }

  ReturnLevels return_levels(const JointModel& fitted, const std::string& variable,
                             const std::vector<double>& years,
                             const RiskOptions& options) const override {
    const std::vector<Index> own = places_of({variable}, outline().names);
    require(!own.empty(), no_such_variable(variable, outline().names).c_str());
    const Dataset data = table_.part(own);
    const Margins margins = margins_of(data, own);
    const JointLaw law = law_of_ranks(data.values, {margins.side(), margins.low()});
    JointModel model(data.names, margins);
    model.law = &law;
    model.seed = fitted.seed;
    model.rows_per_year = fitted.rows_per_year;
    model.clustered = fitted.clustered;
    model.window = fitted.window;
    model.unmodelled = fitted.unmodelled;
    return return_levels_of(model, variable, years, options);
  }

  LevelTable level_table(const JointModel& fitted, const std::vector<double>& years,
                         const RiskOptions& options) const override {
    const LevelsJob job{years, options.rows_per_year ? options.rows_per_year : fitted.rows_per_year,
                        options.confidence, options.seed.value_or(fitted.seed)};
    const auto parts = table_.run(job, table_.shares(), [&](Index, BlockVariable& variable) {
      variable.parts = fitted.margins[variable.number].parts();
    });
    const auto joined = [&](Matrix<double> LevelsJob::Table::*figures) {
      Matrix<double> whole(size_of(parts.front().periods), table_.variables());
      double* next = whole.data();
      for (const LevelsJob::Table& part : parts)
        next = std::copy_n((part.*figures).data(), (part.*figures).size(), next);
      return whole;
    };
    LevelTable table{fitted.variables,
                     parts.front().periods,
                     joined(&LevelsJob::Table::levels),
                     joined(&LevelsJob::Table::low),
                     joined(&LevelsJob::Table::high),
                     MarginNotes(fitted).on_all()};
    if (fitted.clustered) QueryNotes(fitted, {}, table.notes).on_clusters();
    return table;
  }

  std::optional<std::vector<Answer>> risk(const JointModel& fitted, const Components& components,
                                          const DataModelOptions& steps,
                                          const std::vector<Question>& questions,
                                          const RiskOptions& options) const override {
    const AskedVariables asked(outline().names, questions);
    const std::set<Index> kept = with_sample(asked.needed(), components.model);
    if (size_of(kept) == table_.variables()) return std::nullopt;
    const std::vector<Index> variables(kept.begin(), kept.end());
    const Learned learned = learned_from(variables, steps);
    DataModel part{items_at(outline().names, variables),
                   model_excerpt(components.model, variables),
                   learned.margins,
                   measure_excerpt(components.measure, variables),
                   fitted.seed,
                   components.loss,
                   learned.law,
                   fitted.rows_per_year,
                   fitted.clustered,
                   outline().stations,
                   RowTimes(outline()).days,
                   fitted.window};
    part.unmodelled = *fitted.unmodelled;
    part.years = learned.years;

    std::vector<Question> restricted;
    restricted.reserve(questions.size());
    for (const Question& question : questions)
      restricted.push_back(asked.restricted(question, kept));
    std::vector<Answer> answers =
        answers_to(part, atom_codes(components.measure, components.model), restricted, options);
    for (Answer& answer : answers) {
      answer.notes.push_back(
          {NoteKind::sampled_law,
           "the data lie in blocks, so the joint law was learned from " +
               std::to_string(kept.size()) + " of the " +
               text::counted(table_.variables(), "variable") +
               ": those that were asked about, and an even spread of the others"});
    }
    return answers;
  }

  std::vector<BlockStage> stages(const Model<double>& model, Coding coding, Units units,
                                 Missing missing) const override {
    return StagePlanner(table_, abridged_margins(), model)(coding, units, missing);
  }

 private:
  /// What the record of some variables teaches.
  struct Learned {
    std::vector<Index> variables;
    Margins margins;
    JointLaw law;
    YearLaw years;
  };

  /// Adds an even spread, and those that name a component or tell which one dominates a row.
  std::set<Index> with_sample(std::set<Index> variables, const Model<double>& model) const {
    constexpr Index sampled = 256;
    for (const Index k : spread_among(all_indices(table_.variables()), sampled))
      variables.insert(k);
    for (Index l = 0; l < model.rank(); ++l) {
      const double* drives = model.decoder().col(l).data();
      variables.insert({model.leading_variable(l),
                        std::max_element(drives, drives + model.variables()) - drives});
    }
    return variables;
  }

  /// `data` are the values of the `variables`.
  Margins margins_of(const Dataset& data, const std::vector<Index>& variables) const {
    const Margins abridged = margins_at(abridged_margins(), variables);
    return margins_with(data, {abridged.side(), abridged.low()},
                        [&](Index k) { return abridged[k].parts(); });
  }

  /// The last one is kept, since questions often differ only in their levels.
  Learned learned_from(const std::vector<Index>& variables, DataModelOptions steps) const {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (last_ && last_->variables == variables) return *last_;
    last_.reset();
    const Dataset data = table_.part(variables);
    const Margins margins = margins_of(data, variables);
    steps.low = margins.low();
    const JointLaw law = joint_law_of(data.values, steps);
    last_ = {variables, margins, law, year_law_of(data, law.record(), options_.wet_years)};
    return *last_;
  }

  BlockTable table_;
  std::vector<Index> counts_;
  Index gaps_;
  AnalysisOptions options_;
  Once<Margins> abridged_;
  mutable std::mutex mutex_;
  mutable std::optional<Learned> last_;
};

MAXPCA_INLINE ScreenedBlocks screen_blocks(Blocks blocks, const AnalysisOptions& options) {
  if (const std::optional<Note> note = note_on_gathering(options)) throw DataError(note->message);
  BlockTable table(std::move(blocks), options);
  BlockScreening screening(table, options);
  EstimatedMeasure<double> measure = screening.measure();
  const Index gaps = screening.gaps();
  return {std::make_shared<TableSource>(std::move(table), screening.counts(), gaps, options),
          std::move(measure)};
}

}  // namespace maxpca::detail
