#pragma once

#include <cstdlib>
#include <string>

#include "io/records/folder.hpp"

namespace records {

/// The bytes of the file that ncgen makes of a description.
inline std::string nc(const std::string& description, const std::string& kind = "nc4") {
  const support::ScratchFolder folder;
  const std::string source = folder.write("t.cdl", "netcdf t { " + description + " }");
  REQUIRE(std::system(("ncgen -k " + kind + " -o '" + folder.file("t.nc") + "' '" + source + "'")
                          .c_str()) == 0);
  return support::read_file(folder.file("t.nc"));
}

}  // namespace records
