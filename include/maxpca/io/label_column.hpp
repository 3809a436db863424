#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <maxpca/data/label.hpp>

/// \file
/// A table's labels are those of a dataset.

namespace maxpca::io {

using maxpca::LabelColumn;
using maxpca::LabelKind;

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
