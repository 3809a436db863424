// The copulas, and how they are learned.

#include <maxpca/detail/linear_algebra.ipp>
#include <maxpca/law/joint_law.ipp>
