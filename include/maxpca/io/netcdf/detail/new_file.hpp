#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <initializer_list>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/netcdf/detail/file.hpp>

namespace maxpca::io::detail::netcdf {

/// A NetCDF file that is put together in memory, in the classic format that every tool reads.
class NewFile {
 public:
  using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

  explicit NewFile(Attributes attributes) : lock_(netcdf_mutex()) {
    check(MAXPCA_NC(nc_create_mem)("memory", NC_64BIT_OFFSET, 0, &id_));
    describe(NC_GLOBAL, attributes);
  }

  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;
  ~NewFile() {
    if (is_open_) abort_(id_);
  }

  int dimension(const char* name, std::size_t length) {
    int id = 0;
    check(MAXPCA_NC(nc_def_dim)(id_, name, length, &id));
    return id;
  }

  /// The last dimension runs fastest. With `has_gaps`, NaN is declared as the fill value.
  void add(const char* name, const std::vector<int>& dimensions, std::vector<double> values,
           Attributes attributes, bool has_gaps = false) {
    const int id = define(name, NC_DOUBLE, dimensions, attributes);
    const double fill = std::nan("");
    if (has_gaps) check(MAXPCA_NC(nc_put_att_double)(id_, id, "_FillValue", NC_DOUBLE, 1, &fill));
    numbers_.emplace_back(id, std::move(values));
  }

  /// A text for each place along a dimension.
  void add(const char* name, int along, const std::vector<std::string>& texts,
           Attributes attributes) {
    std::size_t width = 1;
    for (const std::string& text : texts) width = std::max(width, text.size());
    const int letters = dimension((std::string(name) + "_length").c_str(), width);
    std::string all;
    for (const std::string& text : texts) all += text + std::string(width - text.size(), '\0');
    texts_.emplace_back(define(name, NC_CHAR, {along, letters}, attributes), std::move(all));
  }

  /// Closes it.
  std::string bytes() {
    check(MAXPCA_NC(nc_enddef)(id_));
    for (const auto& [id, values] : numbers_)
      check(MAXPCA_NC(nc_put_var_double)(id_, id, values.data()));
    for (const auto& [id, letters] : texts_)
      check(MAXPCA_NC(nc_put_var_text)(id_, id, letters.data()));
    NC_memio written{};
    is_open_ = false;
    check(MAXPCA_NC(nc_close_memio)(id_, &written));
    const std::unique_ptr<void, void (*)(void*)> memory(written.memory, std::free);
    return {static_cast<const char*>(written.memory), written.size};
  }

 private:
  static void check(int status) {
    if (status == NC_NOERR) return;
    throw Error("the NetCDF file cannot be made: " + printable(MAXPCA_NC(nc_strerror)(status)));
  }

  void describe(int variable, Attributes attributes) const {
    for (const auto& [name, text] : attributes) {
      if (!text.empty())
        check(MAXPCA_NC(nc_put_att_text)(id_, variable, name, text.size(), text.data()));
    }
  }

  int define(const char* name, nc_type type, const std::vector<int>& dimensions,
             Attributes attributes) const {
    int id = 0;
    check(MAXPCA_NC(nc_def_var)(id_, name, type, static_cast<int>(dimensions.size()),
                                dimensions.data(), &id));
    describe(id, attributes);
    return id;
  }

  std::lock_guard<std::mutex> lock_;
  int (*abort_)(int) = MAXPCA_NC(nc_abort);
  int id_ = 0;
  bool is_open_ = true;
  std::vector<std::pair<int, std::vector<double>>> numbers_;
  std::vector<std::pair<int, std::string>> texts_;
};

}  // namespace maxpca::io::detail::netcdf
