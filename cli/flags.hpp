#pragma once

#include <optional>
#include <string>

#include "options/option.hpp"
#include "parser/command.hpp"
#include "request.hpp"

// A subcommand's flags: those of the shared options, and those that only a program has.
namespace cli {

void add(Flags& flags, const options::Option& option);
void add(Flags& flags, const options::Table& table);

/// A flag that names a file, and may be left out.
Flag& add_file(Flags& flags, const std::string& name, std::optional<std::string>& path,
               const std::string& help);
Flag& add_required_file(Flags& flags, const std::string& name, std::string& path,
                        const std::string& help);

void add_json_flag(Flags& flags, bool& json);
void add_model_argument(Flags& flags, std::string& path);
void add_data_argument(Flags& flags, DataRequest& data);

/// DATA, and the flags that say how it is read.
void add_data_flags(Flags& flags, DataRequest& data);

/// All that a subcommand needs to get from a file to a fit.
void add_analysis_flags(Flags& flags, AnalysisRequest& request);

}  // namespace cli
