#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/limits.hpp>
#include <maxpca/io/netcdf/detail/library.hpp>
#include <maxpca/io/netcdf/detail/locked.hpp>
#include <maxpca/io/netcdf_lock.hpp>

namespace maxpca::io::detail::netcdf {

struct Variable {
  int id;
  std::string name;
  nc_type type;
  std::vector<int> dimensions;
  int group = 0;
  std::string folder = {};  ///< The path of its group with a slash after it; empty at the root.

  /// Whether it can describe another: by a dimension, or from the same group or one above it.
  bool reaches(const Variable& other) const {
    return (!dimensions.empty() && other.has(dimensions[0])) || starts_with(other.folder, folder);
  }
  bool is_text() const { return type == NC_CHAR || type == NC_STRING; }
  bool is_number() const { return type <= NC_UINT64 && !is_text(); }
  bool has(int dimension) const {
    return std::count(dimensions.begin(), dimensions.end(), dimension) > 0;
  }
};

/// An open NetCDF file.
class File {
 public:
  /// Opens `bytes`, which must outlive it, or else the file at `path`.
  File(const std::filesystem::path& path, std::string* bytes) : lock_(netcdf_mutex()) {
    // An absolute path cannot be taken for a URL, which the library would fetch.
    const auto size = bytes != nullptr ? bytes->size() : std::filesystem::file_size(path);
    if (bytes != nullptr)
      bytes->append(8192, '\0');  // The library reads ahead, past a small file's end.
    const int status = bytes != nullptr
                           ? MAXPCA_NC(nc_open_mem)("memory", NC_NOWRITE, bytes->size(),
                                                    bytes->data(), &handle_.id)
                           : MAXPCA_NC(nc_open)(std::filesystem::canonical(path).string().c_str(),
                                                NC_NOWRITE, &handle_.id);
    if (status != NC_NOERR && bytes == nullptr && is_locked(path)) {
      throw Error("the NetCDF file is still open for writing; close it in the program that has it");
    }
    check(status);
    handle_.close = MAXPCA_NC(nc_close);
    add_groups();
    check_whole(static_cast<double>(size));
  }

  const std::vector<Variable>& variables() const { return variables_; }

  /// The variable that a name or a path in an attribute of another means.
  const Variable* find(const std::string& name, const Variable& from) const {
    const Variable* found = nullptr;
    for (const Variable& variable : variables_) {
      if (variable.name == name.substr(name.rfind('/') + 1) && variable.reaches(from))
        found = &variable;
    }
    return found;
  }

  /// The names that an attribute lists, without their groups.
  std::vector<std::string> names(const Variable& variable, const char* attribute) const {
    std::vector<std::string> found;
    const std::string list = text(variable, attribute);
    for (std::string_view rest = list; !rest.empty(); take_while(rest, is_space)) {
      const std::string_view path = take_while(rest, [](char c) { return !is_space(c); });
      found.emplace_back(path.substr(path.rfind('/') + 1));
    }
    return found;
  }

  std::size_t length(int dimension) const {
    std::size_t count = 0;
    check(MAXPCA_NC(nc_inq_dimlen)(group_of(dimension), dimension, &count));
    return count;
  }

  std::string dimension_name(int dimension) const {
    char name[NC_MAX_NAME + 1] = {};
    check(MAXPCA_NC(nc_inq_dimname)(group_of(dimension), dimension, name));
    return printable(name);
  }

  /// −1 if there is none.
  int dimension_named(const std::string& name, const Variable& from) const {
    int dimension = -1;
    return !name.empty() &&
                   MAXPCA_NC(nc_inq_dimid)(from.group, name.c_str(), &dimension) == NC_NOERR
               ? dimension
               : -1;
  }

  double size(const std::vector<int>& dimensions) const {
    double count = 1;
    for (const int dimension : dimensions) count *= static_cast<double>(length(dimension));
    return count;
  }

  /// Entries along some `axes`, repeated for each place along more `dimensions`, the last running
  /// fastest.
  template <typename Entry>
  std::vector<Entry> spread(const std::vector<Entry>& entries, const std::vector<int>& axes,
                            const std::vector<int>& dimensions) const {
    std::vector<std::size_t> places{0};
    for (const int dimension : dimensions) {
      const std::size_t count = length(dimension);
      const std::size_t step = stride(dimension, axes);
      std::vector<std::size_t> finer;
      for (const std::size_t place : places) {
        for (std::size_t i = 0; i < count; ++i) finer.push_back(place + i * step);
      }
      places = std::move(finer);
    }
    std::vector<Entry> spread_out;
    spread_out.reserve(places.size());
    for (const std::size_t place : places)
      spread_out.push_back(place < entries.size() ? entries[place] : Entry());
    return spread_out;
  }

  /// The step along one of some dimensions, or 0 if it is none of them.
  std::size_t stride(int dimension, const std::vector<int>& dimensions) const {
    const auto own = std::find(dimensions.begin(), dimensions.end(), dimension);
    return own == dimensions.end() ? 0
                                   : static_cast<std::size_t>(size({own + 1, dimensions.end()}));
  }

  /// NC_NAT if there is no such attribute.
  nc_type attribute_type(const Variable& variable, const char* name) const {
    return attribute(variable.group, variable.id, name).first;
  }

  /// Empty if the attribute is absent or no text.
  std::string text(const Variable& variable, const char* name) const {
    const auto [type, count] = attribute(variable.group, variable.id, name);
    std::string value;
    if (type == NC_CHAR) {
      value.resize(count);
      check(MAXPCA_NC(nc_get_att_text)(variable.group, variable.id, name, value.data()));
    } else if (type == NC_STRING && count > 0) {
      std::vector<char*> texts(count);
      check(MAXPCA_NC(nc_get_att_string)(variable.group, variable.id, name, texts.data()));
      value = taken(texts).front();
    }
    return tidy(value);
  }

  /// Empty if the attribute is absent or a text.
  std::vector<double> numbers(const Variable& variable, const char* name) const {
    const auto [type, count] = attribute(variable.group, variable.id, name);
    std::vector<double> values(type == NC_CHAR || type > NC_UINT64 ? 0 : count);
    if (!values.empty()) {
      check(MAXPCA_NC(nc_get_att_double)(variable.group, variable.id, name, values.data()));
    }
    return values;
  }

  /// The numbers as they are stored, at `count` places from `first` along the first dimension.
  std::vector<double> numbers(const Variable& variable, std::size_t first = 0,
                              std::size_t count = npos) const {
    std::vector<std::size_t> starts(variable.dimensions.size() + 1);
    std::vector<std::size_t> counts;
    for (const int dimension : variable.dimensions) counts.push_back(length(dimension));
    if (!counts.empty()) counts[0] = std::min(count, counts[0] - (starts[0] = first));
    double total = 1;
    for (const std::size_t along : counts) total *= static_cast<double>(along);
    std::vector<double> values(limited(variable, total));
    counts.push_back(1);
    if (!values.empty()) {
      check(MAXPCA_NC(nc_get_vara_double)(variable.group, variable.id, starts.data(), counts.data(),
                                          values.data()));
    }
    return values;
  }

  /// The strings of a variable, or the rows of its characters.
  std::vector<std::string> texts(const Variable& variable) const {
    const std::size_t total = limited(variable, size(variable.dimensions));
    std::vector<std::string> values;
    if (total == 0) return values;
    if (variable.type == NC_STRING) {
      std::vector<char*> texts(total);
      check(MAXPCA_NC(nc_get_var_string)(variable.group, variable.id, texts.data()));
      values = taken(texts);
    } else {
      std::string all(total, '\0');
      check(MAXPCA_NC(nc_get_var_text)(variable.group, variable.id, all.data()));
      const std::size_t width =
          variable.dimensions.empty() ? 1 : length(variable.dimensions.back());
      for (std::size_t at = 0; at < total; at += width) values.push_back(all.substr(at, width));
    }
    for (std::string& value : values) value = tidy(value);
    return values;
  }

 private:
  struct Handle {
    int id = 0;
    int (*close)(int) = nullptr;

    ~Handle() {
      if (close != nullptr) close(id);
    }
  };

  static void check(int status) {
    constexpr int no_filter = -136;  // NC_ENOFILTER, which older versions lack.
    if (status == no_filter) {
      throw Error(
          "the NetCDF file is compressed with a filter that is not installed; name the folder of "
          "its plugin in HDF5_PLUGIN_PATH, or write the file again with zlib");
    }
    if (status != NC_NOERR) {
      throw Error("the NetCDF file is damaged or cut off: " +
                  printable(MAXPCA_NC(nc_strerror)(status)));
    }
  }

  static std::size_t limited(const Variable& variable, double count) {
    if (count <= max_cells) return static_cast<std::size_t>(count);
    throw Error(variable.name + " has more values than the limit of " + counted(max_cells, "cell"));
  }

  static std::string tidy(const std::string& text) {
    return printable(trim(text.substr(0, text.find('\0'))));
  }

  static std::vector<std::string> taken(std::vector<char*>& texts) {
    std::vector<std::string> values;
    values.reserve(texts.size());
    for (const char* text : texts) values.emplace_back(text != nullptr ? text : "");
    MAXPCA_NC(nc_free_string)(texts.size(), texts.data());
    return values;
  }

  static std::pair<nc_type, std::size_t> attribute(int group, int variable, const char* name) {
    std::pair<nc_type, std::size_t> found;
    const int status = MAXPCA_NC(nc_inq_att)(group, variable, name, &found.first, &found.second);
    return status == NC_NOERR ? found : std::pair<nc_type, std::size_t>(NC_NAT, 0);
  }

  void add_groups() {
    std::vector<std::pair<int, std::string>> groups{{handle_.id, ""}};
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const auto [group, folder] = groups[g];
      int count = 0;
      check(MAXPCA_NC(nc_inq_nvars)(group, &count));
      for (int id = 0; id < count; ++id) {
        Variable& variable = variables_.emplace_back(inquire(group, id));
        variable.folder = folder;
        for (const int dimension : variable.dimensions) groups_.emplace(dimension, group);
      }
      if (MAXPCA_NC(nc_inq_grps)(group, &count, nullptr) != NC_NOERR || count == 0) continue;
      std::vector<int> children(static_cast<std::size_t>(count));
      check(MAXPCA_NC(nc_inq_grps)(group, nullptr, children.data()));
      for (const int child : children) {
        char name[NC_MAX_NAME + 1] = {};
        check(MAXPCA_NC(nc_inq_grpname)(child, name));
        groups.emplace_back(child, folder + printable(name) + '/');
      }
    }
  }

  int group_of(int dimension) const {
    const auto found = groups_.find(dimension);
    return found == groups_.end() ? handle_.id : found->second;
  }

  static Variable inquire(int group, int id) {
    char name[NC_MAX_NAME + 1] = {};
    int rank = 0;
    Variable variable{id, {}, NC_NAT, {}, group};
    check(MAXPCA_NC(nc_inq_varndims)(group, id, &rank));
    variable.dimensions.resize(static_cast<std::size_t>(rank));
    check(MAXPCA_NC(nc_inq_var)(group, id, name, &variable.type, nullptr,
                                variable.dimensions.data(), nullptr));
    variable.name = printable(name);
    return variable;
  }

  /// The bytes of some attributes in the header of a classic file, whose counts take `word` bytes.
  double attribute_bytes(int variable, double word) const {
    int count = 0;
    check(MAXPCA_NC(nc_inq_varnatts)(handle_.id, variable, &count));
    double bytes = 4 + word;
    for (int a = 0; a < count; ++a) {
      char name[NC_MAX_NAME + 1] = {};
      check(MAXPCA_NC(nc_inq_attname)(handle_.id, variable, a, name));
      const auto [type, length] = attribute(handle_.id, variable, name);
      bytes +=
          4 + 2 * word + padded(std::string_view(name).size()) + padded(length * width_of(type));
    }
    return bytes;
  }

  static double padded(std::size_t bytes) {
    return static_cast<double>(bytes + (4 - bytes % 4) % 4);
  }

  std::size_t width_of(nc_type type) const {
    std::size_t bytes = 0;
    check(MAXPCA_NC(nc_inq_type)(handle_.id, type, nullptr, &bytes));
    return bytes;
  }

  /// The library reads zeros beyond the end of a classic file, as after a download that broke off.
  void check_whole(double actual) const {
    int format = 0;
    int dimensions = 0;
    check(MAXPCA_NC(nc_inq_format)(handle_.id, &format));
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC) return;
    check(MAXPCA_NC(nc_inq_ndims)(handle_.id, &dimensions));
    const double word = format == NC_FORMAT_64BIT_DATA ? 8 : 4;
    double least = 12 + 3 * word + attribute_bytes(NC_GLOBAL, word);
    for (int dimension = 0; dimension < dimensions; ++dimension) {
      least += 2 * word + padded(dimension_name(dimension).size());
    }
    for (const Variable& variable : variables_) {
      least += (format == NC_FORMAT_CLASSIC ? 8 : 12) +
               word * static_cast<double>(3 + variable.dimensions.size()) +
               padded(variable.name.size()) + attribute_bytes(variable.id, word) +
               size(variable.dimensions) * static_cast<double>(width_of(variable.type));
    }
    if (actual >= least) return;
    throw Error("the NetCDF file is cut off: it has " + text::fixed(actual, 0) +
                " bytes, but its header promises at least " + text::fixed(least, 0));
  }

  std::lock_guard<std::mutex> lock_;
  Handle handle_;
  std::vector<Variable> variables_;
  std::map<int, int> groups_;  // For each dimension, one that sees it.
};

}  // namespace maxpca::io::detail::netcdf
