#pragma once

#include <stdexcept>

#include <maxpca/message.hpp>

namespace maxpca::io {

/// A file that cannot be read, understood or written. The message names the cause and the place.
class Error : public std::runtime_error, public maxpca::detail::KeptMessage {
 public:
  explicit Error(const Message& cause) : runtime_error(cause.text()), KeptMessage(cause) {}
};

}  // namespace maxpca::io
