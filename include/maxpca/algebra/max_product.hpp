#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <type_traits>

#include <maxpca/detail/check.hpp>
#include <maxpca/detail/simd/product_kernels.hpp>

namespace maxpca {
namespace detail {

template <typename Scalar>
Columns<const Scalar> columns_of(const View<Scalar>& matrix) {
  return {matrix.data(), matrix.rows(), matrix.cols(), matrix.outerStride()};
}

/// check_non_negative at the speed of memory, since a thin product reads its factor only once.
template <typename Scalar>
void check_factor(const View<Scalar>& matrix, const char* name, Isa isa = chosen_isa()) {
  Columns<const Scalar> all = columns_of<Scalar>(matrix);
  if (all.step == all.rows) all = {all.data, matrix.size(), 1, 0};
  if (!dispatch(isa, [&](auto tag) { return is_plainly_valid(tag, all); })) {
    check_non_negative<Scalar>(matrix, name);
  }
}

/// left ⋄ right, for arguments that are known to be valid.
template <typename Scalar>
Matrix<Scalar> unchecked_product(const View<Scalar>& left, const View<Scalar>& right,
                                 Isa isa = chosen_isa()) {
  Matrix<Scalar> result(left.rows(), right.cols());
  if (left.size() == 0 || right.size() == 0) {
    result.setZero();
    return result;
  }
  const Columns<Scalar> out{result.data(), result.rows(), result.cols(), result.rows()};
  dispatch(isa, [&](auto tag) {
    max_product(tag, columns_of<Scalar>(left), columns_of<Scalar>(right), out);
  });
  return result;
}

/// The ordinary product, for at least one term. Eigen's is several times slower unless the whole
/// program is compiled for the processor.
inline Matrix<float> quick_product(const View<float>& left, const View<float>& right) {
  Matrix<float> result(left.rows(), right.cols());
  const Columns<float> out{result.data(), result.rows(), result.cols(), result.rows()};
  dispatch(chosen_isa(), [&](auto tag) {
    sum_product(tag, columns_of<float>(left), columns_of<float>(right), out);
  });
  return result;
}

/// map ⋄ x for each row x of `rows`.
template <typename Scalar>
Matrix<Scalar> map_rows(const Matrix<Scalar>& map, const View<Scalar>& rows) {
  return unchecked_product<Scalar>(rows, Matrix<Scalar>(map.transpose()));
}

}  // namespace detail

/// The max-times product (left ⋄ right)_ij = max_l left_il · right_lj of finite, non-negative
/// matrices. The kernel for the processor is chosen at run time; all give the same bits.
template <typename Left, typename Right>
Matrix<typename Left::Scalar> max_product(const Eigen::DenseBase<Left>& left,
                                          const Eigen::DenseBase<Right>& right) {
  using Scalar = typename Left::Scalar;
  static_assert(std::is_same_v<Scalar, typename Right::Scalar>,
                "both factors must have one scalar type");
  detail::require(left.cols() == right.rows(),
                  "the left factor must have as many columns as the right has rows, got ",
                  left.rows(), " x ", left.cols(), " and ", right.rows(), " x ", right.cols());
  const auto a = detail::view(left);
  const auto b = detail::view(right);
  detail::check_factor<Scalar>(a, "the left factor");
  detail::check_factor<Scalar>(b, "the right factor");
  return detail::unchecked_product<Scalar>(a, b);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
