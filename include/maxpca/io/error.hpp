#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <stdexcept>
#include <system_error>

#include <maxpca/message.hpp>

namespace maxpca::io {

/// A file that cannot be read, understood or written. The message names the cause and the place.
class Error : public std::runtime_error, public maxpca::detail::KeptMessage {
 public:
  /// Keeps the cause, which message_of() gives back, and the system's reason if there is one.
  explicit Error(const Message& cause, std::error_code code = {})
      : runtime_error(cause.text()), KeptMessage(cause), code_(code) {}

  /// The system's reason, if it refused to read or write. A fault in a file's contents has none.
  std::error_code code() const { return code_; }

 private:
  std::error_code code_;
};

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
