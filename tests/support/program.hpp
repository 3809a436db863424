#pragma once

#include <cstdlib>
#include <sstream>
#include <string>

#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include <maxpca/io/tables/csv_writer.hpp>

#include "support/reference.hpp"

namespace support {

struct Outcome {
  int status;
  std::string out;
  std::string err;

  nlohmann::json json() const {
    INFO(err);
    REQUIRE(status == 0);
    return nlohmann::json::parse(out);
  }

  maxpca::io::Table table() const {
    INFO(err);
    REQUIRE(status == 0);
    return maxpca::io::parse_table(out);
  }
};

/// A scratch folder in which shell commands run, with the program on the PATH and DATA set to the
/// folder of real data.
class Shell : public ScratchFolder {
 public:
  Outcome operator()(const std::string& command) const {
    const std::string bin = std::filesystem::path(MAXPCA_PROGRAM).parent_path().string();
    const std::string line = "cd '" + path().string() + "' && PATH='" + bin + "':$PATH DATA='" +
                             data_file("data") + "' && { " + command +
                             "\n} </dev/null >.out 2>.err";
    const int status = std::system(line.c_str());
    return {WEXITSTATUS(status), read_file(file(".out")), read_file(file(".err"))};
  }

  void write_table(const std::string& name, const std::vector<std::string>& names,
                   const MatrixXd& values) const {
    maxpca::io::Table table;
    table.names = names;
    table.values = values;
    std::ostringstream csv;
    maxpca::io::write_csv(csv, table);
    write(name, csv.str());
  }

  /// Writes floods.csv, with the variables a to e driven by two factors, and returns its values.
  MatrixXd write_floods() const {
    MatrixXd values = planted_sample(planted_decoder(5, 2, 1), 900, 0.05, 1);
    write_table("floods.csv", {"a", "b", "c", "d", "e"}, values);
    return values;
  }
};

/// Writes m.json, a model of the variables X1 to X3 with 50 years of data.
inline const std::string fit_logistic =
    "maxpca sample logistic --dimension 3 --beta 0.6 --rows 1000 > x.csv && "
    "maxpca fit x.csv --rank 1 --rows-per-year 20 --out m.json";

inline MatrixXd matrix_of(const nlohmann::json& rows) {
  MatrixXd matrix(rows.size(), rows.front().size());
  for (Index cell = 0; cell < matrix.size(); ++cell) {
    matrix(cell) = rows[static_cast<std::size_t>(cell % matrix.rows())]
                       [static_cast<std::size_t>(cell / matrix.rows())];
  }
  return matrix;
}

/// Checks that a command fails with the status and a message, and prints no result.
inline void check_failure(const Outcome& outcome, int status, const std::string& message) {
  CHECK(outcome.status == status);
  CHECK_THAT(outcome.err, says(message));
  CHECK(outcome.out.empty());
}

}  // namespace support
