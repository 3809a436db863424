#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/damage.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/event_loss.hpp>
#include <maxpca/risk/loss_piece.hpp>

namespace maxpca {

/// How estimate_losses() draws its years, and which figures it gives.
struct LossOptions {
  Index years = 100'000;  ///< How many are drawn.
  /// The return periods of the curve, in years. By default they are the usual ones from 2 to 1,000,
  /// as far as the years reach.
  std::vector<double> periods = {};
  std::optional<double> rows_per_year = {};  ///< The rows in a year; by default the model's.
  /// The conditions of all years, if the model has a covariate or volatility. By default they are
  /// the latest.
  std::optional<Conditions> at = {};
  bool interval = true;     ///< Without it each interval is NaN, and the work is less.
  double confidence = 0.9;  ///< The intervals' coverage, above 0 and at most 0.95.
  std::uint64_t seed = 1;   ///< It fixes the events, as it does those of a catalogue.
  int threads = 0;          ///< 0 takes all that the hardware has. The count changes no result.
};

/// The losses that one year in so many passes.
struct PeriodLosses {
  double return_period;         ///< In years.
  Figure occurrence;            ///< That of a year's largest event.
  Figure aggregate;             ///< That of a year's events together.
  Figure occurrence_shortfall;  ///< The mean of the former, over the years that reach it.
  Figure aggregate_shortfall;   ///< The same for the latter.
};

/// The part of the average annual loss that falls to a variable, or to the events of a driver.
struct LossShare {
  std::string name;            ///< Of the variable or the driver.
  double average_annual_loss;  ///< These add up to the whole.
  double share;                ///< From 0 to 1.
};

/// What estimate_losses() gives.
struct Losses {
  Index years = 0;                  ///< That were drawn.
  Index events = 0;                 ///< In all of them.
  Figure average_annual_loss = {};  ///< The mean of a year's total.
  /// The standard error that the limited number of years leaves in it, as a share.
  double numerical_error = 0;
  /// What the curves give for the recorded rows themselves, as a check. It lacks any loss that is
  /// too rare for the record.
  double record_annual_loss = 0;
  std::vector<PeriodLosses> curve;   ///< The shortest period first.
  std::vector<LossShare> variables;  ///< Those that have a curve, the largest share first.
  std::vector<LossShare> drivers;    ///< Those that brought a loss, the largest share first.
  std::string conditions;            ///< What the figures are for, in a few words; or empty.
  std::vector<Note> notes;           ///< What qualifies the figures. Show at least the warnings.
};

/// Draws many years from the model's joint law, and gives the losses that some damage curves make
/// of them. It draws every row in which a curve has a loss, and no other, and keeps none of them.
/// `sink`, if there is one, gets each event's loss.
///
/// Throws std::invalid_argument, with the point's place, for an unknown variable, a level that is
/// given twice, or a negative loss.
MAXPCA_INLINE Losses estimate_losses(const DataModel& fitted,
                                     const std::vector<DamagePoint>& damage,
                                     const LossOptions& options = {}, const LossSink& sink = {});

/// Draws the years from `piece.first_year` to `options.years` of those that estimate_losses() would
/// draw, so that many machines can share them.
MAXPCA_INLINE LossPiece draw_loss_piece(const DataModel& fitted,
                                        const std::vector<DamagePoint>& damage,
                                        const LossOptions& options, const LossPieceOptions& piece);

/// Gives what estimate_losses() gives, but takes the years from pieces, which may be in any order.
/// Only the shares can differ, by the rounding of their sums. A `sink` needs pieces that kept their
/// events.
///
/// Throws std::invalid_argument unless the pieces have each of `options.years` once, and are of the
/// same model, curves, seed, conditions and rows per year.
MAXPCA_INLINE Losses merge_losses(const DataModel& fitted, const std::vector<DamagePoint>& damage,
                                  const std::vector<LossPiece>& pieces, const LossOptions& options,
                                  const LossSink& sink = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/losses.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
