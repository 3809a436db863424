#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/margins/detail/tail_pooling.hpp>
#include <maxpca/margins/margins.hpp>

namespace maxpca::detail {

/// Fits both tails of each column of a table.
class MarginFitting {
 public:
  MarginFitting(const View<double>& data, const MarginOptions& options, const RowNamer& name_row,
                bool are_peak_lists)
      : data_(data),
        options_(options),
        name_row_(name_row),
        sides_(options.side, options.low),
        is_pooled_(!options.lone_tails && data.cols() > 1),
        are_peak_lists_(are_peak_lists),
        workers_(options.threads),
        records_(static_cast<std::size_t>(data.cols())),
        extensions_(records_.size()),
        parts_(records_.size()) {}

  std::vector<Margin> margins() {
    read_records();
    if (are_peak_lists_) find_peaks();
    if (is_pooled_ && !are_peak_lists_) extend_short_records();
    // Together, about one clean table in fifty has a false alarm.
    fit_tails(0.012);
    if (!are_peak_lists_) fit_opposite_tails(0.004);
    std::vector<std::optional<Margin>> fitted(records_.size());
    workers_.for_each(data_.cols(), [&](Index k) {
      at(fitted, k).emplace(std::move(at(records_, k)), std::move(at(parts_, k)));
    });
    std::vector<Margin> margins;
    margins.reserve(fitted.size());
    for (std::optional<Margin>& margin : fitted) margins.push_back(std::move(*margin));
    return margins;
  }

 private:
  using Samples = std::vector<std::optional<TailSample>>;

  void read_records() {
    workers_.for_each(data_.cols(), [&](Index k) {
      std::vector<double>& record = at(records_, k);
      record.reserve(static_cast<std::size_t>(data_.rows()));
      const double sign = sides_.sign(k);
      for (const double value : entries(data_.col(k))) {
        if (!std::isnan(value)) record.push_back(sign * value);
      }
      sort_largest_first(record, [](double value) { return value; });
    });
    for (Index k = 0; k < data_.cols(); ++k) {
      const std::vector<double>& record = at(records_, k);
      check_varies(!record.empty() && record.front() != record.back(), record.empty(), k);
    }
  }

  void extend_short_records() {
    const LongRun long_run(data_, workers_);
    workers_.for_each(data_.cols(), [&](Index k) {
      LongRun::Extension& own = at(extensions_, k) = long_run.extension(k);
      if (sides_.sign(k) < 0) own.shift = own.shift.mirrored();
      at(parts_, k).shift = own.shift;
    });
  }

  /// A list's tail comes from its peaks alone, however many rows the other lists add.
  void find_peaks() {
    for (const std::vector<double>& record : records_) {
      peaks_.emplace_back(record.begin(), record.begin() + count_above(record, record.back()) + 1);
    }
  }

  const std::vector<double>& own_values(Index k) const {
    return at(are_peak_lists_ ? peaks_ : records_, k);
  }

  void fit_tails(double false_alarm) {
    Samples samples(records_.size());
    workers_.for_each(data_.cols(), [&](Index k) {
      at(samples, k).emplace(own_values(k), sides_.sign(k), options_.tail_level).extension =
          at(extensions_, k);
    });
    const TailPooling pooling(data_, samples, false_alarm, workers_);
    workers_.for_each(data_.cols(), [&](Index k) {
      const std::vector<double>& record = own_values(k);
      const auto [pooled, misfits] = pooling.fit(k, is_pooled_);
      FittedTail& tail = at(parts_, k).tail;
      tail =
          is_pooled_ && pooled
              ? *pooled
              : lone_tail(record, options_.tail_level.value_or(usual_tail_level(size_of(record))));
      tail.misfit = misfit_of(k, misfits, record.front());
    });
  }

  void fit_opposite_tails(double false_alarm) {
    Samples samples(records_.size());
    workers_.for_each(data_.cols(), [&](Index k) {
      std::vector<double> negated(at(records_, k).rbegin(), at(records_, k).rend());
      for (double& value : negated) value = -value;
      at(samples, k).emplace(negated, -sides_.sign(k), options_.tail_level).extension = {
          at(extensions_, k).shift.mirrored(), at(extensions_, k).gain};
    });
    const TailPooling pooling(data_, samples, false_alarm, workers_);
    workers_.for_each(data_.cols(), [&](Index k) {
      MarginParts& parts = at(parts_, k);
      if (-at(samples, k)->threshold > parts.tail.threshold) return;
      const auto [tail, misfits] = pooling.fit(k, is_pooled_);
      if (!tail) return;
      parts.opposite = tail;
      parts.opposite->misfit = misfit_of(k, misfits, at(records_, k).back());
    });
  }

  /// `extreme` is the value of the record that is to be named.
  std::optional<TailMisfit> misfit_of(Index k, Index values, double extreme) const {
    if (values == 0) return std::nullopt;
    const double* column = data_.col(k).data();
    const Index row = std::find(column, column + data_.rows(), sides_.sign(k) * extreme) - column;
    return TailMisfit{values, name_row_ ? name_row_(row) : "row " + std::to_string(row + 1)};
  }

  const View<double>& data_;
  const MarginOptions& options_;
  const RowNamer& name_row_;
  Sides sides_;
  bool is_pooled_;
  bool are_peak_lists_;
  Workers workers_;
  std::vector<std::vector<double>> records_;  // With their extremes on top, and those first.
  std::vector<std::vector<double>> peaks_;
  std::vector<LongRun::Extension> extensions_;
  std::vector<MarginParts> parts_;
};

MAXPCA_INLINE std::vector<Margin> fit_margins(const View<double>& data,
                                              const MarginOptions& options,
                                              const RowNamer& name_row, bool are_peak_lists) {
  check_keeps_rows(options.missing);
  check_data<double>(data, options.missing);
  require(options.tail_level.value_or(1) >= 1, "the tail level must be at least 1, got ",
          options.tail_level.value_or(1));
  for (const Index k : options.low) check_variable(k, data.cols());
  return MarginFitting(data, options, name_row, are_peak_lists).margins();
}

}  // namespace maxpca::detail
