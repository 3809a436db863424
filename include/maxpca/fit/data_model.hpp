#pragma once

/// \file
/// Another path to risk/fit_data_model.hpp.
#include <maxpca/risk/fit_data_model.hpp>
