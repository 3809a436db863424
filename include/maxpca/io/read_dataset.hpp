#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <initializer_list>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/data/prepare.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/netcdf_lock.hpp>
#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/files.hpp>
#include <maxpca/io/tables/table.hpp>

namespace maxpca::io {

/// Reads files and folders as they were saved: wide and long tables, the formats of the agencies,
/// and NetCDF. Several are joined on their times, and the rows are put in order of time.
/// docs/records.md lists what is recognised. Throws an Error that names the file and the place of a
/// fault.
///
///     const maxpca::Dataset floods = maxpca::io::read_dataset("gauges/");
///
/// gzip needs zlib and MAXPCA_WITH_ZLIB, and NetCDF needs netCDF-C and MAXPCA_WITH_NETCDF. The
/// CMake target maxpca::io brings those that are installed.
MAXPCA_INLINE Dataset read_dataset(const std::vector<Input>& inputs,
                                   const ReadOptions& options = {});

/// Reads and joins a braced list of files or folders, such as `{"a.csv", "b.csv"}`.
MAXPCA_INLINE Dataset read_dataset(std::initializer_list<Input> inputs,
                                   const ReadOptions& options = {});

/// Reads one file, folder or stream, as the overload for several does.
MAXPCA_INLINE Dataset read_dataset(const Input& input, const ReadOptions& options = {});

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/read_dataset.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
