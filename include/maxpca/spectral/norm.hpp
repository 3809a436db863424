#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca {

/// How the size of an observation is measured.
enum class Norm {
  max,       ///< The largest entry, so that one extreme variable makes a row extreme.
  sum,       ///< The sum of the entries.
  euclidean  ///< The root of the sum of their squares.
};

/// The name that the program and a model file use.
inline const char* name_of(Norm norm) {
  if (norm == Norm::max) return "max";
  return norm == Norm::sum ? "sum" : "euclidean";
}

namespace detail {

/// The norm of non-negative entries that arrive one by one.
class RunningNorm {
 public:
  explicit RunningNorm(Norm norm) : norm_(norm) {}

  void add(double entry) {
    if (norm_ == Norm::max) {
      total_ = std::max(total_, entry);
    } else {
      total_ += norm_ == Norm::sum ? entry : entry * entry;
    }
  }

  double value() const { return norm_ == Norm::euclidean ? std::sqrt(total_) : total_; }

 private:
  Norm norm_;
  double total_ = 0;
};

/// The norm of each row, for entries entry(row, column), which are visited column by column.
template <typename Entry>
Vector<double> row_norms(Index rows, Index columns, Norm norm, Entry entry) {
  std::vector<RunningNorm> running(static_cast<std::size_t>(rows), RunningNorm(norm));
  for (Index k = 0; k < columns; ++k) {
    for (Index i = 0; i < rows; ++i) at(running, i).add(static_cast<double>(entry(i, k)));
  }
  Vector<double> norms(rows);
  for (Index i = 0; i < rows; ++i) norms(i) = at(running, i).value();
  return norms;
}

/// Each row is scaled by its largest entry first, so that no square leaves the range of a double.
template <typename Scalar>
Vector<double> row_norms(const Matrix<Scalar>& matrix, Norm norm) {
  const auto entry = [&](Index i, Index k) { return static_cast<double>(matrix(i, k)); };
  Vector<double> norms = row_norms(matrix.rows(), matrix.cols(), Norm::max, entry);
  if (norm == Norm::max) return norms;
  const auto scaled = [&](Index i, Index k) { return norms(i) > 0 ? entry(i, k) / norms(i) : 0; };
  const Vector<double> factors = row_norms(matrix.rows(), matrix.cols(), norm, scaled);
  for (Index i = 0; i < norms.size(); ++i) norms(i) *= factors(i);
  return norms;
}

/// ‖(1, …, 1)‖.
inline double norm_of_ones(Index variables, Norm norm) {
  const auto count = static_cast<double>(variables);
  if (norm == Norm::max) return 1;
  return norm == Norm::sum ? count : std::sqrt(count);
}

}  // namespace detail
}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
