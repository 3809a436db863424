#pragma once

/// \file
/// Another path to io/tables/table.hpp.
#include <maxpca/io/tables/table.hpp>
