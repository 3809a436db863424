#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include <mpi.h>

#include <maxpca/fit/model.hpp>

/// How tasks are shared among MPI processes, and how their fits travel.
namespace cluster {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

struct World {
  int process = 0;
  int size = 1;

  /// Runs task(0), …, task(count − 1), each on one process, and gives every process all results, a
  /// column each. The sum that joins them is exact, since all terms but one are 0.
  MatrixXd spread(Index count, Index length, const std::function<VectorXd(Index)>& task) const {
    MatrixXd results = MatrixXd::Zero(length, count);
    for (Index index = process; index < count; index += size) results.col(index) = task(index);
    for (Index index = 0; index < count; ++index) {
      MPI_Allreduce(MPI_IN_PLACE, results.col(index).data(), static_cast<int>(length), MPI_DOUBLE,
                    MPI_SUM, MPI_COMM_WORLD);
    }
    return results;
  }

  /// Gives every process the texts of all.
  std::vector<std::string> gather(std::string own) const {
    constexpr int length = 128;
    own.resize(length - 1);
    std::vector<std::array<char, length>> all(static_cast<std::size_t>(size));
    MPI_Allgather(own.c_str(), length, MPI_CHAR, all.data(), length, MPI_CHAR, MPI_COMM_WORLD);
    std::vector<std::string> texts;
    texts.reserve(all.size());
    for (const auto& text : all) texts.emplace_back(text.data());
    return texts;
  }
};

/// A fit as one vector: its loss, its share explained, B and W.
struct Packing {
  Index variables;
  Index rank;

  Index length() const { return 2 + 2 * variables * rank; }

  VectorXd pack(double loss, double explained, const MatrixXd& decoder,
                const MatrixXd& encoder) const {
    VectorXd message(length());
    message << loss, explained, decoder.reshaped(), encoder.reshaped();
    return message;
  }

  maxpca::Model<double> model(const VectorXd& message) const {
    return {message.segment(2, variables * rank).reshaped(variables, rank),
            message.tail(variables * rank).reshaped(rank, variables)};
  }
};

}  // namespace cluster
