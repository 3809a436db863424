// The report.

#include <maxpca/report/report.ipp>
