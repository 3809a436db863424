#pragma once

namespace maxpca::io {

enum class Encoding { utf8, utf16le, utf16be, windows1252 };

}  // namespace maxpca::io
