#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/label_column.hpp>

/// \file
/// For a dataset that comes from a data frame in memory: what read_dataset would find in a file.

namespace maxpca::io {

/// Whether a text is written as a date, such as 2002-08-13 or 13 Aug 2002 06:00.
MAXPCA_INLINE bool is_written_date(const std::string& text);

/// Gives a dataset the times that are written in a column. Throws an Error for a cell that is no
/// date, and for dates that read both ways, as 01/02/2024 does.
MAXPCA_INLINE void set_times(Dataset& data, const LabelColumn& dates);

/// Gives a dataset the times that a zone's clocks showed, which were `offsets` seconds ahead of
/// UTC. Where all have the same time of day they are dates, and otherwise they become UTC.
MAXPCA_INLINE void set_times(Dataset& data, const std::vector<std::int64_t>& local,
                             const std::vector<std::int64_t>& offsets);

/// A warning on the variables that a file's reader would have taken for labels by their names and
/// values, such as a year or a station's number.
MAXPCA_INLINE std::vector<Note> notes_on_labels(const Dataset& data);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/frames.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
