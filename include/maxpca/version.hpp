#pragma once

// CMakeLists.txt reads the version from here.
#define MAXPCA_VERSION "0.2.0"
