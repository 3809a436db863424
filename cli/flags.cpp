#include "flags.hpp"

#include <utility>

#include "flag_values.hpp"
#include "options/analysis.hpp"
#include "options/reading.hpp"
#include "terminal.hpp"

namespace cli {

void add(Flags& flags, const options::Option& option) {
  Flag flag = flag_of_type(flag_for(option.name), option.type, option.help);
  flag.group = option.group;
  flag.is_required = option.is_required;
  for (const std::string& other : option.needed) flag.needs.push_back(flag_for(other));
  for (const std::string& other : option.excluded) flag.excludes.push_back(flag_for(other));
  flags.push_back(std::move(flag));
}

void add(Flags& flags, const options::Table& table) {
  for (const options::Option& option : table) add(flags, option);
}

Flag& add_file(Flags& flags, const std::string& name, std::optional<std::string>& path,
               const std::string& help) {
  flags.push_back({name, "FILE", help, [&path](const std::string& text) { path = text; }});
  return flags.back();
}

Flag& add_required_file(Flags& flags, const std::string& name, std::string& path,
                        const std::string& help) {
  flags.push_back({name, "FILE", help, [&path](const std::string& text) { path = text; }});
  flags.back().is_required = true;
  return flags.back();
}

void add_json_flag(Flags& flags, bool& json) {
  add(flags,
      options::Option("json", options::Switch{json}, "Print the result as JSON, with all digits."));
}

void add_model_argument(Flags& flags, std::string& path) {
  add_required_file(flags, "MODEL", path, "Name a model file that 'maxpca fit --out' wrote.");
}

void add_data_argument(Flags& flags, DataRequest& data) {
  flags.push_back({"DATA", "FILE",
                   "Name one or more tables, station files, NetCDF files or folders of them, or - "
                   "for standard input.",
                   [&data](const std::string& path) { data.paths.push_back(path); }, Arity::many});
  flags.back().is_required = true;
}

void add_data_flags(Flags& flags, DataRequest& data) {
  add_data_argument(flags, data);
  add(flags, options::reading(data.options));
}

void add_analysis_flags(Flags& flags, AnalysisRequest& request) {
  add(flags, options::fitting(request.options));
  add_data_flags(flags, request.data);
}

}  // namespace cli
