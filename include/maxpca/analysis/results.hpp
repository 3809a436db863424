#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <vector>

#include <maxpca/conditions/covariate.hpp>
#include <maxpca/data/dataset.hpp>
#include <maxpca/fit/result.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/tail_dependence.hpp>

/// \file
/// What an Analysis returns, where the steps below it have no type for that.

namespace maxpca {

/// A number that belongs to a variable.
struct NamedValue {
  Index index;           ///< The variable's column, counting from 0.
  std::string variable;  ///< The variable's name.
  double value;          ///< Its meaning is that of the list which holds it.
};

/// One driver of the joint extremes. Its lists hold all variables, the largest entry first.
struct Component {
  std::string leading_variable;       ///< The name of the variable from which it is mainly read.
  std::vector<NamedValue> read_from;  ///< Its row of the encoder.
  std::vector<NamedValue> drives;     ///< Its column of the decoder.

  /// Near 1 if the best random starts all found it; see Firmness. It is empty for a stored model,
  /// and for a fit that needed no search or had one start.
  std::optional<double> recurrence = {};
  /// Other variables that lead it in fits that are nearly as good. A stored model has none.
  std::vector<std::string> other_leaders = {};
};

/// How a covariate acts on one variable.
struct CovariateEffect {
  std::string variable;  ///< Its name.
  Effect effect;         ///< Whether it shifts or scales.

  /// For each unit of the covariate: the shift in data units, or the log of the factor.
  Figure slope;
};

/// The tail dependence of pairs, in the data and in its reconstruction.
struct Chi : TailDependence {
  std::vector<Note> notes;  ///< They warn if the norm leaves out rows that χ needs.
};

/// New extreme events that Analysis::simulate drew from the components.
struct Simulation {
  Dataset events;  ///< In data units, with the notes on them.
  double rate;     ///< By the model, how many such events a row of the data holds on average.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
