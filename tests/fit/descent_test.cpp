#include <maxpca/fit/detail/descent.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace maxpca::detail;
using namespace support;

/// A stage's steps, one tile after another, on all variables at once.
Buffer<float> plain_descent(const Tiles& tiles, Buffer<float> model, const Stage& stage,
                            Moving moving) {
  const Index size = size_of(model);
  const int squarings = stage.smoothing.squarings;
  const Index first = moving == Moving::decoder ? size / 2 : 0;
  const Index count = moving == Moving::both ? size : size / 2;
  Buffer<float> powers = model;
  Buffer<float> mean = make_buffer<float>(size);
  Buffer<float> variance = mean;
  Buffer<float> gradient = mean;
  TileScratch scratch;
  StepSizes sizes(stage, static_cast<float>(stage.batch) / static_cast<float>(tiles.count()));
  vectorised(chosen_isa(), [&](auto tag) {
    raise(tag, model.data(), size, squarings, powers.data());
    for (Index tile = 0; sizes.advance();) {
      for (Index b = 0; b < stage.batch; ++b) {
        const Pass pass =
            scratch.pass(tiles[tile++ % tiles.count()], size / (2 * tiles.stride()), powers.data());
        add_gradient(tag, pass, scratch.powers(tag, pass.tile, stage.smoothing), stage.smoothing,
                     gradient.data());
      }
      take_step(tag, {&at(model, first), &at(powers, first), &at(mean, first), &at(variance, first),
                      &at(gradient, first), 1, 0, count, squarings, sizes.rate(), sizes.drift()});
    }
  });
  return model;
}

TEST_CASE("a descent in slices takes the steps of a plain one, on any number of threads") {
  const Index variables = 2100;
  auto random = random_stream(3);
  Workers alone(1);
  const Tiles tiles(random_measure(300, variables, 1, 0.1), alone);
  REQUIRE(SlicedStage::suits(tiles));
  const Buffer<float> start =
      tiles.pack({0.5 * random_matrix(variables, 3, random), random_matrix(3, variables, random)});
  Monitor monitor({});
  for (const Stage& stage : {schedule::smooth(3, 4, 0.1F, 0.05F, 0.01F, 2),
                             schedule::exact(4, 0.1F, 0.05F, 0.01F, 0.5F, 2)}) {
    for (const Moving moving : {Moving::both, Moving::encoder, Moving::decoder}) {
      CAPTURE(stage.smoothing.squarings, moving);
      const auto descended = [&](int threads) {
        Workers workers(threads);
        Descent descent(tiles, start, workers, monitor);
        descent.run(stage, moving);
        return descent.model();
      };
      const auto apart = [](const Buffer<float>& a, const Buffer<float>& b) {
        return (Eigen::VectorXf::Map(a.data(), size_of(a)) -
                Eigen::VectorXf::Map(b.data(), size_of(b)))
            .lpNorm<1>();
      };
      const Buffer<float> found = descended(1);
      const Buffer<float> expected = plain_descent(tiles, start, stage, moving);
      // Sums in another order round otherwise, and AVX2's roots have 11 bits.
      CHECK(apart(found, expected) < 0.005 * apart(start, expected));
      CHECK(apart(found, descended(3)) == 0);
    }
  }
}

}  // namespace
