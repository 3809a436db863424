#pragma once

#include <Eigen/Core>

/// The results of Reinbott and Janßen (arXiv 2408.10650). The matrices are those of the paper's
/// supplement, and the losses those of the authors' own runs.
namespace paper {

struct Published {
  double loss;
  Eigen::MatrixXd decoder;
  Eigen::MatrixXd encoder;
};

// clang-format off
inline Published published_a1() {
  return {0.108,
          Eigen::MatrixXd{{1, .23, .03}, {.01, 1, .13}, {.03, .06, 1}, {.61, .18, .57}, {.58, .31, .53}},
          Eigen::MatrixXd{{1, .26, .10, .12, .11}, {.06, 1, .12, .09, .02}, {.07, .10, 1, 0, .22}}};
}

inline Published published_a2() {
  return {0.707,
          Eigen::MatrixXd{{.54, .69, 0}, {0, 1, 0}, {.24, .09, 1.08}, {1, 0, 0}, {.35, .16, 1}},
          Eigen::MatrixXd{{0, 0, .08, 1, 0}, {0, 1, 0, 0, 0}, {.03, .03, .17, .43, 1}}};
}

inline Published published_strong_logistic() {
  return {0.568,
          Eigen::MatrixXd{{1, .29, .20}, {.16, .15, 1}, {.29, .91, .66}, {.75, .71, .81}, {.16, 1, .32}},
          Eigen::MatrixXd{{1, .17, .22, .29, .18}, {.16, .26, .50, .13, 1}, {.12, 1, .13, .23, .19}}};
}

inline Published published_medium_logistic() {
  return {1.462,
          Eigen::MatrixXd{{0, 0, 1}, {1, 0, .01}, {.40, .14, .55}, {.48, .26, .10}, {.01, 1, 0}},
          Eigen::MatrixXd{{0, 1, .02, 0, .01}, {.01, .01, .01, .01, 1}, {1, 0, .01, .01, 0}}};
}

inline Published published_weak_logistic() {
  return {2.001,
          Eigen::MatrixXd{{.09, .09, .01}, {1, 0, 0}, {.08, .06, .02}, {0, 1, 0}, {0, 0, 1}},
          Eigen::MatrixXd{{0, 1, .01, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 0, 0, 1}}};
}

inline Published published_latent() {
  return {0.094,
          Eigen::MatrixXd{{1, .11}, {0, 1}, {.85, .53}, {.65, .76}},
          Eigen::MatrixXd{{1, .17, .14, .11}, {.02, 1, .03, .08}}};
}

/// The best of 50 starts on the Danube at ranks 1 to 12. A "~" marks a value read from a plot.
inline constexpr const char* published_danube[] = {
    "~13.66", "11.399", "~10.0", "~8.8", "~7.94", "7.250",
    "6.496", "~6.14", "~5.70", "5.170", "~4.84", "~4.44"};
// clang-format on

}  // namespace paper
