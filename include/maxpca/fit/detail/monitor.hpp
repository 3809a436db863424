#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>
#include <thread>
#include <utility>

#include <maxpca/fit/options.hpp>

namespace maxpca::detail {

/// Collects progress from all threads, reports it on the caller's, and carries a stop back.
class Monitor {
 public:
  explicit Monitor(ProgressCallback callback) : callback_(std::move(callback)) {}

  void plan(Index tasks) { planned_ = tasks; }

  void finish_task(double loss) {
    for (double best = best_; loss < best && !best_.compare_exchange_weak(best, loss);) {
    }
    ++done_;
    report();
  }

  void finish(double loss) {
    done_ = planned_;
    best_ = loss;
    report();
  }

  /// For inner loops: reports if that is overdue, and says whether to go on.
  bool proceed() {
    if (may_report() && Clock::now() - reported_ > std::chrono::milliseconds(50)) report();
    return !stopped_;
  }

  void report() {
    if (!may_report()) return;
    reported_ = Clock::now();
    const double fraction = static_cast<double>(done_) / static_cast<double>(planned_);
    try {
      stopped_ = !callback_({std::min(fraction, 1.0), best_});
    } catch (...) {
      stopped_ = true;  // So that the other threads end soon.
      throw;
    }
  }

  bool stopped() const { return stopped_; }

  void count_evaluations(Index count) { evaluations_ += count; }
  Index evaluations() const { return evaluations_; }

 private:
  using Clock = std::chrono::steady_clock;

  bool may_report() const { return callback_ && !stopped_ && std::this_thread::get_id() == owner_; }

  ProgressCallback callback_;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point reported_ = Clock::now();
  Index planned_ = 1;
  std::atomic<Index> done_{0};
  std::atomic<Index> evaluations_{0};
  std::atomic<double> best_{std::numeric_limits<double>::infinity()};
  std::atomic<bool> stopped_{false};
};

}  // namespace maxpca::detail
