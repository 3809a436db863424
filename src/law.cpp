// The copulas and the baselines, which share Eigen's products and factorisations.

#include <maxpca/analysis/comparison.ipp>
#include <maxpca/detail/linear_algebra.ipp>
#include <maxpca/detail/symmetric_eigen.hpp>
#include <maxpca/law/joint_law.ipp>

namespace maxpca {

template detail::Spectrum<double> detail::symmetric_eigen(const Matrix<double>&);
template Comparison<double> Analysis::compare<void>() const;

}  // namespace maxpca
