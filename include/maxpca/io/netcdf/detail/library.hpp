#pragma once

#include <string>

#include <netcdf.h>
#include <netcdf_mem.h>

#include <maxpca/io/error.hpp>

// MAXPCA_NC(name) is the function of netCDF-C of that name. The library brings some forty others
// with it, and loading them takes as long as a whole fit. So a program may define
// MAXPCA_NETCDF_LIBRARY as its file name, in place of linking it, and it is then loaded when the
// first NetCDF file is read.
#ifdef MAXPCA_NETCDF_LIBRARY

#include <dlfcn.h>

namespace maxpca::io::detail::netcdf {

inline void* function_named(const char* name) {
  static void* const library = ::dlopen(MAXPCA_NETCDF_LIBRARY, RTLD_NOW | RTLD_LOCAL);
  void* const function = library != nullptr ? ::dlsym(library, name) : nullptr;
  if (function != nullptr) return function;
  throw Error("the file is NetCDF, but the library " MAXPCA_NETCDF_LIBRARY
              " cannot be loaded: install netCDF-C");
}

}  // namespace maxpca::io::detail::netcdf

#define MAXPCA_NC(name) reinterpret_cast<decltype(&(name))>(function_named(#name))

#else

#define MAXPCA_NC(name) name

#endif
