#pragma once

#include <maxpca/detail/hide_macros.inl>

namespace maxpca::io {

/// The character encodings in which a table can be read.
enum class Encoding {
  utf8,        ///< UTF-8, which includes ASCII.
  utf16le,     ///< UTF-16 with the low byte first, as Windows writes it.
  utf16be,     ///< UTF-16 with the high byte first.
  windows1252  ///< Windows' Western European code page, which also reads Latin-1 text.
};

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
