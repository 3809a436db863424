#pragma once

#include <string>

#include "options/types.hpp"
#include "parser/command.hpp"

namespace cli {

/// A flag that reads its text as a value of a type, and sets the type's field.
Flag flag_of_type(const std::string& name, const options::Type& type, const std::string& help);

}  // namespace cli
