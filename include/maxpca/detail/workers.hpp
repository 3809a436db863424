#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include <maxpca/detail/check.hpp>

namespace maxpca::detail {

/// The parallel loop. Its threads start when first needed and stay for the object's life, since
/// one step of a descent is far shorter than the start of a thread.
class Workers {
 public:
  /// `threads` counts the caller; 0 takes all that the hardware has.
  explicit Workers(int threads) : size_(threads) {
    check_at_least(threads, 0, "the number of threads");
    if (size_ == 0) size_ = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  }

  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  ~Workers() {
    announce([&] { closing_ = true; });
    for (std::thread& thread : threads_) thread.join();
  }

  int size() const { return size_; }

  /// Calls body(0), …, body(count − 1) in any order and waits for them. After an exception no
  /// further call begins, and the caller gets it. A loop inside a loop runs on its own thread.
  void for_each(Index count, const std::function<void(Index)>& body) {
    if (size_ == 1 || count <= 1 || busy_) {
      for (Index index = 0; index < count; ++index) body(index);
      return;
    }
    hire(std::min<Index>(size_, count) - 1);
    Loop loop(body, count);
    busy_ = true;
    announce([&] {
      loop_ = &loop;
      ++generation_;
    });
    work_on(loop);
    announce([&] { loop_ = nullptr; });
    wait_until([&] { return helping_ == 0; });
    busy_ = false;
    if (loop.error) std::rethrow_exception(loop.error);
  }

 private:
  struct Loop {
    Loop(const std::function<void(Index)>& call, Index calls) : body(call), count(calls) {}
    const std::function<void(Index)>& body;
    Index count;
    std::atomic<Index> next{0};
    std::exception_ptr error;
  };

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
      work_on(loop);
      announce([&] { --helping_; });
    }
  }

  void work_on(Loop& loop) {
    try {
      for (Index index = loop.next++; index < loop.count; index = loop.next++) loop.body(index);
    } catch (...) {
      loop.next = loop.count;
      const std::lock_guard<std::mutex> lock(mutex_);
      if (!loop.error) loop.error = std::current_exception();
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

  /// Polls for about a millisecond before it sleeps: most waits are shorter than a wake-up.
  template <typename Condition>
  void wait_until(Condition condition) {
    for (int poll = 0; poll < 4000; ++poll) {
      if (condition()) return;
      std::this_thread::yield();
    }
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
