#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstddef>
#include <ostream>

#include <Eigen/Core>

#include <maxpca/data/dataset.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/tables/table.hpp>

namespace maxpca::io {

/// Writes a header and the rows: the labels, then the values in the shortest form that reads back
/// exactly, with NA for a gap. Text that a spreadsheet would run as a formula gets an apostrophe
/// before it, which `read_table` removes. Throws an Error if the stream fails.
MAXPCA_INLINE void write_csv(std::ostream& out, const Dataset& data);

/// Writes a Table in the same form as a Dataset.
MAXPCA_INLINE void write_csv(std::ostream& out, const Table& table);

/// Writes the rows of `write_csv` without its header, to continue a long output block by block.
MAXPCA_INLINE void write_csv_rows(std::ostream& out, const Table& table);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/tables/csv_writer.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
