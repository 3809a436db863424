// The methods of an analysis.

#include <maxpca/analysis/components.ipp>
#include <maxpca/analysis/describe.ipp>
#include <maxpca/analysis/prediction.ipp>
#include <maxpca/analysis/selection.ipp>
