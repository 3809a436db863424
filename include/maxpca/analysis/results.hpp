#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/risk/tail_dependence.hpp>

// What an Analysis returns, where the steps below it have no type for that.
namespace maxpca {

/// A number that belongs to a variable.
struct NamedValue {
  Index index;
  std::string variable;
  double value;
};

/// One driver of the joint extremes. Its lists hold all variables, the largest entry first.
struct Component {
  std::string leading_variable;
  std::vector<NamedValue> read_from;  ///< Its row of the encoder.
  std::vector<NamedValue> drives;     ///< Its column of the decoder.

  /// See Firmness. A stored model has neither.
  std::optional<double> recurrence = {};
  std::vector<std::string> other_leaders = {};
};

/// How an analysis came by its rank.
enum class RankChoice { given, suggested, by_default };

/// The tail dependence of pairs, in the data and in its reconstruction.
struct Chi : TailDependence {
  std::vector<Note> notes;
};

struct Simulation {
  Dataset events;  ///< In data units, with the notes on them.
  double rate;     ///< By the model, how many such events a row of the data holds on average.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
