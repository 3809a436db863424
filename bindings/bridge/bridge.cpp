#include "bridge.hpp"

#include <chrono>
#include <filesystem>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include <maxpca/version.hpp>

#include "check_calls.hpp"
#include "data_calls.hpp"
#include "fit_calls.hpp"
#include "risk_calls.hpp"

namespace bridge {
namespace {

const std::map<std::string, Value (*)(Call&)> all_calls = {
    {"version", [](Call& /*call*/) { return Value(MAXPCA_VERSION); }},
    {"is_date", calls::is_date},
    {"read", calls::read},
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
    {"encode", calls::encode},
    {"decode", calls::decode},
    {"reconstruct", calls::reconstruct},
    {"path", calls::path},
    {"stability", calls::stability},
    {"bootstrap", calls::bootstrap},
    {"compare", calls::compare},
    {"backtest", calls::backtest},
    {"chi", calls::chi},
    {"risk", calls::risk},
    {"return_levels", calls::return_levels},
    {"simulate", calls::simulate},
    {"report", calls::report}};

/// Keeps the library in touch with a caller while it lives.
class Visit {
 public:
  explicit Visit(const Caller& caller) : outer_(std::exchange(present_caller, &caller)) {}
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit() { present_caller = outer_; }

 private:
  using Clock = std::chrono::steady_clock;

  void check_now_and_then() {
    if (Clock::now() - last_ < std::chrono::milliseconds(50)) return;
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
  for (const maxpca::Note& note : call.news()) {
    if (note.is_warning()) message += "\nwarning: " + maxpca::text::printable(note.text(spelling));
  }
  return Failure(message, system_error);
}

}  // namespace

Reply call(const std::string& name, Record arguments, const Caller& caller) {
  const Visit visit(caller);
  Call request(std::move(arguments), caller.language);
  try {
    Value result = all_calls.at(name)(request);
    return {std::move(result), notes_out(request.news(), caller.language)};
  } catch (const std::invalid_argument& error) {
    throw failure_of(error, request);
  } catch (const maxpca::io::Error& error) {
    throw failure_of(error, request, error.code().value());
  } catch (const std::filesystem::filesystem_error& error) {
    throw failure_of(error, request, error.code().value());
  }
}

}  // namespace bridge
