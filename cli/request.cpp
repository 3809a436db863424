#include "request.hpp"

#include <iostream>
#include <utility>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <maxpca/io/models/model_file.hpp>
#include <maxpca/io/read_dataset.hpp>

#include "terminal.hpp"

namespace cli {

maxpca::io::Input input_of(const std::string& path) {
  return path == "-" ? maxpca::io::Input(std::cin, "standard input") : path_of(path);
}

Dataset DataRequest::read() const {
  std::vector<maxpca::io::Input> inputs;
  inputs.reserve(paths.size());
  for (const std::string& path : paths) inputs.push_back(input_of(path));
  Dataset dataset = maxpca::io::read_dataset(inputs, options);
#ifdef __GLIBC__
  malloc_trim(0);  // The series behind a join are freed in pieces that no large matrix can use.
#endif
  tell(dataset.notes);
  return dataset;
}

Analysis AnalysisRequest::analysis_of(Dataset dataset) const {
  const std::size_t told = dataset.notes.size();
  maxpca::AnalysisOptions watched = options;
  if (can_show_progress()) watched.progress = show_progress;
  try {
    Analysis analysis(std::move(dataset), watched);
    tell(analysis.notes(), told);
    return analysis;
  } catch (const maxpca::DataError& error) {
    tell(error.notes(), told);
    throw;
  }
}

Analysis load_analysis(const std::string& model_path, int threads) {
  return Analysis(maxpca::io::load_model(path_of(model_path), threads));
}

}  // namespace cli
