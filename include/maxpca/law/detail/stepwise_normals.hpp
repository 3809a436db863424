#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/normal.hpp>
#include <maxpca/law/detail/event.hpp>
#include <maxpca/law/detail/normal_kernels.hpp>

// Correlated normals that are drawn one after another, each within its bounds.
namespace maxpca::detail {

/// A standard normal within an interval, and the chance of that interval. Without a chance there is
/// no value.
struct CutDraw {
  double mass = 0;
  double value = 0;
};

/// A normal passes this with a chance that is 1 to six digits.
inline constexpr double sure_bound = -5;

/// The draw at a uniform number. Among many variables, most are likely to pass their levels once
/// the first few have. Tables serve those, with the chance right to six digits.
inline CutDraw draw_within(double low, double high, double uniform) {
  if (low < 0 && high == HUGE_VAL) {
    if (low < sure_bound) return {1, std::max(low, -quick_normal_level(uniform))};
    const double mass = quick_normal_tail(low);
    return {mass, std::max(low, quick_normal_level(mass * (1 - uniform)))};
  }
  const CutNormal cut(low, high);
  return cut.mass() > 0 ? CutDraw{cut.mass(), cut.quantile(uniform)} : CutDraw();
}

/// A Cholesky factor of up to `most_bounded` normals, which gives each normal's mean from the
/// innovations of the earlier ones.
class StepwiseRoot {
 public:
  using Means = Eigen::Array<float, panel_rows, 1>;

  /// What a row needs from one panel to the next.
  struct Carried {
    float innovations[most_bounded];  ///< Those of the earlier panels,
    Means means;                      ///< and the means of this one, as far as they are known.
  };

  StepwiseRoot() = default;

  explicit StepwiseRoot(const Matrix<double>& lower) : upper_(lower.transpose()) {
    for (Index first = panel_rows; first < lower.rows(); first += panel_rows) {
      Buffer<float>& panel =
          panels_.emplace_back(make_buffer<float>(panel_rows * (first + panel_rows)));
      for (Index t = 0; t < std::min(first + panel_rows, lower.rows()); ++t) {
        for (Index j = first; j < std::min(first + panel_rows, lower.rows()); ++j)
          at(panel, t * panel_rows + j - first) = static_cast<float>(lower(j, t));
      }
    }
  }

  /// The transposed factor, in which a variable's loadings are a column.
  const Matrix<double>& upper() const { return upper_; }

  /// That of a variable, given the earlier ones.
  double deviation(Index j) const { return upper_(j, j); }

  /// A row must ask for each variable in turn, with the same `carried`.
  double mean(Index j, const double* innovations, Carried& carried) const {
    if (j < panel_rows) return dot_of(&upper_(0, j), innovations, j);
    const Index first = j - j % panel_rows;
    const float* panel = at(panels_, first / panel_rows - 1).data();
    if (j == first) {
      for (Index t = first - panel_rows; t < first; ++t)
        carried.innovations[t] = static_cast<float>(innovations[t]);
      dispatch(chosen_isa(), [&](auto tag) {
        combine_columns(tag, panel, carried.innovations, first, carried.means.data());
      });
    } else {
      carried.means += static_cast<float>(innovations[j - 1]) *
                       Eigen::Map<const Means>(panel + (j - 1) * panel_rows);
    }
    return carried.means(j - first);
  }

 private:
  Matrix<double> upper_;
  std::vector<Buffer<float>> panels_;  // The factor's rows in each panel but the first.
};

}  // namespace maxpca::detail
