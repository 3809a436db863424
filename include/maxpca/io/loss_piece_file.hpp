#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <string_view>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/risk/loss_piece.hpp>

namespace maxpca::io {

/// The text of a piece of losses: JSON with a line for each key, in which the numbers are packed.
/// They read back exactly. write_atomically() makes a file of it.
MAXPCA_JSON_INLINE std::string format_loss_piece(const LossPiece& piece);

/// Reads such a text. Throws an Error if it is none, is cut short, or has been changed.
MAXPCA_JSON_INLINE LossPiece parse_loss_piece(std::string_view text);

/// Reads a file with such a text, also one compressed with gzip. An Error names the file, and so do
/// the messages of merge_losses().
MAXPCA_JSON_INLINE LossPiece read_loss_piece(const Input& input);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED_JSON
#include <maxpca/io/loss_piece_file.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
