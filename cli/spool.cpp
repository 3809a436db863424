#include "spool.hpp"

#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string_view>
#include <utility>

#include <maxpca/io/atomic_file.hpp>

#include "terminal.hpp"

namespace cli {

Spool::Spool(std::string path) : path_(std::move(path)), waiting_(std::tmpfile()) {
  if (!waiting_) fail();
}

void Spool::add(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), waiting_.get()) != text.size()) fail();
}

void Spool::finish() {
  if (std::fseek(waiting_.get(), 0, SEEK_SET) != 0) fail();
  std::string piece(std::size_t{1} << 16, '\0');
  const auto next = [&] {
    const std::size_t length = std::fread(piece.data(), 1, piece.size(), waiting_.get());
    if (std::ferror(waiting_.get()) != 0) fail();
    return std::string_view(piece.data(), length);
  };
  write_file(path_, [&] { maxpca::io::write_atomically_from(path_of(path_), next); });
}

void Spool::fail() const {
  throw std::runtime_error("cannot write " + path_ +
                           " by way of a temporary file: " + std::strerror(errno));
}

}  // namespace cli
