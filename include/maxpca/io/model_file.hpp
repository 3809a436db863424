#pragma once

/// \file
/// Another path to io/models/model_file.hpp.
#include <maxpca/io/models/model_file.hpp>
