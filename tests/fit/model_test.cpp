#include <maxpca/fit/model.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("a model is canonical, and is the map that it was given") {
  const MatrixXd decoder{{1, 0}, {0, 1}, {0.5, 0.25}};
  const MatrixXd encoder{{0.5, 0, 0.25}, {0, 4, 0}};
  const Model<double> model(decoder, encoder);
  CHECK(distance(model.encoder(), MatrixXd{{0, 1, 0}, {1, 0, 0.5}}) == 0);
  CHECK(distance(model.decoder(), MatrixXd{{0, 0.5}, {4, 0}, {1, 0.25}}) == 0);
  CHECK(model.leading_variable(0) == 1);
  CHECK(distance(model.encode(Eigen::RowVector3d(2, 1, 8)), MatrixXd{{1, 4}}) == 0);
  CHECK(distance(model.reconstruct(Eigen::RowVector3d(2, 1, 8)), MatrixXd{{2, 4, 1}}) == 0);

  const Model<double> swapped(decoder.rowwise().reverse() / 2, 2 * encoder.colwise().reverse());
  CHECK(distance(swapped.decoder(), model.decoder()) == 0);
  CHECK(distance(swapped.encoder(), model.encoder()) == 0);
}

TEST_CASE("an empty component stays harmless") {
  const Model<double> model(MatrixXd::Ones(2, 2), MatrixXd{{0, 0}, {0, 1}});
  CHECK(distance(model.encoder(), MatrixXd{{0, 1}, {1, 0}}) == 0);
  CHECK(distance(model.decoder(), MatrixXd{{1, 0}, {1, 0}}) == 0);
}

TEST_CASE("a model checks its arguments") {
  const Model<double> model(MatrixXd::Ones(3, 1), MatrixXd::Ones(1, 3));
  CHECK_THROWS_WITH(Model<double>(MatrixXd::Ones(3, 1), MatrixXd::Ones(3, 1)),
                    says("got 3 x 1 and 3 x 1"));
  CHECK_THROWS_WITH(model.encode(MatrixXd::Ones(3, 2)),
                    says("3 columns (a row is an observation), got 2"));
  CHECK_THROWS_WITH(model.reconstruct(-MatrixXd::Ones(1, 3)), says("non-negative"));
}

}  // namespace
