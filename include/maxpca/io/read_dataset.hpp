#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/data/prepare.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/gathering.hpp>
#include <maxpca/io/records/files.hpp>

namespace maxpca::io {

/// Reads files and folders as they were saved: wide and long tables, the formats of the agencies,
/// and NetCDF. Several are joined on their times, and the rows are put in order of time.
/// docs/records.md lists what is recognised. Throws an Error that names the file and the place of a
/// fault.
///
///     const maxpca::Dataset floods = maxpca::io::read_dataset("gauges/");
///
/// gzip needs zlib and MAXPCA_WITH_ZLIB, and NetCDF needs netCDF-C and MAXPCA_WITH_NETCDF. The
/// CMake target maxpca::io brings those that are installed.
inline Dataset read_dataset(const std::vector<Input>& inputs, const ReadOptions& options = {}) {
  detail::Remarks remarks;
  const std::vector<Input> files = detail::files_of(inputs, remarks);
  detail::Gathering gathering(options, std::move(remarks), files.size() == 1);
  for (const Input& file : files) gathering.add(file);

  std::string source = (files.size() == 1 ? files : inputs).front().name();
  while (source.size() > 1 && source.back() == '/') source.pop_back();
  if (inputs.size() > 1) source += " and " + std::to_string(inputs.size() - 1) + " more";
  Dataset data = gathering.dataset(source);
  if (options.model_variables.empty()) {
    maxpca::detail::put_in_time_order(data);
    if (const auto repeat = maxpca::detail::repeated_time(data)) {
      data.notes.push_back(
          {NoteKind::repeated_time, *repeat +
                                        "; each row counts, and the rows in a year stay unknown. "
                                        "If this is a long table, give " +
                                        mention(Option::long_form)});
    }
  }
  return prepare(std::move(data), options);
}

/// Reads and joins a braced list of files or folders, such as `{"a.csv", "b.csv"}`.
inline Dataset read_dataset(std::initializer_list<Input> inputs, const ReadOptions& options = {}) {
  return read_dataset(std::vector<Input>(inputs), options);
}

/// Reads one file, folder or stream, as the overload for several does.
inline Dataset read_dataset(const Input& input, const ReadOptions& options = {}) {
  return read_dataset(std::vector<Input>{input}, options);
}

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
