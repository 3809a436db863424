#pragma once

#include <initializer_list>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/time_order.hpp>
#include <maxpca/io/read_dataset.hpp>
#include <maxpca/io/records/detail/dataset_reader.hpp>
#include <maxpca/io/records/detail/files.hpp>

namespace maxpca::io {

MAXPCA_INLINE Dataset read_dataset(const std::vector<Input>& inputs, const ReadOptions& options) {
  detail::Remarks remarks;
  const std::vector<Input> files = detail::files_of(inputs, remarks);
  detail::DatasetReader reader(options, std::move(remarks), files.size() == 1);
  for (const Input& file : files) reader.add(file);

  std::string source = (files.size() == 1 ? files : inputs).front().name();
  while (source.size() > 1 && source.back() == '/') source.pop_back();
  if (inputs.size() > 1) source += " and " + std::to_string(inputs.size() - 1) + " more";
  Dataset data = reader.dataset(source);
  if (options.model_variables.empty()) {
    if (const std::set members(data.members.begin(), data.members.end()); members.size() > 1) {
      data.notes.push_back({NoteKind::reading, "read an ensemble of " +
                                                   text::counted(members.size(), "member") +
                                                   ", whose years add up; if it is none, give " +
                                                   mention(Option::members, no_members)});
    }
    maxpca::detail::put_in_time_order(data);
    if (const auto repeat = maxpca::detail::repeated_time(data)) {
      data.notes.push_back(
          {NoteKind::repeated_time,
           *repeat +
               "; each row counts, and the rows in a year stay unknown. "
               "If this is a long table, give " +
               mention(Option::long_form) +
               (data.members.empty() ? ", and if it is an ensemble, " + mention(Option::members)
                                     : "")});
    }
  }
  return prepare(std::move(data), options);
}

MAXPCA_INLINE Dataset read_dataset(std::initializer_list<Input> inputs,
                                   const ReadOptions& options) {
  return read_dataset(std::vector<Input>(inputs), options);
}

MAXPCA_INLINE Dataset read_dataset(const Input& input, const ReadOptions& options) {
  return read_dataset(std::vector<Input>{input}, options);
}

}  // namespace maxpca::io
