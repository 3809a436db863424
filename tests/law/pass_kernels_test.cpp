// The inner loops of learning, on each instruction set.

#include <maxpca/law/detail/pass_kernels.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;

TEST_CASE("the weights of the rows whose bits are set are added up") {
  detail::Random random(1, detail::Stream::count);
  std::vector<std::uint64_t> words{0, ~std::uint64_t{0}, random.bits(), random.bits()};
  std::vector<float> weights;
  float expected = 0;
  for (const std::uint64_t word : words) {
    for (unsigned bit = 0; bit < 64; ++bit) {
      weights.push_back(static_cast<float>(random.below(1000)));  // Their sums are exact.
      expected += (word >> bit & 1U) != 0 ? weights.back() : 0;
    }
  }
  for (const detail::Isa isa : support::available_isas()) {
    CHECK(detail::dispatch(isa, [&](auto tag) {
            return sum_where(tag, {words.data(), detail::size_of(words)}, weights.data());
          }) == expected);
  }
}

}  // namespace
