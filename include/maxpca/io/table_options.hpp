#pragma once

/// \file
/// Another path to io/tables/table_options.hpp.
#include <maxpca/io/tables/table_options.hpp>
