// Both solvers, for both scalar types.

#include <maxpca/fit/fit.ipp>

namespace maxpca {

template FitResult<double> fit(const SpectralMeasure<double>&, Index, const FitOptions&);
template std::vector<FitResult<double>> fit_path(const SpectralMeasure<double>&, Index, Index,
                                                 const FitOptions&);
template FitResult<double> detail::refit(const SpectralMeasure<double>&, const Model<double>&,
                                         const FitOptions&);

#ifndef MAXPCA_WITHOUT_FLOAT  // Python and R have only doubles.
template FitResult<float> fit(const SpectralMeasure<float>&, Index, const FitOptions&);
template std::vector<FitResult<float>> fit_path(const SpectralMeasure<float>&, Index, Index,
                                                const FitOptions&);
template FitResult<float> detail::refit(const SpectralMeasure<float>&, const Model<float>&,
                                        const FitOptions&);
#endif

}  // namespace maxpca
