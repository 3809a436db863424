#pragma once

#include <mutex>
#include <optional>

namespace maxpca::detail {

/// A value that is made when it is first wanted, by one thread while the others wait. If making it
/// throws, the next call tries again; std::call_once hangs in that case on some systems.
template <typename Value>
class Once {
 public:
  template <typename Make>
  const Value& operator()(Make make) const {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!value_) value_.emplace(make());
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Value> value_;
};

}  // namespace maxpca::detail
