#pragma once

// The path under which this header was first released.
#include <maxpca/io/tables/dates.hpp>
