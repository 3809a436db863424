// Any bytes are either refused with an io::Error, or give a model that can be used and saved again.

#include <cstdint>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <string_view>

#include <maxpca/io/models/detail/excerpt.hpp>
#include <maxpca/risk/components/drivers.hpp>
#include <maxpca/risk/components/max_stable.hpp>
#include <maxpca/risk/events.hpp>
#include <maxpca/risk/probability.hpp>
#include <maxpca/risk/query/resolver.hpp>
#include <maxpca/risk/tail_dependence.hpp>

namespace {

void use(const maxpca::DataModel& fitted) {
  const Eigen::Index last = fitted.model.variables() - 1;
  const Eigen::Vector4d values(-1e3, 1, 30, 1e9);
  maxpca::reconstruct(fitted, values.replicate(1, last + 1));
  maxpca::TailDependence(fitted.measure, fitted.model).reconstructed();
  maxpca::simulate_events(fitted, 3);
  const double chance = maxpca::risk(fitted, {{0, 30}, {last, 5}}, maxpca::Joint::any).probability;
  if (chance < 0 || chance > 1) std::abort();
}

/// An excerpt skips the checks of what it leaves out, so it is tried also where the whole is
/// refused.
void use_excerpt(std::string_view bytes) try {
  const auto part = maxpca::io::detail::excerpt_for(maxpca::io::detail::ModelParts(bytes), {}, 1);
  if (!part) return;
  const auto query = maxpca::detail::Resolver(part->fitted, {})(maxpca::Question::any({{"*", 30}}));
  maxpca::detail::MaxStableFigures(part->fitted, part->codes.of_rows).reduced(query);
  maxpca::detail::DriverShares(part->fitted, part->codes.of_atoms)(query);
} catch (const maxpca::io::Error&) {
} catch (const std::invalid_argument&) {
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(bytes), size);
  use_excerpt(text);
  std::optional<maxpca::DataModel> fitted;
  try {
    fitted = maxpca::io::parse_model(text);
  } catch (const maxpca::io::Error&) {
    return 0;
  }
  const std::string saved = maxpca::io::format_model(*fitted);
  if (maxpca::io::format_model(maxpca::io::parse_model(saved)) != saved) std::abort();
  try {
    use(*fitted);
  } catch (const std::invalid_argument&) {  // Such as an overflow from absurd entries.
  }
  return 0;
}
