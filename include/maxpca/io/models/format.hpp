#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>

namespace maxpca::io {

/// The value of the key `format`, by which a model file is recognised.
inline constexpr const char* model_format = "maxpca-model";

/// The version of the file format that is written. Every earlier one is read.
inline constexpr std::uint64_t model_version = 3;

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
