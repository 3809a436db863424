// Eigen's products and factorisations, and the baselines that are made of them.

#include <maxpca/analysis/comparison.ipp>
#include <maxpca/detail/linear_algebra.ipp>
#include <maxpca/detail/symmetric_eigen.hpp>

namespace maxpca {

template detail::Spectrum<double> detail::symmetric_eigen(const Matrix<double>&);
template Comparison<double> Analysis::compare<void>() const;

}  // namespace maxpca
