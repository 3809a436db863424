#pragma once

// Counts in a catalogue, written plainly, for the tests and the benchmarks.

#include <cmath>
#include <set>
#include <vector>

#include <maxpca/fit/fit.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/risk/ask.hpp>
#include <maxpca/risk/catalogue.hpp>
#include <maxpca/risk/scenarios.hpp>

#include "support/laws.hpp"

namespace support {

/// A model of data without gaps that has a chosen law, and 50 rows a year.
inline maxpca::DataModel model_with_law(const MatrixXd& data,
                                        std::vector<maxpca::LawGroup> groups) {
  maxpca::FitOptions search;
  search.starts = 1;
  search.hops = 0;
  const auto measure = maxpca::estimate_spectral_measure(data);
  maxpca::detail::Workers workers(1);
  return {numbered_names(data.cols()),
          maxpca::fit(measure, 1, search).model,
          maxpca::Margins(data),
          measure,
          1,
          0,
          maxpca::JointLaw(maxpca::detail::ranked_record(data, workers), std::move(groups)),
          50};
}

/// The events that meet the levels of an answer, in a model of the upper tail. A level within the
/// record stands for a chance that lies within its step, so a value equal to it counts as passing.
inline Index count_in(const maxpca::EventSet& events, const maxpca::Question& question,
                      const maxpca::Answer& answer) {
  Eigen::ArrayXi passes = Eigen::ArrayXi::Zero(events.size());
  Eigen::ArrayXi faults = passes;
  int levels = 0;
  for (const maxpca::AnsweredLevel& level : answer.levels) {
    const auto column = std::find(events.variables.begin(), events.variables.end(), level.variable);
    const Eigen::ArrayXi passed =
        (events.values.col(column - events.variables.begin()).array() >= level.level).cast<int>();
    if (level.role == maxpca::Role::below) faults += passed;
    if (level.role != maxpca::Role::event) continue;
    passes += passed;
    ++levels;
  }
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(events.size());
  for (const auto& [variable, weight] : question.sum) {
    const auto column = std::find(events.variables.begin(), events.variables.end(), variable);
    sums += weight * events.values.col(column - events.variables.begin()).array();
  }
  if (question.above) faults += (sums <= *question.above).cast<int>();
  return (faults == 0 && passes >= static_cast<int>(question.needed.value_or(levels))).count();
}

/// By how many standard deviations that count misses the answer.
inline double miss_in_deviations(const maxpca::EventSet& events, Index years,
                                 const maxpca::Question& question, const maxpca::Answer& answer) {
  const double expected = static_cast<double>(years) / answer.return_period.value().value;
  return (static_cast<double>(count_in(events, question, answer)) - expected) /
         std::sqrt(expected + std::pow(answer.numerical_error * expected, 2));
}

/// The number of events that differ, when each is scaled to length 1.
inline Index different_shapes(const maxpca::EventSet& events) {
  std::set<std::vector<double>> shapes;
  for (Index i = 0; i < events.size(); ++i) {
    const Eigen::VectorXd shape = events.values.row(i).normalized();
    shapes.emplace(shape.data(), shape.data() + shape.size());
  }
  return static_cast<Index>(shapes.size());
}

}  // namespace support
