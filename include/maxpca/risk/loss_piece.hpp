#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/detail/types.hpp>
#include <maxpca/risk/event_loss.hpp>

namespace maxpca {

/// All that decides the losses of a given year. Pieces fit together only if they agree in it.
struct LossOrigin {
  std::string version;       ///< Of the library, since a later one may draw other random numbers.
  std::uint64_t model = 0;   ///< A digest of the model, which storing it does not change.
  std::uint64_t damage = 0;  ///< A digest of the damage curves, whatever the order of their points.
  std::uint64_t seed = 0;    ///< That of LossOptions.
  double rows_per_year = 0;  ///< That of LossOptions, or else the model's.
  std::string conditions;    ///< As in Losses.
};

/// One of the shorter runs, each under a redrawn law, from which the intervals of losses are made.
struct LossReplicate {
  Index number = 0;             ///< It fixes the law and the draws.
  Index years = 0;              ///< That it drew.
  std::vector<double> periods;  ///< Those of its curve.
  std::vector<double> figures;  ///< The mean, and the four figures of PeriodLosses for each period.
};

/// What some consecutive years add to the losses. draw_loss_piece() makes it for merge_losses().
struct LossPiece {
  Index first_year = 1;         ///< Among those of the whole run, which count from 1.
  Index last_year = 0;          ///< It is included.
  Index event_count = 0;        ///< In these years.
  std::vector<double> largest;  ///< For each year, the loss of its largest event.
  std::vector<double> totals;   ///< For each year, that of all its events.
  Vector<double> by_variable;   ///< The sum over these years, for each variable with a curve.
  Vector<double> by_driver;     ///< The same for each driver.
  LossOrigin origin;            ///< What the years were drawn from.

  /// The events, if they were kept. Their ids count from 1 within the piece.
  std::optional<std::vector<EventLoss>> events;
  std::vector<LossReplicate> replicates;  ///< Its share of the work on the intervals, if any.
  std::string place;                      ///< Where it was read, for messages; or empty.
};

/// Which piece draw_loss_piece() draws, and what that holds. Its last year is LossOptions::years.
struct LossPieceOptions {
  Index first_year = 1;  ///< Among those of the whole run.
  /// The years of the whole run. With them the piece does its share of the work on the intervals,
  /// which merge_losses() otherwise does alone. They change no result.
  std::optional<Index> of_years = {};
  bool keep_events = false;  ///< merge_losses() needs the events to hand them to a sink.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
