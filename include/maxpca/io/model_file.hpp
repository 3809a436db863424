#pragma once

/// \file
/// Another path to io/models/model_file.hpp and risk/fit_data_model.hpp.
#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/fit_data_model.hpp>
