#pragma once

#include <maxpca/detail/hide_macros.inl>

namespace maxpca::io {

enum class Encoding { utf8, utf16le, utf16be, windows1252 };

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
