#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/interrupt.hpp>
#include <maxpca/margins/margin.hpp>
#include <maxpca/margins/options.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca {

namespace detail {

/// In lists of peaks, a variable's least value stands for the rows in which it had none.
MAXPCA_INLINE std::vector<Margin> fit_margins(const View<double>& data,
                                              const MarginOptions& options,
                                              const RowNamer& name_row = {},
                                              bool are_peak_lists = false);

}  // namespace detail

/// The way between data units and the standard scales, for each variable. A gap stays NaN.
/// A copy is cheap, and shares the records.
class Margins {
 public:
  /// Fits a Margin to each column. Throws std::invalid_argument for a column that is empty or
  /// constant, an infinite value, a gap that the options do not allow, and Missing::drop_rows.
  template <typename Derived>
  explicit Margins(const Eigen::DenseBase<Derived>& data, const MarginOptions& options = {})
      : Margins(detail::fit_margins(detail::view(data).template cast<double>(), options),
                options.side, options.low) {}

  /// Takes margins that are already known. On the lower side, and for the `low` columns, they are
  /// those of −x.
  Margins(std::vector<Margin> margins, Side side, std::vector<Index> low = {})
      : margins_(std::make_shared<const std::vector<Margin>>(std::move(margins))),
        sides_(side, std::move(low)) {
    for (const Index k : sides_.low()) detail::check_variable(k, variables());
  }

  /// The number of margins, one for each column of the data.
  Index variables() const { return margins_ ? detail::size_of(*margins_) : 0; }
  /// Whether large or small values are the extremes, of sums and of all but the low() variables.
  Side side() const { return sides_.side(); }
  /// Whether large or small values are one variable's extremes.
  Side side(Index variable) const { return sides_[variable]; }
  /// The columns whose extremes are their low values, while those of the others are high.
  const std::vector<Index>& low() const { return sides_.low(); }

  /// The factor, 1 or −1, that puts the extremes of side() on top.
  double sign() const { return side() == Side::upper ? 1 : -1; }
  /// The factor, 1 or −1, that turns a variable into what its Margin describes, and back.
  double sign(Index variable) const { return sides_.sign(variable); }

  /// The margin of a column, counting from 0; on the lower side it is that of −x. Throws
  /// std::invalid_argument if there is no such column.
  const Margin& operator[](Index variable) const {
    detail::check_variable(variable, variables());
    return detail::at(*margins_, variable);
  }

  /// Converts rows in data units to a standard scale; see Margin::to_standard. On the data that the
  /// margins came from, this is to_pareto() or to_frechet().
  template <typename Derived>
  Matrix<typename Derived::Scalar> to_standard(const Eigen::DenseBase<Derived>& data,
                                               Scale scale = Scale::pareto) const {
    using Scalar = typename Derived::Scalar;
    const auto values = detail::view(data);
    detail::check_data<Scalar>(values, Missing::mask);
    return each_cell<Scalar>(values, [&](const Margin& margin, double sign, double x) {
      return margin.to_standard(sign * x, scale);
    });
  }

  /// Back to data units; see Margin::to_data.
  template <typename Derived>
  Matrix<typename Derived::Scalar> to_data(const Eigen::DenseBase<Derived>& standard,
                                           Scale scale = Scale::pareto) const {
    using Scalar = typename Derived::Scalar;
    const auto values = detail::view(standard);
    detail::check_entries<Scalar>(values, "a standard value", "finite and non-negative, or a gap",
                                  [](Scalar z) { return !(z < 0) && !std::isinf(z); });
    return each_cell<Scalar>(values, [&](const Margin& margin, double sign, double z) {
      return sign * margin.to_data(std::abs(z), scale, std::numeric_limits<Scalar>::epsilon());
    });
  }

 private:
  template <typename Scalar, typename Transform>
  Matrix<Scalar> each_cell(const detail::View<Scalar>& values, Transform transform) const {
    detail::check_columns(values.cols(), variables(), "the values");
    Matrix<Scalar> result = values;
    for (Index k = 0; k < result.cols(); ++k) {
      Interruptible::check();
      const double own = sign(k);
      for (Index i = 0; i < result.rows(); ++i) {
        Scalar& cell = result(i, k);
        if (!std::isnan(cell))
          cell = static_cast<Scalar>(transform(detail::at(*margins_, k), own, cell));
      }
    }
    return result;
  }

  std::shared_ptr<const std::vector<Margin>> margins_;
  detail::Sides sides_;
};

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/margins/margins.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
