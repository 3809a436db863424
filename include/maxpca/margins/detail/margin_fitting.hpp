#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/margins/detail/tail_pooling.hpp>
#include <maxpca/margins/options.hpp>

namespace maxpca::detail {

/// The ends of a record: that of its extremes, and the opposite one.
enum class TailEnd { extreme, opposite };

template <typename Item>
using ForEnds = std::array<Item, 2>;

inline constexpr ForEnds<TailEnd> both_ends{TailEnd::extreme, TailEnd::opposite};

/// Together, about one clean table in fifty has a false alarm.
inline double false_alarm_at(TailEnd end) { return end == TailEnd::extreme ? 0.012 : 0.004; }

/// Fits both tails of each column of a table.
class MarginFitting {
 public:
  MarginFitting(const View<double>& data, const MarginOptions& options, const RowNamer& name_row,
                bool are_peak_lists)
      : data_(data),
        options_(options),
        name_row_(name_row),
        sides_(options.side, options.low),
        variables_(all_indices(data.cols())),
        is_pooled_(!options.lone_tails && data.cols() > 1),
        are_peak_lists_(are_peak_lists),
        workers_(options.threads),
        records_(static_cast<std::size_t>(data.cols())),
        extensions_(records_.size()),
        parts_(records_.size()) {
    read_records();
    if (are_peak_lists_) find_peaks();
  }

  /// Says that the columns are some `variables` of a wider table, which has extended them so.
  void take_as_part(std::vector<Index> variables, std::vector<LongRun::Extension> extensions) {
    variables_ = std::move(variables);
    is_pooled_ = !options_.lone_tails;
    extend(std::move(extensions));
  }

  TailPooling::Samples samples_at(TailEnd end) {
    TailPooling::Samples samples(records_.size());
    workers_.for_each(data_.cols(), [&](Index k) {
      at(samples, k) = end == TailEnd::extreme ? extreme_sample(k) : opposite_sample(k);
      at(samples, k).variable = at(variables_, k);
    });
    return samples;
  }

  TailOverlap overlap_of(const TailPooling::Samples& samples,
                         const std::vector<Index>& columns) const {
    TailOverlap overlap(data_.rows());
    for (const Index k : columns) {
      const TailSample& own = at(samples, k);
      overlap.add(data_.col(k).data(), own.sign, own.threshold, own.excesses);
    }
    return overlap;
  }

  /// Those of a whole table. Like the next, it can be called once.
  std::vector<Margin> margins() {
    if (is_pooled_ && !are_peak_lists_) extend_short_records();
    for (const TailEnd end : both_ends) {
      if (end == TailEnd::opposite && are_peak_lists_) break;
      const TailPooling::Samples samples = samples_at(end);
      const std::vector<Index> regular = TailPooling::regular_among(samples);
      const TailOverlap overlap = overlap_of(samples, TailPooling::compared_among(regular));
      fit(end, samples, {samples, overlap, size_of(regular), false_alarm_at(end), workers_});
    }
    return assembled();
  }

  /// Those of a part of a table that has these loans.
  std::vector<Margin> margins(const ForEnds<TailLoans>& loans) {
    for (Index e = 0; e < size_of(loans); ++e) {
      const TailEnd end = at(both_ends, e);
      const TailPooling::Samples samples = samples_at(end);
      fit(end, samples, {samples, at(loans, e), false_alarm_at(end), workers_});
    }
    return assembled();
  }

 private:
  std::vector<Margin> assembled() {
    std::vector<std::optional<Margin>> fitted(records_.size());
    workers_.for_each(data_.cols(), [&](Index k) {
      at(fitted, k).emplace(std::move(at(records_, k)), std::move(at(parts_, k)));
    });
    std::vector<Margin> margins;
    margins.reserve(fitted.size());
    for (std::optional<Margin>& margin : fitted) margins.push_back(std::move(*margin));
    return margins;
  }

  void read_records() {
    workers_.for_each(data_.cols(), [&](Index k) {
      std::vector<double>& record = at(records_, k);
      record.reserve(static_cast<std::size_t>(data_.rows()));
      const double sign = sides_.sign(k);
      for (const double value : entries(data_.col(k))) {
        if (!std::isnan(value)) record.push_back(sign * value);
      }
      sort_largest_first(record);
    });
    for (Index k = 0; k < data_.cols(); ++k) {
      const std::vector<double>& record = at(records_, k);
      check_varies(!record.empty() && record.front() != record.back(), record.empty(), k);
    }
  }

  void extend_short_records() {
    const LongRun long_run(data_, workers_);
    std::vector<LongRun::Extension> extensions(records_.size());
    workers_.for_each(data_.cols(), [&](Index k) { at(extensions, k) = long_run.extension(k); });
    extend(std::move(extensions));
  }

  void extend(std::vector<LongRun::Extension> extensions) {
    extensions_ = std::move(extensions);
    for (Index k = 0; k < data_.cols(); ++k) {
      RankShift& shift = at(extensions_, k).shift;
      if (sides_.sign(k) < 0) shift = shift.mirrored();
      at(parts_, k).shift = shift;
    }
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

  TailSample extreme_sample(Index k) const {
    TailSample sample(own_values(k), sides_.sign(k), options_.tail_level);
    sample.extension = at(extensions_, k);
    return sample;
  }

  TailSample opposite_sample(Index k) const {
    std::vector<double> negated(at(records_, k).rbegin(), at(records_, k).rend());
    for (double& value : negated) value = -value;
    TailSample sample(negated, -sides_.sign(k), options_.tail_level);
    sample.extension = {at(extensions_, k).shift.mirrored(), at(extensions_, k).gain};
    return sample;
  }

  void fit(TailEnd end, const TailPooling::Samples& samples, const TailPooling& pooling) {
    workers_.for_each(data_.cols(), [&](Index k) {
      if (end == TailEnd::extreme) {
        fit_tail(k, pooling);
      } else if (-at(samples, k).threshold <= at(parts_, k).tail.threshold) {
        fit_opposite_tail(k, pooling);
      }
    });
  }

  void fit_tail(Index k, const TailPooling& pooling) {
    const std::vector<double>& record = own_values(k);
    const auto [pooled, misfits] = pooling.fit(k, is_pooled_);
    FittedTail& tail = at(parts_, k).tail;
    tail = is_pooled_ && pooled
               ? *pooled
               : lone_tail(record, options_.tail_level.value_or(usual_tail_level(size_of(record))));
    tail.misfit = misfit_of(k, misfits, record.front());
  }

  void fit_opposite_tail(Index k, const TailPooling& pooling) {
    auto [tail, misfits] = pooling.fit(k, is_pooled_);
    if (tail) tail->misfit = misfit_of(k, misfits, at(records_, k).back());
    at(parts_, k).opposite = std::move(tail);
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
  std::vector<Index> variables_;
  bool is_pooled_;
  bool are_peak_lists_;
  Workers workers_;
  std::vector<std::vector<double>> records_;  // With their extremes on top, and those first.
  std::vector<std::vector<double>> peaks_;
  std::vector<LongRun::Extension> extensions_;
  std::vector<MarginParts> parts_;
};

}  // namespace maxpca::detail
