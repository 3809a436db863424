#include <maxpca/risk/fit_data_model.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("a model of full rank gives the data back, and leaves a gap that it cannot fill") {
  const MatrixXd data = with_gaps(sample_logistic(3, 0.5, 200), 0.1, 1);
  DataModelOptions options;
  CHECK_THROWS_WITH(fit_data_model(data, {"a", "b", "c"}, 3), says("NaN"));
  options.estimate.missing = Missing::mask;
  const DataModel fitted = fit_data_model(data, {"a", "b", "c"}, 3, options);
  CHECK(distance(reconstruct(fitted, data), data) == 0);
  CHECK(distance(encode(fitted, data), to_pareto(data, Missing::mask)) == 0);
  CHECK(distance(encode_in_data_units(fitted, data), data) == 0);
}

TEST_CASE("a reconstruction fills a gap from the variable that leads its component") {
  MatrixXd data(100, 2);
  data.col(0).setLinSpaced(1, 100);
  data.col(1) = 10 * data.col(0);
  const DataModel fitted = fit_data_model(data, {"small", "large"}, 1);
  REQUIRE(fitted.model.leading_variable(0) == 0);
  CHECK(distance(reconstruct(fitted, MatrixXd{{70, NAN}}), MatrixXd{{70, 700}}) == 0);
  CHECK_THROWS_WITH(fit_data_model(data, {"a", "a"}, 1), says("'a' is there twice"));
}

}  // namespace
