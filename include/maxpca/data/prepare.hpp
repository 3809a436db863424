#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>

#include <maxpca/data/dataset.hpp>
#include <maxpca/data/error.hpp>
#include <maxpca/detail/linkage.hpp>

namespace maxpca {

/// Consecutive months, from 1 to 12. They may run across New Year, as 12 to 2 does.
struct Season {
  int first;  ///< The month in which it begins; 1 is January.
  int last;   ///< The last month that it includes.

  /// Its length in months, from 1 to 12.
  int months() const { return (last - first + 12) % 12 + 1; }
  /// Whether it includes a month, which is from 1 to 12.
  bool has(int month) const { return (month - first + 12) % 12 < months(); }
};

/// Which part of a series is studied, and as what.
struct Preparation {
  /// Turns prices into log returns. This comes first, so that a season's first day has its return.
  bool returns = false;

  /// The first time of the period, as in `1961`, `1961-04`, `1961-04-01` or `1961-04-01T06:00`.
  std::optional<std::string> from;
  /// The last time of the period, written as `from` is. All of it is included, so `1990` runs to
  /// the end of that year.
  std::optional<std::string> to;

  /// Keeps these months. A return period then counts only what happens in them.
  std::optional<Season> months;

  /// Sets Dataset::peak_lists, for data that do not show what they are.
  std::optional<bool> peak_lists;
};

/// Whether a text can be the `from` or the `to` of a period.
MAXPCA_INLINE bool is_period_end(const std::string& text);

/// Applies a preparation to a dataset. io::read_dataset does this itself.
///
///     maxpca::Preparation summers;
///     summers.months = {6, 8};
///     const maxpca::Dataset summer_rain = maxpca::prepare(rain, summers);
MAXPCA_INLINE Dataset prepare(Dataset data, const Preparation& preparation);

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/data/prepare.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
