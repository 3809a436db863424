// The copulas, and how they are learned.

#include <maxpca/law/joint_law.ipp>
