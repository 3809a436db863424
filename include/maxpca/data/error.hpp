#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include <maxpca/note.hpp>

namespace maxpca {

/// Data that cannot be analysed as was asked. The message names the cause and the place.
class DataError : public std::invalid_argument, public detail::KeptMessage {
 public:
  /// Keeps the cause, which message_of() gives back, and the dataset's notes so far.
  explicit DataError(const Message& cause, std::vector<Note> notes = {})
      : invalid_argument(cause.text()),
        KeptMessage(cause),
        notes_(std::make_shared<const std::vector<Note>>(std::move(notes))) {}

  /// The dataset's notes up to the error, which may explain it.
  const std::vector<Note>& notes() const { return *notes_; }

 private:
  std::shared_ptr<const std::vector<Note>> notes_;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
