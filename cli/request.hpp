#pragma once

#include <string>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/read_options.hpp>

// From what the flags ask for to a dataset or an analysis. Each step shows its notes.
namespace cli {

using maxpca::Analysis;
using maxpca::Dataset;
using maxpca::Index;

/// A file, or standard input for "-".
maxpca::io::Input input_of(const std::string& path);

struct DataRequest {
  std::vector<std::string> paths;
  maxpca::io::ReadOptions options;

  Dataset read() const;
};

struct AnalysisRequest {
  DataRequest data;
  maxpca::AnalysisOptions options;

  Analysis analysis() const { return analysis_of(data.read()); }
  Analysis analysis_of(Dataset dataset) const;
};

Analysis load_analysis(const std::string& model_path, int threads = 0);

}  // namespace cli
