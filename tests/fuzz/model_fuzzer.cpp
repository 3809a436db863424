// Any bytes are either refused with an io::Error, or give a model that can be used and saved again.

#include <cstdint>
#include <cstdlib>
#include <optional>
#include <stdexcept>

#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/events.hpp>
#include <maxpca/risk/probability.hpp>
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

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  std::optional<maxpca::DataModel> fitted;
  try {
    fitted = maxpca::io::parse_model({reinterpret_cast<const char*>(bytes), size});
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
