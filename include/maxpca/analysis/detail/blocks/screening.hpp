#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/blocks/table.hpp>
#include <maxpca/analysis/detail/clusters.hpp>
#include <maxpca/analysis/detail/conditioning.hpp>
#include <maxpca/analysis/detail/extremes.hpp>
#include <maxpca/data/detail/windows.hpp>

namespace maxpca::detail {

/// Takes a table in blocks through the steps by which a Study screens a dataset and finds its
/// measure, with the same results and notes.
class BlockScreening {
 public:
  BlockScreening(BlockTable& table, const AnalysisOptions& options)
      : table_(table), data_(table.outline()), options_(options) {
    data_.kept_rows.clear();
    if (options.rows_per_year) data_.rows_per_year = options.rows_per_year;
    choose_rows(std::vector<char>(static_cast<std::size_t>(data_.rows())), put_in_time_order);
    set_aside_degenerate();
    refuse_peak_lists();
    if (options.missing == Missing::error) refuse_gaps();
    diagnose();
    if (options.window) decluster(*options.window);
    if (options.missing == Missing::drop_rows && gaps() > 0) drop_rows();
  }

  /// The number of each variable's values.
  const std::vector<Index>& counts() const { return census_.counts; }

  Index gaps() const {
    return data_.rows() * table_.variables() -
           std::accumulate(counts().begin(), counts().end(), Index{0});
  }

  EstimatedMeasure<double> measure() {
    EstimatedMeasure<double> found = estimated();
    note_change(data_, signs_of_change(), options_);
    note_gaps(data_, gaps());
    note_weak_measure(data_, found, weaknesses_);
    if (options_.window) {
      note_clustered_events(data_, found, *options_.window,
                            [&](const auto& windows) { return by_severity(windows); });
    } else {
      note_clusters(data_, found);
    }
    return found;
  }

 private:
  /// Lets `choose` sort or drop the rows of a dataset, whose one variable is each row's number or,
  /// where the row has a gap, a gap.
  template <typename Choose>
  void choose_rows(const std::vector<char>& has_gap, Choose choose) {
    data_.values.resize(size_of(has_gap), 1);
    for (Index i = 0; i < data_.rows(); ++i)
      data_.values(i) = at(has_gap, i) != 0 ? gap : static_cast<double>(i);
    choose(data_);
    std::vector<EventWindow> step;
    bool is_same = data_.rows() == size_of(has_gap);
    for (const double number : entries(data_.values)) {
      const auto row = static_cast<Index>(number);
      is_same = is_same && row == size_of(step);
      step.push_back({row, row, row});
    }
    data_.values.resize(data_.rows(), 0);
    if (!is_same) table_.add_step(std::move(step));
  }

  void set_aside_degenerate() {
    census_ = {};
    for (const Census& part : table_.run(CensusJob(), table_.shares())) census_.add(part);
    const std::vector<Index> kept = rankable(data_, census_.variations);
    keep_items(census_.counts, kept);
    table_.keep_variables(kept);
  }

  void refuse_peak_lists() {
    recognise_peak_lists(data_, [&](Index k) { return at(census_.listings, k); });
    if (data_.peak_lists != true) return;
    refuse_data(data_, "lists of peaks cannot be fitted by blocks; load them into memory first");
  }

  void refuse_gaps() const {
    for (Index k = 0; k < table_.variables(); ++k) {
      if (at(counts(), k) == data_.rows()) continue;
      Dataset column = table_.part({k});
      apply_missing(column, Missing::error);
    }
  }

  void diagnose() {
    Symptoms found;
    for (const Symptoms& part : table_.run(DiagnosisJob{table_.variables()}, table_.shares()))
      found.add(part);
    append(data_.notes, found.notes(data_.notes));
    if (data_.members.empty()) return;
    const Dataset some = table_.part(compared_across_members(table_.variables()));
    if (const auto alike = note_on_alike_members(some, all_indices(some.variables())))
      data_.notes.push_back(*alike);
  }

  void decluster(Duration window) {
    std::vector<EventWindow> windows = windows_of(data_, window, [&] { return by_severity({}); });
    keep_events(data_, windows, Side::upper, window);
    table_.add_step(std::move(windows));
    set_aside_degenerate();
  }

  void drop_rows() {
    data_.kept_rows = all_indices(data_.rows());
    choose_rows(census_.has_gap, [](Dataset& data) { apply_missing(data, Missing::drop_rows); });
    set_aside_degenerate();
  }

  RowSizes sizes(const std::vector<EventWindow>& windows) const {
    RowSizes whole = RowSizes::none(windows.empty() ? data_.rows() : size_of(windows));
    for (const RowSizes& part : table_.run(SizesJob(), table_.shares(), {}, windows)) {
      for (Index i = 0; i < part.sums.size(); ++i)
        whole.add(i, part.peaks(i), part.sums(i), part.squares(i));
    }
    return whole;
  }

  std::vector<Index> by_severity(const std::vector<EventWindow>& windows) const {
    const RowSizes found = sizes(windows);
    return rows_by_severity(found.peaks, found.sums);
  }

  SignsOfChange signs_of_change() const {
    SignsOfChange signs;
    for (const SignsOfChange& part : table_.run(ChangeJob{table_.variables()}, table_.shares())) {
      append(signs.in_spells, part.in_spells);
      append(signs.trends, part.trends);
    }
    return signs;
  }

  /// Of the whole table, only the places of the extreme rows are gathered.
  EstimatedMeasure<double> estimated() try {
    const Index variables = table_.variables();
    const RowSizes all = sizes({});
    const Extremes extremes =
        choose_extremes([&](Norm norm) { return all.in(norm); }, variables, options_, data_.notes);
    AtomsJob job{{}, extremes.level / norm_of_ones(variables, extremes.norm)};
    std::vector<Index> atom_of(static_cast<std::size_t>(data_.rows()));
    for (Index i = 0; i < data_.rows(); ++i) {
      at(atom_of, i) = size_of(job.rows);
      if (extremes.sizes(i) > extremes.level) job.rows.push_back(i);
    }
    const auto replies = table_.run(std::move(job), table_.shares());
    std::vector<const std::int32_t*> columns;
    for (const auto& [places, weaknesses] : replies) {
      for (Index k = 0; k < places.cols(); ++k)
        columns.push_back(places.data() + k * places.rows());
      append(weaknesses_, weaknesses);
    }
    const auto pareto = [&](Index i, Index k) {
      return pareto_at(at(columns, k)[at(atom_of, i)], at(counts(), k));
    };
    return measure_above<double>(pareto, variables, extremes.sizes, extremes.norm, extremes.level);
  } catch (const std::invalid_argument& error) {
    throw DataError(error.what(), data_.notes);
  }

  BlockTable& table_;
  Dataset& data_;
  const AnalysisOptions& options_;
  Census census_;
  std::vector<Weakness> weaknesses_;
};

}  // namespace maxpca::detail
