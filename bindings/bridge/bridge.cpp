#include "bridge.hpp"

#include <chrono>
#include <filesystem>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include "block_calls.hpp"
#include "check_calls.hpp"
#include "data_calls.hpp"
#include "decision_calls.hpp"
#include "fit_calls.hpp"
#include "grids.hpp"
#include "piece_calls.hpp"
#include "risk_calls.hpp"

namespace bridge {
namespace {

const std::map<std::string, Value (*)(Call&)> all_calls = {
    {"version", calls::version},
    {"is_date", calls::is_date},
    {"read", calls::read},
    {"read_known_levels", calls::read_known_levels},
    {"prepare", calls::prepare},
    {"decluster", calls::decluster},
    {"sample", calls::sample},
    {"max_product", calls::max_product},
    {"standardize", calls::standardize},
    {"unstandardize", calls::unstandardize},
    {"analyse", calls::analyse},
    {"summary", calls::summary},
    {"state", calls::state},
    {"resume", calls::resume},
    {"save", calls::save},
    {"load", calls::load},
    {"stored_grid", calls::stored_grid},
    {"variable_at", calls::variable_at},
    {"check_weights", calls::check_weights},
    {"check_units", calls::check_units},
    {"update", calls::update},
    {"read_covariate", calls::read_covariate},
    {"encode", calls::encode},
    {"decode", calls::decode},
    {"reconstruct", calls::reconstruct},
    {"suits_blocks", calls::suits_blocks},
    {"analyse_blocks", calls::analyse_blocks},
    {"stages", calls::stages},
    {"run_job", calls::run_job},
    {"apply_job", calls::apply_job},
    {"path", calls::path},
    {"stability", calls::stability},
    {"bootstrap", calls::bootstrap},
    {"compare", calls::compare},
    {"backtest", calls::backtest},
    {"rolling_backtest", calls::rolling_backtest},
    {"chi", calls::chi},
    {"risk", calls::risk},
    {"return_levels", calls::return_levels},
    {"level_table", calls::level_table},
    {"simulate", calls::simulate},
    {"losses", calls::losses},
    {"loss_piece", calls::loss_piece},
    {"cut_years", calls::cut_years},
    {"stored_model", calls::stored_model},
    {"read_damage", calls::read_damage},
    {"rarity", calls::rarity},
    {"design", calls::design},
    {"report", calls::report}};

/// While it lives, the library reports its progress to a caller, who can interrupt it.
class CallerScope {
 public:
  explicit CallerScope(const Caller& caller) : outer_(std::exchange(present_caller, &caller)) {}
  CallerScope(const CallerScope&) = delete;
  CallerScope& operator=(const CallerScope&) = delete;
  ~CallerScope() { present_caller = outer_; }

 private:
  using Clock = std::chrono::steady_clock;

  /// A check may wait for Python's lock, so it is rare. Yet a user notices no delay this short.
  static constexpr std::chrono::milliseconds check_period{50};

  void check_now_and_then() {
    if (Clock::now() - last_ < check_period) return;
    present_caller->check_interrupt();
    last_ = Clock::now();
  }

  const Caller* outer_;
  Clock::time_point last_ = Clock::now();
  maxpca::Interruptible watch_{[this] { check_now_and_then(); }};
};

/// The warnings up to an error may explain it, so they are part of its message.
Failure failure_of(const std::exception& error, const Call& call, int system_error = 0) {
  const maxpca::Spelling spelling = spelling_of(call.language());
  std::string message = maxpca::text::printable(maxpca::message_of(error).text(spelling));
  for (const maxpca::Note& note : call.new_notes()) {
    if (note.is_warning()) message += "\nwarning: " + maxpca::text::printable(note.text(spelling));
  }
  return Failure(message, system_error);
}

}  // namespace

Reply call(const std::string& name, Record arguments, const Caller& caller) {
  const CallerScope scope(caller);
  Call request(std::move(arguments), caller.language);
  try {
    Value result = all_calls.at(name)(request);
    return {std::move(result), notes_out(request.new_notes(), caller.language)};
  } catch (const std::invalid_argument& error) {
    throw failure_of(error, request);
  } catch (const maxpca::io::Error& error) {
    throw failure_of(error, request, error.code().value());
  } catch (const std::filesystem::filesystem_error& error) {
    throw failure_of(error, request, error.code().value());
  }
}

}  // namespace bridge
