// The solvers, the questions, the analysis that joins them, and its report.

#include <maxpca/analysis/components.ipp>
#include <maxpca/analysis/describe.ipp>
#include <maxpca/analysis/prediction.ipp>
#include <maxpca/analysis/selection.ipp>
#include <maxpca/fit/fit.ipp>
#include <maxpca/report/report.ipp>
#include <maxpca/risk/ask.ipp>
#include <maxpca/risk/backtest.ipp>
#include <maxpca/risk/catalogue.ipp>
#include <maxpca/risk/chance/count_figures.ipp>
#include <maxpca/risk/checks/chi_curve.ipp>
#include <maxpca/risk/data_model.ipp>
#include <maxpca/risk/events.ipp>
#include <maxpca/risk/fit_data_model.ipp>
#include <maxpca/risk/level_chi.ipp>
#include <maxpca/risk/level_table.ipp>
#include <maxpca/risk/probability.ipp>
#include <maxpca/risk/return_levels.ipp>
#include <maxpca/risk/rolling.ipp>
#include <maxpca/risk/scenarios.ipp>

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

template Comparison<double> Analysis::compare<void>() const;

}  // namespace maxpca
