#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <filesystem>
#include <string>
#include <string_view>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/models/format.hpp>
#include <maxpca/risk/fit_data_model.hpp>

namespace maxpca::io {

/// The text of a model file: JSON with a line for each key. Numbers read back exactly. A record of
/// over a million cells is packed, and `threads` share that work; 0 takes all that the hardware
/// has.
MAXPCA_JSON_INLINE std::string format_model(const DataModel& fitted, int threads = 0);

/// Reads the bytes of a model file. Throws an Error that names the key at fault.
MAXPCA_JSON_INLINE DataModel parse_model(std::string_view bytes, int threads = 0);

/// Writes the file in one step: after a failure, the old file is as it was.
MAXPCA_JSON_INLINE void save_model(const std::filesystem::path& path, const DataModel& fitted,
                                   int threads = 0);

/// Reads a model file of any version up to model_version, also one compressed with gzip. Throws an
/// Error that names the file and the fault.
MAXPCA_JSON_INLINE DataModel load_model(const std::filesystem::path& path, int threads = 0);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED_JSON
#include <maxpca/io/models/model_file.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
