#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include <maxpca/detail/check.hpp>
#include <maxpca/detail/processors.hpp>
#include <maxpca/interrupt.hpp>

namespace maxpca::detail {

/// The parallel loop. Its threads start when first needed and stay for the object's life, since
/// one step of a descent is far shorter than the start of a thread.
class Workers {
 public:
  /// `threads` counts the caller; 0 takes all processors that it may use.
  explicit Workers(int threads) : size_(threads) {
    check_at_least(threads, 0, "the number of threads");
    if (size_ == 0) size_ = usable_processors();
  }

  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  ~Workers() {
    announce([&] { closing_ = true; });
    for (std::thread& thread : threads_) thread.join();
  }

  /// For work that stays on the caller's thread. Any number of threads may use it at once.
  static Workers& alone() {
    static Workers workers(1);
    return workers;
  }

  int size() const { return size_; }

  /// Calls body(0), …, body(count − 1) in any order and waits for them. After an exception no
  /// further call begins, and the caller gets it. A loop inside a loop runs on its own thread.
  void for_each(Index count, const std::function<void(Index)>& body) {
    if (size_ == 1 || count <= 1 || busy_) {
      for (Index index = 0; index < count; ++index) {
        Interruptible::check();
        body(index);
      }
      return;
    }
    hire(std::min<Index>(size_, count) - 1);
    Loop loop(body, count, size_);
    busy_ = true;
    announce([&] {
      loop_ = &loop;
      ++generation_;
    });
    work_on(loop);
    announce([&] { loop_ = nullptr; });
    wait_for_helpers(loop);
    busy_ = false;
    if (loop.error) std::rethrow_exception(loop.error);
  }

 private:
  struct Loop {
    Loop(const std::function<void(Index)>& call, Index calls, Index threads)
        : body(call), count(calls), run(std::max<Index>(1, calls / (64 * threads))) {}
    const std::function<void(Index)>& body;
    Index count;
    /// A thread takes so many calls at once. Short ones would else wait for `next`, and for their
    /// neighbours' memory.
    Index run;
    std::atomic<Index> next{0};
    std::exception_ptr error;
    const bool is_watched = Interruptible::is_watching();
    std::atomic<bool> has_failed{false};
  };

  /// Ends a helper's call early, once a watched loop has its error.
  struct Abandoned {};

  void hire(Index helpers) {
    try {
      while (size_of(threads_) < helpers) threads_.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
      size_ = static_cast<int>(threads_.size()) + 1;  // No result depends on the thread count.
    }
  }

  void serve() {
    for (unsigned seen = 0;;) {
      wait_until([&] { return closing_ || generation_ != seen; });
      std::unique_lock<std::mutex> lock(mutex_);
      if (closing_) return;
      seen = generation_;
      if (loop_ == nullptr) continue;
      Loop& loop = *loop_;
      ++helping_;
      lock.unlock();
      help_with(loop);
      announce([&] { --helping_; });
    }
  }

  void help_with(Loop& loop) {
    if (!loop.is_watched) return work_on(loop);
    const Interruptible watch([&loop] {
      if (loop.has_failed) throw Abandoned();
    });
    work_on(loop);
  }

  void work_on(Loop& loop) {
    try {
      for (Index first = 0; (first = loop.next.fetch_add(loop.run)) < loop.count;) {
        const Index end = std::min(first + loop.run, loop.count);
        for (Index index = first; index < end && !loop.has_failed; ++index) {
          Interruptible::check();
          loop.body(index);
        }
      }
    } catch (...) {
      keep_error(loop);
    }
  }

  void keep_error(Loop& loop) {
    loop.next = loop.count;
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!loop.error) loop.error = std::current_exception();
    loop.has_failed = true;
  }

  /// A helper's last call may be long, so the caller stays open to an interrupt meanwhile.
  void wait_for_helpers(Loop& loop) {
    const auto done = [&] { return helping_ == 0; };
    if (!loop.is_watched) return wait_until(done);
    if (comes_soon(done)) return;
    while (true) {
      try {
        if (!loop.has_failed) Interruptible::check();
      } catch (...) {
        keep_error(loop);
      }
      std::unique_lock<std::mutex> lock(mutex_);
      if (changed_.wait_for(lock, std::chrono::milliseconds(20), done)) return;
    }
  }

  template <typename Change>
  void announce(Change change) {
    {
      const std::lock_guard<std::mutex> lock(mutex_);
      change();
    }
    changed_.notify_all();
  }

  /// Polls for about a millisecond: most waits are shorter than a wake-up from sleep.
  template <typename Condition>
  static bool comes_soon(Condition condition) {
    for (int poll = 0; poll < 4000; ++poll) {
      if (condition()) return true;
      std::this_thread::yield();
    }
    return false;
  }

  template <typename Condition>
  void wait_until(Condition condition) {
    if (comes_soon(condition)) return;
    std::unique_lock<std::mutex> lock(mutex_);
    changed_.wait(lock, condition);
  }

  int size_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable changed_;
  Loop* loop_ = nullptr;
  std::atomic<unsigned> generation_{0};
  std::atomic<int> helping_{0};
  std::atomic<bool> busy_{false};
  std::atomic<bool> closing_{false};
};

}  // namespace maxpca::detail
