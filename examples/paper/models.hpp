#pragma once

#include <Eigen/Core>

/// The models of Reinbott and Janßen's simulation studies.
namespace paper {

/// Rows 4 and 5 are ∨-combinations of the first three, so rank 3 is exact.
inline Eigen::MatrixXd a1() {
  return Eigen::MatrixXd{{3. / 5, 3. / 10, 1. / 10},
                         {1. / 20, 3. / 4, 1. / 5},
                         {1. / 10, 1. / 10, 4. / 5},
                         {6. / 17, 3. / 17, 8. / 17},
                         {1. / 3, 2. / 9, 4. / 9}};
}

/// All five rows are ∨-independent.
inline Eigen::MatrixXd a2() {
  return Eigen::MatrixXd{{2. / 3, 0, 1. / 3},
                         {2. / 3, 1. / 3, 0},
                         {0, 2. / 3, 1. / 3},
                         {0, 1. / 3, 2. / 3},
                         {1. / 5, 3. / 5, 1. / 5}};
}

/// It maps a logistic pair with β = 0.5 to four variables, of which the first two generate all.
inline Eigen::MatrixXd latent() {
  return Eigen::MatrixXd{
      {4. / 5, 1. / 5}, {1. / 20, 19. / 20}, {3. / 5, 2. / 5}, {9. / 20, 11. / 20}};
}

}  // namespace paper
