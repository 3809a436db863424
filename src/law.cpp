// The conditions, the margins, the copulas, and Eigen's products and factorisations.

#include <maxpca/conditions/detail/fit.ipp>
#include <maxpca/detail/linear_algebra.ipp>
#include <maxpca/detail/symmetric_eigen.hpp>
#include <maxpca/law/joint_law.ipp>
#include <maxpca/margins/margins.ipp>

namespace maxpca {

template detail::Spectrum<double> detail::symmetric_eigen(const Matrix<double>&);

}  // namespace maxpca
