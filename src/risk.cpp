// Questions, the backtest and catalogues.

#include <maxpca/risk/ask.ipp>
#include <maxpca/risk/backtest.ipp>
#include <maxpca/risk/catalogue.ipp>
#include <maxpca/risk/chance/count_figures.ipp>
#include <maxpca/risk/check/chi_curve.ipp>
#include <maxpca/risk/data_model.ipp>
#include <maxpca/risk/events.ipp>
#include <maxpca/risk/fit_data_model.ipp>
#include <maxpca/risk/probability.ipp>
#include <maxpca/risk/return_levels.ipp>
#include <maxpca/risk/scenarios.ipp>
