#pragma once

#include <cstddef>
#include <type_traits>

#include <Eigen/Core>

#include <maxpca/detail/same_flags.hpp>

// Checked here, since find_package with a version would reject Eigen 5. The headers keep to
// what 3.3 has, because RcppEigen brings that version on some systems.
#if !EIGEN_VERSION_AT_LEAST(3, 3, 0)
#error "maxpca needs Eigen 3.3 or later"
#endif

namespace maxpca {

using Index = Eigen::Index;

/// Eigen's usual matrix. It is stored by columns, also where EIGEN_DEFAULT_TO_ROW_MAJOR is defined.
template <typename Scalar>
using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

template <typename Scalar>
using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

using Mask = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

namespace detail {

using FloatArray = Eigen::Array<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

/// Any matrix expression as plain columns. It is copied only where its layout differs.
template <typename Scalar>
using View = Eigen::Ref<const Matrix<Scalar>>;

template <typename Derived>
View<typename Derived::Scalar> view(const Eigen::DenseBase<Derived>& expression) {
  using Scalar = typename Derived::Scalar;
  static_assert(std::is_same_v<Scalar, float> || std::is_same_v<Scalar, double>,
                "maxpca works on float and double; convert with .cast<double>()");
  if constexpr (Derived::IsRowMajor) {
    // An Eigen::Ref would bind a row vector in place, with its stride in the wrong direction.
    return expression.derived().matrix() * Scalar(1);
  } else {
    return expression.derived().matrix();
  }
}

template <typename Container>
Index size_of(const Container& container) {
  return static_cast<Index>(container.size());
}

/// Indexes a standard container with Eigen's signed index.
template <typename Container>
decltype(auto) at(Container& container, Index index) {
  return container[static_cast<std::size_t>(index)];
}

/// The entries of a contiguous vector as a range, which Eigen 3.3 does not offer.
template <typename Entry>
struct Entries {
  Entry* first;
  Index count;

  Entry* begin() const { return first; }
  Entry* end() const { return first + count; }
};

template <typename Contiguous>
auto entries(Contiguous&& vector) {
  return Entries<std::remove_pointer_t<decltype(vector.data())>>{vector.data(), size_of(vector)};
}

/// The entries of a vector or a matrix for which a test holds. Eigen's own way, a comparison of
/// arrays, makes eight new classes for the compiler each time that it is written.
template <typename Contiguous, typename Test>
Index count_where(const Contiguous& values, Test test) {
  Index count = 0;
  for (const auto value : entries(values)) count += test(value) ? 1 : 0;
  return count;
}

constexpr Index ceil_div(Index count, Index unit) { return (count + unit - 1) / unit; }
constexpr Index round_up(Index count, Index unit) { return ceil_div(count, unit) * unit; }

}  // namespace detail
}  // namespace maxpca
