#include <maxpca/fit/detail/descent.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// A stage's steps, one tile after another, on all variables at once.
detail::Buffer<float> plain_descent(const detail::Tiles& tiles, detail::Buffer<float> model,
                                    const detail::Stage& stage, detail::Moving moving) {
  const Index size = detail::size_of(model);
  const int squarings = stage.smoothing.squarings;
  const Index first = moving == detail::Moving::decoder ? size / 2 : 0;
  const Index count = moving == detail::Moving::both ? size : size / 2;
  detail::Buffer<float> powers = model;
  detail::Buffer<float> mean = detail::make_buffer<float>(size);
  detail::Buffer<float> variance = mean;
  detail::Buffer<float> gradient = mean;
  detail::TileScratch scratch;
  detail::StepSizes sizes(stage,
                          static_cast<float>(stage.batch) / static_cast<float>(tiles.count()));
  detail::vectorised(detail::chosen_isa(), [&](auto tag) {
    raise(tag, model.data(), size, squarings, powers.data());
    for (Index tile = 0; sizes.advance();) {
      for (Index b = 0; b < stage.batch; ++b) {
        const detail::Pass pass =
            scratch.pass(tiles[tile++ % tiles.count()], size / (2 * tiles.stride()), powers.data());
        add_gradient(tag, pass, scratch.powers(tag, pass.tile, stage.smoothing), stage.smoothing,
                     gradient.data());
      }
      take_step(tag,
                {&detail::at(model, first), &detail::at(powers, first), &detail::at(mean, first),
                 &detail::at(variance, first), &detail::at(gradient, first), 1, 0, count, squarings,
                 sizes.rate(), sizes.drift()});
    }
  });
  return model;
}

TEST_CASE("a descent in slices takes the steps of a plain one, on any number of threads") {
  const Index variables = 2100;
  auto random = random_stream(3);
  detail::Workers alone(1);
  const detail::Tiles tiles(random_measure(300, variables, 1, 0.1), alone);
  REQUIRE(detail::SlicedStage::suits(tiles));
  const detail::Buffer<float> start =
      tiles.pack({0.5 * random_matrix(variables, 3, random), random_matrix(3, variables, random)});
  detail::Monitor monitor({});
  for (const detail::Stage& stage : {detail::schedule::smooth(3, 4, 0.1F, 0.05F, 0.01F, 2),
                                     detail::schedule::exact(4, 0.1F, 0.05F, 0.01F, 0.5F, 2)}) {
    for (const detail::Moving moving :
         {detail::Moving::both, detail::Moving::encoder, detail::Moving::decoder}) {
      CAPTURE(stage.smoothing.squarings, moving);
      const auto descended = [&](int threads) {
        detail::Workers workers(threads);
        detail::Descent descent(tiles, start, workers, monitor);
        descent.run(stage, moving);
        return descent.model();
      };
      const auto apart = [](const detail::Buffer<float>& a, const detail::Buffer<float>& b) {
        return (Eigen::VectorXf::Map(a.data(), detail::size_of(a)) -
                Eigen::VectorXf::Map(b.data(), detail::size_of(b)))
            .lpNorm<1>();
      };
      const detail::Buffer<float> found = descended(1);
      const detail::Buffer<float> expected = plain_descent(tiles, start, stage, moving);
      // Sums in another order round otherwise, and AVX2's roots have 11 bits.
      CHECK(apart(found, expected) < 0.005 * apart(start, expected));
      CHECK(apart(found, descended(3)) == 0);
    }
  }
}

}  // namespace
