#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <functional>
#include <utility>

namespace maxpca {

/// Lets a program stop any long work of the library, as at Ctrl-C. While this object lives, the
/// work that its thread asks for calls `check` between its steps, often many times a millisecond.
/// To stop the work, throw: the exception reaches the caller, and nothing half done is kept.
///
///     const maxpca::Interruptible watch([&] {
///       if (cancelled) throw Cancelled();
///     });
///     floods.backtest();
///
/// `check` runs on this thread alone. It must not use the library, and its exception must not be
/// one of the library's own, such as std::invalid_argument.
class Interruptible {
 public:
  /// Starts to watch the calling thread's work. It takes the place of any older one until it is
  /// destroyed.
  explicit Interruptible(std::function<void()> check)
      : check_(std::move(check)), outer_(std::exchange(innermost(), this)) {}

  /// It cannot be copied, since its thread refers to it by address.
  Interruptible(const Interruptible&) = delete;
  /// It cannot be assigned, since its thread refers to it by address.
  Interruptible& operator=(const Interruptible&) = delete;
  /// Puts the older one back, if any. It must run on the thread that made this one, newest first.
  ~Interruptible() { innermost() = outer_; }

  /// Whether the calling thread has one.
  static bool is_watching() { return innermost() != nullptr; }

  /// Runs the check of the calling thread's newest one, if it has any.
  static void check() {
    if (const Interruptible* watch = innermost()) watch->check_();
  }

 private:
  static const Interruptible*& innermost() {
    thread_local const Interruptible* watch = nullptr;
    return watch;
  }

  std::function<void()> check_;
  const Interruptible* outer_;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
