#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/interrupt.hpp>
#include <maxpca/margins/margin.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca {

/// How Margins fits each variable's law.
struct MarginOptions {
  Side side = Side::upper;           ///< Whether large or small values are the extremes.
  Missing missing = Missing::error;  ///< Missing::mask allows gaps.

  /// Tails are fitted to the top 1 / tail_level of each record. The default for n values is n^(1/4)
  /// but at least 10. That is lower than the default level for the dependence, since an error in
  /// the shape multiplies with the distance beyond the record.
  std::optional<double> tail_level;

  int threads = 1;  ///< 0 takes all that the hardware has.
};

/// The way between data units and the standard scales, for each variable. A gap stays NaN.
/// A copy is cheap, and shares the records.
class Margins {
 public:
  /// Fits a Margin to each column. Throws std::invalid_argument for a column that is empty or
  /// constant, an infinite value, a gap that the options do not allow, and Missing::drop_rows.
  template <typename Derived>
  explicit Margins(const Eigen::DenseBase<Derived>& data, const MarginOptions& options = {})
      : side_(options.side) {
    const auto columns = detail::view(data);
    detail::check_keeps_rows(options.missing);
    detail::check_data<typename Derived::Scalar>(columns, options.missing);
    std::vector<std::vector<double>> records(static_cast<std::size_t>(columns.cols()));
    for (Index k = 0; k < columns.cols(); ++k) {
      std::vector<double>& record = detail::at(records, k);
      record.reserve(static_cast<std::size_t>(columns.rows()));
      for (Index i = 0; i < columns.rows(); ++i) {
        if (!std::isnan(columns(i, k))) record.push_back(sign() * columns(i, k));
      }
      const bool varies =
          std::adjacent_find(record.begin(), record.end(), std::not_equal_to<>()) != record.end();
      detail::check_varies(varies, record.empty(), k);
    }
    std::vector<std::optional<Margin>> fitted(records.size());
    detail::Workers(options.threads).for_each(columns.cols(), [&](Index k) {
      std::vector<double>& record = detail::at(records, k);
      const double usual = std::max(10.0, std::pow(static_cast<double>(record.size()), 0.25));
      detail::at(fitted, k).emplace(std::move(record), options.tail_level.value_or(usual));
    });
    std::vector<Margin> margins;
    margins.reserve(fitted.size());
    for (std::optional<Margin>& margin : fitted) margins.push_back(std::move(*margin));
    margins_ = std::make_shared<const std::vector<Margin>>(std::move(margins));
  }

  /// Takes margins that are already known. For the lower tail they are those of −x.
  Margins(std::vector<Margin> margins, Side side)
      : margins_(std::make_shared<const std::vector<Margin>>(std::move(margins))), side_(side) {}

  /// The number of margins, one for each column of the data.
  Index variables() const { return margins_ ? detail::size_of(*margins_) : 0; }
  /// Whether large or small values are the extremes.
  Side side() const { return side_; }

  /// The factor, 1 or −1, that turns data into what a Margin describes, and back.
  double sign() const { return side_ == Side::upper ? 1 : -1; }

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
    return each_cell<Scalar>(values, [&](const Margin& margin, double x) {
      return margin.to_standard(sign() * x, scale);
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
    return each_cell<Scalar>(values, [&](const Margin& margin, double z) {
      return sign() * margin.to_data(std::abs(z), scale, std::numeric_limits<Scalar>::epsilon());
    });
  }

 private:
  template <typename Scalar, typename Transform>
  Matrix<Scalar> each_cell(const detail::View<Scalar>& values, Transform transform) const {
    detail::check_columns(values.cols(), variables(), "the values");
    Matrix<Scalar> result = values;
    for (Index k = 0; k < result.cols(); ++k) {
      Interruptible::check();
      for (Index i = 0; i < result.rows(); ++i) {
        Scalar& cell = result(i, k);
        if (!std::isnan(cell))
          cell = static_cast<Scalar>(transform(detail::at(*margins_, k), cell));
      }
    }
    return result;
  }

  std::shared_ptr<const std::vector<Margin>> margins_;
  Side side_;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
