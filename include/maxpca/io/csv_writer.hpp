#pragma once

/// \file
/// Another path to io/tables/csv_writer.hpp.
#include <maxpca/io/tables/csv_writer.hpp>
