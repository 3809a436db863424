#pragma once

/// \file
/// Another path to io/tables/dates.hpp.
#include <maxpca/io/tables/dates.hpp>
