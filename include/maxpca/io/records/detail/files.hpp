#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include <maxpca/io/input.hpp>

namespace maxpca::io::detail {

/// Whether a file in a folder is plainly no record: a description, a picture, a script, a model.
inline bool is_no_record(const std::string& name) {
  const std::string lowered = lower(name);
  std::string_view start = lowered;
  return take(start, {"readme", "license", "licence", "metadaten_", "~$"}) ||
         is_one_of(lowered.substr(lowered.rfind('.') + 1),
                   {"md", "pdf", "html", "htm", "json", "xml", "png", "jpg", "svg", "py", "r", "sh",
                    "md5", "sha256", "cd3"});
}

/// The inputs, with the files in each folder and its folders in the order of their names.
inline std::vector<Input> files_of(const std::vector<Input>& inputs, Remarks& remarks) {
  namespace fs = std::filesystem;
  std::vector<Input> files;
  std::vector<std::string> skipped;
  for (const Input& input : inputs) {
    std::error_code error;
    if (!fs::is_directory(input.path(), error)) {
      files.push_back(input);
      continue;
    }
    std::vector<fs::path> found;
    for (fs::recursive_directory_iterator entry(input.path(), error), end; !error && entry != end;
         entry.increment(error)) {
      const std::string name = Input(entry->path().filename()).name();
      std::error_code unknown;  // Reading it will tell what is wrong.
      if (name[0] == '.') {
        entry.disable_recursion_pending();
      } else if (!entry->is_directory(unknown)) {
        is_no_record(name) || entry->is_other(unknown) ? skipped.push_back(in_quotes(name))
                                                       : found.push_back(entry->path());
      }
    }
    if (error) {
      throw Error("cannot read " + shown_path(input.path()) + ": " + printable(error.message()),
                  error);
    }
    if (found.empty()) {
      throw Error("the folder " + shown_path(input.path()) + " holds no file of data");
    }
    std::sort(found.begin(), found.end());
    files.insert(files.end(), found.begin(), found.end());
  }
  std::sort(skipped.begin(), skipped.end());
  if (!skipped.empty()) remarks.note("skipped what is no data: " + listed(skipped));
  if (files.empty()) throw Error("there is no file to read");
  return files;
}

}  // namespace maxpca::io::detail
