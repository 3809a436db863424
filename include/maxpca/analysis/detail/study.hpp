#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/blocks/source.hpp>
#include <maxpca/analysis/detail/clusters.hpp>
#include <maxpca/analysis/detail/conditioning.hpp>
#include <maxpca/analysis/detail/extremes.hpp>
#include <maxpca/analysis/detail/notes.hpp>
#include <maxpca/analysis/options.hpp>
#include <maxpca/data/detail/degenerate.hpp>
#include <maxpca/data/detail/peak_lists.hpp>
#include <maxpca/data/diagnose.hpp>
#include <maxpca/data/events.hpp>
#include <maxpca/detail/once.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/risk/fit_data_model.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/query/known_levels.hpp>
#include <maxpca/select/rank.hpp>

namespace maxpca::detail {

/// A rank that is given without a range is fitted by itself, and not along the path.
inline bool is_fitted_apart(const AnalysisOptions& options) {
  return options.rank && !options.ranks;
}

/// A dataset that is ready to be fitted, and what does not depend on the rank: its measure, its
/// margins, its joint law and its path. The analyses along a path share one.
class Study {
 public:
  Study(Dataset data, AnalysisOptions options)
      : options_(checked(std::move(options))),
        data_(screened(std::move(data), options_)),
        conditioning_(data_, options_, sides_in(data_, options_)),
        measure_(estimated()) {
    conditioning_.write_notes(data_, options_, sides_in(data_, options_));
    unmodelled_ = conditioning_.unmodelled(data_);
    const Sides sides = sides_in(data_, options_);
    note_gaps(data_, gaps());
    note_weak_measure(data_, measure_,
                      weaknesses_of(data_, sides, measure_.marginal_level(), options_.threads));
    if (options_.window) {
      note_clustered_events(data_, measure_, *options_.window, [&](const auto& windows) {
        const View<double> events = oriented(data_.values, sides);
        return windows.empty() ? rows_by_severity<double>(events)
                               : rows_by_severity<double>(maxima_in<double>(events, windows));
      });
    } else if (!options_.volatility) {  // Its filter has taken the clusters out.
      note_clusters(data_, measure_);
    }
    if (!options_.known_levels.empty()) steady_margins();  // It refuses those that are wrong.
  }

  /// Says that a dataset is the `data()` of a study with the same options.
  struct Screened {};

  Study(Screened /*tag*/, Dataset data, AnalysisOptions options)
      : options_(checked(std::move(options))),
        data_(consistent(std::move(data))),
        conditioning_(data_, options_, sides_in(data_, options_)),
        measure_(estimated_again()),
        unmodelled_(conditioning_.unmodelled(data_)) {}

  Study(Blocks blocks, const AnalysisOptions& options)
      : Study(screen_blocks(std::move(blocks), checked(options)), options) {}

  /// Null unless the table lies in blocks.
  const BlockSource* blocks() const { return blocks_.get(); }

  /// The dataset, whose values have no columns if it lies in blocks.
  const Dataset& outline() const { return data_; }

  /// This gathers a table that lies in blocks, and so does all that needs its values.
  const Dataset& data() const {
    return blocks_ ? gathered_([&] { return blocks_->gathered(); }) : data_;
  }

  Index gaps() const {
    return gaps_([&] { return blocks_ ? blocks_->gaps() : data_.gaps(); });
  }

  const EstimatedMeasure<double>& measure() const { return measure_; }

  std::vector<Index> extreme_rows() const {
    if (data_.kept_rows.empty()) return measure_.source_rows;
    std::vector<Index> rows = data_.kept_rows;
    keep_items(rows, measure_.source_rows);
    return rows;
  }

  /// Those of the plain record.
  const Margins& margins() const {
    return margins_([&] { return margins_for(data().values, !conditioning_.adjustment()); });
  }

  /// Those without the covariate or the volatility, which figures on risk follow.
  const Margins& steady_margins() const {
    if (!conditioning_.adjustment()) return margins();
    return steady_margins_([&] { return margins_for(conditioning_.steady(data_), true); });
  }

  const JointLaw& law() const {
    return law_([&] { return joint_law_of(conditioning_.steady(data()), steps()); });
  }

  const Conditioning& conditioning() const { return conditioning_; }
  const Unmodelled& unmodelled() const { return unmodelled_; }

  /// Null without a covariate or volatility.
  const std::shared_ptr<const AdjustedRecord>& adjusted() const {
    return adjusted_([&]() -> std::shared_ptr<const AdjustedRecord> {
      if (!conditioning_.adjustment()) return nullptr;
      Workers workers(options_.threads);
      JointRecord ranks = ranked_record(oriented(data_.values, sides_in(data_, options_)), workers);
      for (Index k = 0; k < size_of(ranks); ++k) at(ranks, k).fills = at(law().record(), k).fills;
      return std::make_shared<const AdjustedRecord>(
          AdjustedRecord{*conditioning_.adjustment(), steady_margins(),
                         std::make_shared<const JointRecord>(std::move(ranks))});
    });
  }

  /// Whether its extreme rows cluster in time.
  bool is_clustered() const {
    return std::any_of(data_.notes.begin(), data_.notes.end(),
                       [](const Note& note) { return note.kind == NoteKind::clustered; });
  }

  /// For a study without conditions. For a table in blocks it has the abridged margins, and no law.
  JointModel joint_model() const {
    JointModel model(data_.names, blocks_ ? blocks_->abridged_margins() : margins());
    model.law = blocks_ ? nullptr : &law();
    model.seed = options_.seed;
    model.rows_per_year = data_.rows_per_year;
    model.clustered = is_clustered();
    model.window = options_.window;
    model.unmodelled = &unmodelled_;
    return model;
  }

  /// The values with their extremes on top, as the steps on plain matrices take them.
  View<double> values() const {
    if (options_.anomalies) return conditioning_.anomalies();
    return oriented(data().values, sides_in(data_, options_));
  }

  /// The options, as those steps take them.
  DataModelOptions steps() const {
    return {{options_.solver,
             options_.starts,
             options_.hops,
             options_.seed,
             options_.threads,
             {},
             {},
             options_.codes},
            {Threshold::level(measure_.level), measure_.norm, Missing::mask, options_.threads},
            options_.side,
            options_.tail_level,
            sides_in(data_, options_).low(),
            options_.lone_tails,
            conditioning_.days()};
  }

  /// For a fit to a part of the rows, which the level of the whole need not suit.
  DataModelOptions steps_for_parts() const {
    DataModelOptions parts = steps();
    parts.estimate.threshold = options_.threshold;
    parts.fit.codes = Codes::encoder;
    parts.fit.starts = options_.starts.value_or(is_wide(variables(), 1) ? 1 : 2);
    return parts;
  }

  /// Returns work(search), where the search shows its progress as that of `task`.
  template <typename Work>
  auto run(Task task, Work work) const {
    FitOptions search = steps().fit;
    if (!options_.progress) return work(search);
    search.progress = [this, task](const Progress& progress) {
      options_.progress(task, progress);
      return true;
    };
    search.progress({0, HUGE_VAL});
    auto result = work(search);
    search.progress({1, HUGE_VAL});
    return result;
  }

  /// The first and the last rank of the path.
  std::pair<Index, Index> ranks() const {
    constexpr Index usual = 12;
    const auto [first, given] = options_.ranks.value_or(RankRange{});
    const Index last = given.value_or(std::max(first, std::min(usual, variables())));
    check_ranks(first, last, variables());
    if (!options_.rank) return {first, last};
    check_rank(*options_.rank, variables());
    return {std::min(first, *options_.rank), std::max(last, *options_.rank)};
  }

  /// The fits at consecutive ranks, and the rank that they suggest.
  struct SearchedPath {
    std::vector<FitResult<double>> fits;
    RankSuggestion suggestion;
  };

  /// A quick one has a short search at each rank, unless the options say how long to search.
  const SearchedPath& searched_path(bool quick) const {
    quick = quick && !has_given_effort();
    return (quick ? quick_path_ : full_path_)([&] {
      const std::pair<Index, Index> range = ranks();
      std::vector<FitResult<double>> fits = run(Task::path, [&](FitOptions search) {
        if (quick) {
          search.starts = is_wide(variables(), 1) ? 2 : 4;
          search.hops = 6 * *search.starts;
          search.rough = true;
        }
        return fit_path(measure_, range.first, range.second, search);
      });
      RankSuggestion suggestion = suggest_rank(measure_, fits, steps().fit);
      return SearchedPath{std::move(fits), std::move(suggestion)};
    });
  }

  const std::vector<FitResult<double>>& path() const {
    const std::vector<FitResult<double>>& searched = searched_path(is_quick()).fits;
    if (!is_quick() || is_fitted_apart(options_)) return searched;
    return path_([&] {
      std::vector<FitResult<double>> fits = searched;
      const Index rank = options_.rank ? *options_.rank : usual_rank();
      FitResult<double>& chosen = at(fits, rank - ranks().first);
      chosen = run(Task::fit, [&](FitOptions search) {
        search.initial = chosen.model;
        return fit(measure_, rank, search);
      });
      return fits;
    });
  }

  const RankSuggestion& suggestion() const { return searched_path(is_quick()).suggestion; }

  /// How `usual_rank` is chosen.
  RankChoice rank_choice() const {
    return suggestion().rank ? RankChoice::suggested : RankChoice::by_default;
  }

  /// The suggested rank, or else as many components as a reader can take in.
  Index usual_rank() const {
    constexpr Index readable = 6;
    const auto [first, last] = ranks();
    return suggestion().rank.value_or(std::clamp(std::min(readable, variables() / 2), first, last));
  }

  /// Thresholds with half to twice as many exceedances.
  std::vector<Threshold> nearby_thresholds() const {
    Index usable = 0;  // The rows with a value.
    const Matrix<double>& values = data().values;
    for (Index i = 0; i < data_.rows(); ++i) {
      Index k = 0;
      while (k < variables() && std::isnan(values(i, k))) ++k;
      usable += k < variables() ? 1 : 0;
    }
    std::vector<Threshold> thresholds;
    for (const double factor : {2.0, 1.4, 1.0, 0.7, 0.5}) {
      const auto count = static_cast<Index>(factor * static_cast<double>(measure_.size()));
      if (count < 1 || count > usable) continue;
      thresholds.push_back(factor == 1 ? Threshold::level(measure_.level)
                                       : Threshold::exceedances(count));
    }
    return thresholds;
  }

 private:
  bool has_given_effort() const { return options_.starts || options_.hops; }
  bool is_quick() const { return options_.quick_path && !has_given_effort(); }

  Study(ScreenedBlocks screened, AnalysisOptions options)
      : options_(std::move(options)),
        blocks_(std::move(screened.source)),
        data_(blocks_->outline()),
        conditioning_(data_, options_, sides_in(data_, options_)),
        measure_(std::move(screened.measure)),
        unmodelled_(conditioning_.unmodelled(data_)) {}

  Index variables() const { return measure_.variables(); }

  /// A low variable may have been set aside.
  static Sides sides_in(const Dataset& data, const AnalysisOptions& options) {
    return {options.side, places_of(options.low, data.names)};
  }

  /// What only a later step would find wrong is refused before any work is done.
  static AnalysisOptions checked(AnalysisOptions options) {
    check_conditions(options);
    if (options.rows_per_year) check_rows_per_year(*options.rows_per_year);
    const double tail_level = options.tail_level.value_or(1);
    require(tail_level >= 1 && std::isfinite(tail_level),
            "the tail level must be finite and at least 1, got ", tail_level);
    return options;
  }

  static Dataset screened(Dataset data, const AnalysisOptions& options) {
    check_consistent(data);
    data.kept_rows.clear();
    if (options.rows_per_year) data.rows_per_year = options.rows_per_year;
    put_in_time_order(data);
    sides_of(data.names, options.side, options.low);  // It refuses a name that is wrong.
    set_aside_degenerate(data);
    const std::vector<std::string> low = items_at(data.names, sides_in(data, options).low());
    recognise_peak_lists(data);
    const bool finds_rate = data.peak_lists == true && data.rows_per_year == rows_per_year_of(data);
    if (options.missing == Missing::error && data.peak_lists != true)
      apply_missing(data, options.missing);
    for (Note& note : diagnose_consistent(data, options.side, low, options.threads))
      data.notes.push_back(std::move(note));
    if (options.window) data = decluster(std::move(data), *options.window, options.side, low);
    if (data.peak_lists == true) PeakEvents(data).complete(sides_in(data, options), finds_rate);
    if (options.missing == Missing::drop_rows && data.gaps() > 0)
      data.kept_rows = all_indices(data.rows());
    apply_missing(data, options.missing);
    set_aside_degenerate(data);  // Fewer rows can leave a variable constant.
    return data;
  }

  static Dataset consistent(Dataset data) {
    check_consistent(data);
    require(data.kept_rows.empty() || size_of(data.kept_rows) == data.rows(),
            "the kept rows must have an entry for each row (", data.rows(), "), got ",
            data.kept_rows.size());
    return data;
  }

  Margins margins_for(const Matrix<double>& values, bool takes_known) const {
    const Margins fitted = margins_of(
        values, steps(),
        [&](Index row) { return fitted_place(data_, row, options_.window.has_value()); },
        data_.peak_lists == true);
    return takes_known ? with_known(fitted, data_.names, options_.known_levels, data_.rows_per_year)
                       : fitted;
  }

  /// The lower tail is turned over and back in place, since a copy would set the peak of memory.
  EstimatedMeasure<double> estimated() try {
    if (options_.anomalies) return find_extremes(conditioning_.anomalies(), options_, data_.notes);
    const Sides sides = sides_in(data_, options_);
    sides.turn(data_.values);
    EstimatedMeasure<double> measure = find_extremes(data_.values, options_, data_.notes);
    sides.turn(data_.values);
    return measure;
  } catch (const std::invalid_argument& error) {
    throw DataError(error.what(), data_.notes);
  }

  /// The dataset has the notes of the first time.
  EstimatedMeasure<double> estimated_again() {
    std::vector<Note> notes = data_.notes;
    EstimatedMeasure<double> measure = estimated();
    data_.notes = std::move(notes);
    return measure;
  }

  AnalysisOptions options_;
  std::shared_ptr<const BlockSource> blocks_;
  Dataset data_;
  Conditioning conditioning_;
  EstimatedMeasure<double> measure_;
  Unmodelled unmodelled_;
  Once<Index> gaps_;
  Once<Dataset> gathered_;
  Once<Margins> margins_;
  Once<Margins> steady_margins_;
  Once<std::shared_ptr<const AdjustedRecord>> adjusted_;
  Once<JointLaw> law_;
  Once<SearchedPath> full_path_;
  Once<SearchedPath> quick_path_;
  Once<std::vector<FitResult<double>>> path_;
};

}  // namespace maxpca::detail
