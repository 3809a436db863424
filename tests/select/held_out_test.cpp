#include <maxpca/select/held_out.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("the held-out loss ranks each block among the other rows alone") {
  MatrixXd data = sample_logistic(4, 0.5, 120);
  data.bottomRows(60) *= 3;  // A trend, which ranks over all rows would hide.
  HeldOutOptions options;
  options.folds = 2;
  options.estimate.threshold = Threshold::level(5);
  double expected = 0;
  for (const Index first : {0, 60}) {
    const MatrixXd training = data.middleRows(60 - first, 60);
    const Model<double> model = fit(training, 2, {}, options.estimate).model;
    for (Index i = first; i < first + 60; ++i) {
      MatrixXd extended(61, 4);
      extended << training, data.row(i);
      const MatrixXd x = to_pareto(extended).row(60);
      if (x.maxCoeff() > 5)
        expected += 5. / 120 * (model.reconstruct(x) - x).cwiseAbs().sum() / x.maxCoeff();
    }
  }
  CHECK_THAT(held_out_loss(data, 2, 2, options).front().loss, WithinRel(expected, 1e-12));
}

TEST_CASE("the held-out loss copes with a gauge that only one fold has") {
  MatrixXd data = sample_logistic(4, 0.5, 150);
  data.col(0).tail(100).setConstant(NAN);
  data.col(1).head(100).setZero();
  HeldOutOptions options;
  options.folds = 3;
  options.estimate.missing = Missing::mask;
  const auto curve = held_out_loss(data, 1, 4, options);
  CHECK(curve[0].loss > curve[2].loss);
  CHECK(curve[3].explained == 1);
  options.estimate.threshold = Threshold::level(120);
  CHECK_THROWS_WITH(held_out_loss(data, 1, 2, options), says("each fold's training set"));
  options.folds = 151;
  CHECK_THROWS_WITH(held_out_loss(data, 1, 2, options), says("(150), got 151"));
}

}  // namespace
