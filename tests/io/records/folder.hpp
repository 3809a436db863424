#pragma once

#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/read_dataset.hpp>
#include <maxpca/io/tables/csv_writer.hpp>

#include "support/files.hpp"
#include "support/notes.hpp"

namespace records {

using Files = std::vector<std::pair<std::string, std::string>>;
using maxpca::io::ReadOptions;

/// Reads a folder of these files.
inline maxpca::Dataset read(const Files& files, const ReadOptions& options = {}) {
  const support::ScratchFolder folder;
  for (const auto& [name, bytes] : files) folder.write(name, bytes);
  return maxpca::io::read_dataset(folder.path(), options);
}

/// As the program's `table` prints it.
inline std::string csv(maxpca::Dataset data) {
  if (!data.times.empty()) data.labels = {{"date", maxpca::LabelKind::date, data.times.iso()}};
  if (!data.times.empty() && !data.members.empty())
    data.labels.push_back({"member", maxpca::LabelKind::text, data.members});
  std::ostringstream text;
  maxpca::io::write_csv(text, data);
  std::string plain = text.str();
  plain.erase(std::remove(plain.begin(), plain.end(), '"'), plain.end());
  return plain;
}

inline std::string table(const Files& files, const ReadOptions& options = {}) {
  return csv(read(files, options));
}
inline std::string table_of(const std::string& text, const ReadOptions& options = {}) {
  return table({{"t.csv", text}}, options);
}

inline ReadOptions asking(std::vector<std::string> quantities) {
  ReadOptions options;
  options.variable = std::move(quantities);
  return options;
}

inline const std::string two_days = "date,Ulm,Linz\n2019-12-31,1.5,3.5\n2020-01-01,2.5,4.5\n";

}  // namespace records
