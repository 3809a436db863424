#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/netcdf/detail/cells.hpp>
#include <maxpca/io/read_options.hpp>

// Finds which members of an ensemble a variable holds.
namespace maxpca::io::detail::netcdf {

struct Members {
  std::vector<std::string> names{""};  ///< One empty name stands for no ensemble.
  std::optional<int> dimension = {};   ///< Unset if the whole variable is one member.
};

class MemberFinder {
 public:
  MemberFinder(const File& file, const Variable& values, const ReadOptions& options)
      : file_(file), values_(values), options_(options) {}

  /// They lie along one of `dimensions`, or a single coordinate or the file's attribute names one.
  Members among(const std::vector<int>& dimensions) const {
    if (options_.members == no_members) return {};
    for (const int dimension : dimensions) {
      const Variable* coordinate = marked_along({dimension});
      const std::string name = file_.dimension_name(dimension);
      if (coordinate == nullptr && !is_wanted(name)) continue;
      if (is_in_model(name)) return {};
      if (coordinate == nullptr) coordinate = file_.find(name, values_);
      return {names_along(dimension, coordinate), dimension};
    }
    if (const Variable* single = marked_along({})) {
      std::vector<std::string> names = texts_of(file_, *single);
      if (names.size() == 1) return {std::move(names)};
    }
    const std::string label = file_attribute(options_.members.value_or("variant_label"));
    if (label.empty() && options_.members) refuse(dimensions);
    return {{label}};
  }

 private:
  bool is_wanted(const std::string& name) const {
    return options_.members ? lower(name) == lower(*options_.members) : names_member(name);
  }

  /// A model that was fitted to a variable for each member is given the same again.
  bool is_in_model(const std::string& dimension) const {
    const std::vector<std::string>& known = options_.model_variables;
    return !options_.members && !known.empty() &&
           ("_" + known.front()).find("_" + dimension) != npos;
  }

  /// The coordinate of members that has just these dimensions.
  const Variable* marked_along(const std::vector<int>& axes) const {
    for (const Variable& variable : file_.variables()) {
      if (axes_of(variable) != axes || !variable.reaches(values_)) continue;
      const bool says_so = file_.text(variable, "standard_name") == "realization" ||
                           file_.text(variable, "axis") == "E" ||
                           file_.text(variable, "_CoordinateAxisType") == "Ensemble";
      if (is_wanted(variable.name) || (says_so && !options_.members)) return &variable;
    }
    return nullptr;
  }

  /// Members that a coordinate does not tell apart are numbered from 1.
  std::vector<std::string> names_along(int dimension, const Variable* coordinate) const {
    std::vector<std::string> names;
    if (coordinate != nullptr && axes_of(*coordinate) == std::vector{dimension})
      names = texts_of(file_, *coordinate);
    std::set<std::string> distinct(names.begin(), names.end());
    distinct.erase("");
    if (distinct.size() != file_.length(dimension)) names.clear();
    while (names.size() < file_.length(dimension))
      names.push_back(std::to_string(names.size() + 1));
    return names;
  }

  std::string file_attribute(const std::string& name) const {
    const Variable whole{NC_GLOBAL, "", NC_NAT, {}, values_.group};
    const std::vector<double> numbers = file_.numbers(whole, name.c_str());
    return numbers.size() == 1 ? coordinate_text(numbers[0], 6) : file_.text(whole, name.c_str());
  }

  [[noreturn]] void refuse(const std::vector<int>& dimensions) const {
    std::vector<std::string> names;
    names.reserve(dimensions.size());
    for (const int dimension : dimensions)
      names.push_back(in_quotes(file_.dimension_name(dimension)));
    throw Error(mention(Option::members) + ": " + values_.name + " has no dimension " +
                in_quotes(options_.members.value_or("")) + "; beside its time it has " +
                (names.empty() ? "none" : listed(names)));
  }

  const File& file_;
  const Variable& values_;
  const ReadOptions& options_;
};

}  // namespace maxpca::io::detail::netcdf
