// An analysis, and its report.

#include <maxpca/analysis/components.ipp>
#include <maxpca/analysis/describe.ipp>
#include <maxpca/analysis/prediction.ipp>
#include <maxpca/analysis/selection.ipp>
#include <maxpca/report/report.ipp>
