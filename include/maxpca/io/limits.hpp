#pragma once

#include <cstddef>

// Input beyond a limit is refused with an Error. Below them, reading is linear in time and memory.
namespace maxpca::io {

/// The size of a table or a model file: 2 GiB.
inline constexpr std::size_t max_file_bytes = std::size_t{2} << 30;

/// The length of one row of a table: 16 MiB.
inline constexpr std::size_t max_line_bytes = std::size_t{16} << 20;

/// The cells in one row of a table.
inline constexpr std::size_t max_columns = 200'000;

/// The nesting of arrays and objects in a model file.
inline constexpr std::size_t max_json_depth = 32;

}  // namespace maxpca::io
