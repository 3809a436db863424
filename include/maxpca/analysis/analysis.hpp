#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/blocks.hpp>
#include <maxpca/analysis/options.hpp>
#include <maxpca/analysis/results.hpp>
#include <maxpca/baselines/compare.hpp>
#include <maxpca/data/diagnose.hpp>
#include <maxpca/data/events.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/detail/once.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/ask.hpp>
#include <maxpca/risk/backtest.hpp>
#include <maxpca/risk/catalogue.hpp>
#include <maxpca/risk/design.hpp>
#include <maxpca/risk/events.hpp>
#include <maxpca/risk/level_chi.hpp>
#include <maxpca/risk/level_table.hpp>
#include <maxpca/risk/losses.hpp>
#include <maxpca/risk/rarity.hpp>
#include <maxpca/risk/return_levels.hpp>
#include <maxpca/risk/rolling.hpp>
#include <maxpca/risk/scenarios.hpp>
#include <maxpca/select/bootstrap.hpp>
#include <maxpca/select/held_out.hpp>
#include <maxpca/select/rank.hpp>
#include <maxpca/select/stability.hpp>

namespace maxpca {

namespace detail {
class Study;
}  // namespace detail

struct RankPath;
struct Update;

/// One dataset, its options, and all that is learned from them.
///
///     const maxpca::Analysis floods = maxpca::analyse(maxpca::io::read_dataset("floods.csv"), 6);
///     floods.explained();
///     floods.risk(maxpca::Question::all({{"Passau", 5000}, {"Regensburg", 2500}})).probability;
///
/// The components, the path, the margins and the joint law are each computed when they are first
/// needed, and then kept. A copy is cheap and shares them, and any number of threads may use one.
class Analysis {
 public:
  /// Sets aside the variables that cannot be ranked, and finds the extreme rows.
  explicit Analysis(Dataset data, AnalysisOptions options = {});

  /// Takes up a stored model. That lacks the dataset, so the methods that need one throw a
  /// DataError.
  explicit Analysis(DataModel stored);

  /// Takes up an analysis again from what its `data()`, `options()` and `fit()` were, without
  /// searching for the components. This is how a program keeps one between runs with all its
  /// abilities; a stored model has fewer, but needs no data.
  Analysis(Dataset data, AnalysisOptions options, FitResult<double> fit);

  /// Analyses a table that no one process holds, with the results that the whole would give. It
  /// gathers the extreme rows, and for risk() the variables that are asked about and a sample of
  /// the others, from which it learns the law. Return levels for the whole year and stages() work
  /// by blocks too. All else that needs the values gathers them once. Throws a DataError for
  /// options that have a note_on_gathering(), and for lists of peaks.
  Analysis(Blocks blocks, AnalysisOptions options);

  /// \name What was analysed
  /// @{

  /// The options that it was made with. For a stored model, they are those that the model records.
  const AnalysisOptions& options() const { return options_; }
  /// The names of the variables that were kept, in the order of the columns.
  const std::vector<std::string>& variables() const;
  /// The spectral measure of the extreme rows, to which the components are fitted.
  const EstimatedMeasure<double>& measure() const;
  /// The norm on the Pareto scale above which a row is extreme.
  double threshold() const { return measure().level; }
  /// The number of rows above the threshold.
  Index exceedances() const { return measure().size(); }

  /// The row of the dataset that gave each exceedance. Rows are numbered in order of time,
  /// including those that were dropped for their gaps; with a window, events are numbered instead.
  /// For places in data(), use `measure().source_rows`.
  std::vector<Index> extreme_rows() const;

  /// The rows or events in a year, if the dataset's times or the options tell.
  std::optional<double> rows_per_year() const;

  /// The dataset's notes, and then those on its extreme rows.
  const std::vector<Note>& notes() const;

  /// The variables that were left out as empty or constant.
  std::vector<std::string> set_aside() const;

  /// Where the variables were measured, if that is known.
  const std::vector<Station>& stations() const;

  /// The share of the fitted cells that are gaps, from 0 to 1. A stored model gives 0.
  double missing_share() const;

  /// Whether it holds its dataset, which an analysis made from a stored model does not.
  bool has_data() const { return study_ != nullptr; }

  /// The dataset as it is fitted: in order of time, declustered, and without what was left out.
  const Dataset& data() const;

  /// @}
  /// \name The components
  /// @{

  /// The encoder and the decoder. The first call may run the fit.
  const Model<double>& model() const;
  /// The number of components.
  Index rank() const { return model().rank(); }
  /// Whether the rank was given, suggested by the data, or the default.
  RankChoice rank_choice() const;
  /// The error with which the components rebuild the measure; see reconstruction_error().
  double loss() const;
  /// The share of the error that the components remove: 1 − loss / (the loss with no component).
  double explained() const;
  /// Each component with its variables by name, in the order of model().
  std::vector<Component> components() const;
  /// For each component, the name of the variable from which it is mainly read.
  std::vector<std::string> leading_variables() const;
  /// Each variable's part of loss(), in the order of variables().
  Vector<double> error_by_variable() const;
  /// The share of each variable's error that the components remove, in the order of variables().
  Vector<double> explained_by_variable() const;

  /// Pairs a value for each variable with that variable's name, and sorts them, the largest first.
  std::vector<NamedValue> by_name(const Vector<double>& values) const;

  /// The components with how their search went. It needs the dataset.
  const FitResult<double>& fit() const;

  /// @}
  /// \name How many, and how sure
  /// These need the dataset.
  /// @{

  /// An analysis for each rank of the path, and the suggested one. `rough` takes a short search,
  /// whose losses are up to about 1% too high, unless this analysis's own fit is one of the path's.
  RankPath path(bool rough = false) const;

  /// The loss at each rank of the path on rows that the fit has not seen, in `folds` blocks. Fewer
  /// `starts` than the analysis has make it quicker, and `rough` takes the shortest search of all.
  std::vector<HeldOutLoss> held_out_loss(Index folds = 5, std::optional<Index> starts = {},
                                         bool rough = false) const;

  /// The fit at other thresholds; by default those with half to twice as many exceedances.
  std::vector<ThresholdFit> stability(const std::vector<Threshold>& thresholds = {}) const;

  /// Intervals for the loss and the components, from fits to resampled rows.
  BootstrapResult bootstrap(const Resampling& resampling = {}) const;

  /// Scores this fit and the three baselines at the same rank, on the same rows. With least-error
  /// codes, it also scores a fit with the encoder's codes. Throws a DataError if the data have
  /// gaps. It is a template only so that the baselines' eigensolver is not compiled where it is not
  /// called.
  template <typename = void>
  Comparison<double> compare() const;

  /// The error of spherical k-means (JanssenWan) with 1 to 12 clusters, or up to the rank if that
  /// is more. Entry k − 1 is for k clusters.
  Vector<double> cluster_elbow() const;

  /// Tries the risk figures out of sample. It fits parts of the data, and not the whole.
  BacktestResult backtest() const;

  /// Forecasts a sum's value at risk for each row from the rows before it, and counts the breaches.
  /// It follows the options' volatility, and takes all days of the year alike.
  RollingResult rolling_backtest(const RollingOptions& rolling) const;

  /// @}
  /// \name Risk, and data units
  /// @{

  /// The components, the margins and the joint law: what io::save_model stores.
  const DataModel& data_model() const;

  /// Each variable's own law, which converts between data units and the standard scales.
  const Margins& margins() const;

  /// The notes on the margins: on tails that could not be fitted, on values that do not fit them,
  /// and on what came from other records or from the user. An answer has those of its own
  /// variables.
  std::vector<Note> notes_on_tails() const;

  /// Those of notes_on_tails() that warn of wild values and of tails that fit badly, for a front
  /// end to show with the components. It is empty for over two million cells, where the margins
  /// would take too long for that.
  std::vector<Note> early_notes_on_tails() const;

  /// Which variables have seasons that the joint law allows for, and whether there are wet and dry
  /// years. It learns the law.
  std::vector<Note> notes_on_seasons() const;

  /// The covariate's effect on each variable, with its 90% interval. It is empty without a
  /// covariate.
  std::vector<CovariateEffect> effects() const;

  /// The stored model whose volatility has also followed some new rows, without a new fit. Their
  /// variables are found by name, and rows that it has seen are passed over by their dates.
  Update updated(Dataset rows) const;

  /// Answers a question by the joint law; see ask(). What `asked` leaves unset is taken from the
  /// analysis's options.
  Answer risk(const Question& question, const RiskOptions& asked = {}) const;
  /// Answers several questions in parallel. Throws a QuestionError for the first that cannot be
  /// answered.
  std::vector<Answer> risk(const std::vector<Question>& questions, RiskOptions asked = {}) const;

  /// The levels that a variable passes once in each of some numbers of years; see return_levels.
  ReturnLevels return_levels(const std::string& variable, const std::vector<double>& years = {},
                             const RiskOptions& asked = {}) const;

  /// The same for all variables; see level_table().
  LevelTable level_table(const std::vector<double>& years = {}, RiskOptions asked = {}) const;

  /// The tail dependence χ of all pairs at the threshold, in the data and in its reconstruction.
  Chi chi() const;
  /// The joint law's χ of pairs at some levels, beside the record's; see chi_at().
  LevelChi chi_at(const std::vector<NamedLevel>& levels, RiskOptions asked = {}) const;

  /// The events of many years, drawn from the joint law; see draw_catalogue().
  EventSet catalogue(Index years, CatalogueOptions asked = {}) const;
  /// Hands the catalogue to `sink` in batches, so that memory does not grow with the years.
  void catalogue(Index years, CatalogueOptions asked, const EventSink& sink) const;

  /// Rows of the joint law in which the given levels are passed; see draw_scenarios.
  EventSet scenarios(Index rows, const std::vector<NamedLevel>& given,
                     ScenarioOptions asked = {}) const;
  /// Hands the scenarios to `sink` in batches, so that memory does not grow with the rows.
  void scenarios(Index rows, const std::vector<NamedLevel>& given, ScenarioOptions asked,
                 const EventSink& sink) const;

  /// Plain rows of the joint law, ordinary and extreme ones alike; see draw_rows().
  EventSet draws(Index rows, ScenarioOptions asked = {}) const;

  /// Hands those rows to `sink` in batches, so that memory does not grow with them.
  void draws(Index rows, ScenarioOptions asked, const EventSink& sink) const;

  /// What some damage curves cost in a mean year and in a bad one; see estimate_losses().
  Losses losses(const std::vector<DamagePoint>& damage, LossOptions asked = {},
                const LossSink& sink = {}) const;
  /// Some of the years of those losses; see draw_loss_piece().
  LossPiece loss_piece(const std::vector<DamagePoint>& damage, LossOptions asked,
                       const LossPieceOptions& piece) const;
  /// The losses, with their years taken from such pieces; see maxpca::merge_losses().
  Losses merge_losses(const std::vector<DamagePoint>& damage, const std::vector<LossPiece>& pieces,
                      LossOptions asked, const LossSink& sink = {}) const;

  /// The return period of each row or event of some data, as a whole; see maxpca::rarity().
  Rarity rarity(Dataset data, RarityOptions asked = {}) const;

  /// The most likely ways in which a level, a sum or a loss is reached; see
  /// maxpca::design_events().
  DesignEvents design_events(const DesignTarget& target, DesignOptions asked = {}) const;

  /// Events of the components alone, in the fitted shapes; see simulate_events.
  Simulation simulate(Index rows, std::uint64_t seed = 1) const;

  /// The codes of new data, whose variables are found by name. In data units, a code has those of
  /// its component's leading variable. The result keeps the labels, times and notes. If the
  /// components are those of anomalies, the data need their dates.
  Dataset encode(Dataset data, Units units = Units::pareto, Missing missing = Missing::mask) const;

  /// The rows that some codes stand for, in data units. The codes have a column for each component,
  /// in order, and are in `units`. A code that is a gap adds nothing. Components of anomalies give
  /// anomalies.
  Dataset decode(Dataset codes, Units units = Units::pareto) const;

  /// New data, rebuilt from its codes.
  Dataset reconstruct(Dataset data, Units units = Units::data,
                      Missing missing = Missing::mask) const;

  /// The steps in which the last three are done by blocks, each on the result of the one before.
  /// There are none unless the table lies in blocks, nor where least-error codes must be found.
  std::vector<BlockStage> stages(Coding coding, Units units, Missing missing = Missing::mask) const;

  /// @}

 private:
  /// What depends on the rank.
  struct Fitted {
    std::optional<DataModel> stored;
    detail::Once<FitResult<double>> fit;
    detail::Once<Vector<double>> errors;
    detail::Once<DataModel> without_law;
    detail::Once<DataModel> with_law;
  };

  const detail::Study& study() const;

  /// Enough for data units, and much quicker than the joint law.
  const DataModel& without_law() const;

  /// Some options, with the analysis's threads unless they have their own.
  template <typename Options>
  Options threaded(Options asked) const {
    if (asked.threads == 0) asked.threads = options_.threads;
    return asked;
  }

  /// Whether return levels need no more than the study has, so that no component is fitted.
  bool needs_study_alone(const RiskOptions& asked) const;

  AnalysisOptions options_;
  std::shared_ptr<const detail::Study> study_;
  std::shared_ptr<Fitted> fitted_ = std::make_shared<Fitted>();
};

/// The analyses at consecutive ranks. Each fit starts from the one before, so the loss never rises.
struct RankPath {
  std::vector<Analysis> analyses;  ///< There is one for each rank, the lowest first.
  RankSuggestion suggestion;  ///< The rank at which the losses have an elbow, if they have one.
};

/// What Analysis::updated() gives.
struct Update {
  Analysis analysis;        ///< It is that of a stored model.
  std::vector<Note> notes;  ///< Those of the new rows, and what was done with them.
};

/// The analysis of a dataset, with its components fitted at the options' rank.
inline Analysis analyse(Dataset data, AnalysisOptions options = {}) {
  Analysis analysis(std::move(data), std::move(options));
  analysis.fit();
  return analysis;
}

/// The analysis of a dataset, with `rank` components whatever the options' rank is.
inline Analysis analyse(Dataset data, Index rank, AnalysisOptions options = {}) {
  options.rank = rank;
  return analyse(std::move(data), std::move(options));
}

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/analysis/components.ipp>
#include <maxpca/analysis/prediction.ipp>
#include <maxpca/analysis/selection.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
