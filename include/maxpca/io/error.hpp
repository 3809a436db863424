#pragma once

#include <stdexcept>

namespace maxpca::io {

/// A file that cannot be read, understood or written. The message names the cause and the place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace maxpca::io
