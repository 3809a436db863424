#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstddef>

/// \file
/// Input beyond a limit is refused with an Error. Below them, reading is linear in time and memory.

namespace maxpca::io {

/// The size of a table or a model file, also after unpacking: 2 GiB.
inline constexpr std::size_t max_file_bytes = std::size_t{2} << 30;

/// The length of one row of a table: 16 MiB.
inline constexpr std::size_t max_line_bytes = std::size_t{16} << 20;

/// The cells in one row of a table.
inline constexpr std::size_t max_columns = 200'000;

/// The cells of a table that is made by a join, by a pivot or of a NetCDF file: 4 GiB of numbers.
inline constexpr std::size_t max_cells = std::size_t{1} << 29;

/// The cells of such a table if over 99% of them would be gaps.
inline constexpr std::size_t max_sparse_cells = std::size_t{1} << 24;

/// The nesting of arrays and objects in a model file.
inline constexpr std::size_t max_json_depth = 32;

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
