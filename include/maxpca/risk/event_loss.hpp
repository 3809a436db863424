#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <functional>
#include <vector>

#include <maxpca/risk/event_set.hpp>

namespace maxpca {

/// The loss of one event.
struct EventLoss {
  Index id;         ///< From 1, in order of time.
  EventDate date;   ///< Its year counts from 1.
  double loss;      ///< The sum over all variables.
  double exposure;  ///< The sum of the greatest losses of those variables that have any in it.
};

/// Takes the events of a stream in order, in batches, on the thread that asked for them.
using LossSink = std::function<void(const std::vector<EventLoss>&)>;

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
