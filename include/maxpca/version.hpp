#pragma once

/// The library's version, as `major.minor.patch`. CMakeLists.txt reads it from here.
#define MAXPCA_VERSION "0.3.0"
