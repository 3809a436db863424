#include <utility>

#include <maxpca/io/tables/matrix.hpp>
#include <maxpca/simulate/husler_reiss.hpp>
#include <maxpca/simulate/logistic.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/simulation.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using maxpca::io::Table;

Table matrix_in(const std::string& path) {
  Table table = maxpca::io::read_matrix(input_of(path));
  if (table.has_header) tell(table.remarks);
  return table;
}

/// What the laws share. Each draws a table.
class Sample {
 protected:
  /// Without `names`, the variables are X1, X2, ….
  static void print(Eigen::MatrixXd values, std::vector<std::string> names = {}) {
    while (static_cast<Index>(names.size()) < values.cols()) {
      names.push_back("X" + std::to_string(names.size() + 1));
    }
    print_dataset(Dataset(std::move(values), std::move(names)));
  }

  static std::vector<std::string> column_names(const Table& table) {
    return table.has_header ? table.names : std::vector<std::string>{};
  }

  static std::vector<std::string> row_names(const Table& table) {
    return table.labels.empty() ? std::vector<std::string>{} : table.labels.front().cells;
  }

  options::Sample wanted;
  std::string file;
};

constexpr const char* coefficients_help =
    "Read the weights from this file, with a row for each variable and a column for each factor.";

struct LogisticSample : Sample {
  void declare(Flags& flags) {
    add(flags, options::dimension(wanted));
    add(flags, options::beta(wanted));
    add(flags, options::sample(wanted));
  }
  void run() const {
    print(maxpca::sample_logistic(wanted.dimension, wanted.beta, wanted.rows, wanted.seed));
  }
};

struct MaxLinearSample : Sample {
  void declare(Flags& flags) {
    add_required_file(flags, "--coefficients", file, coefficients_help);
    add(flags, options::sample(wanted));
  }
  void run() const {
    const Table a = matrix_in(file);
    print(maxpca::sample_max_linear(a.values, wanted.rows, wanted.seed), row_names(a));
  }
};

struct LatentLogisticSample : Sample {
  void declare(Flags& flags) {
    add_required_file(flags, "--coefficients", file, coefficients_help);
    add(flags, options::beta(wanted));
    add(flags, options::sample(wanted));
  }
  void run() const {
    const Table a = matrix_in(file);
    print(maxpca::sample_latent_logistic(a.values, wanted.beta, wanted.rows, wanted.seed),
          row_names(a));
  }
};

struct HuslerReissSample : Sample {
  void declare(Flags& flags) {
    add_required_file(
        flags, "--variogram", file,
        "Read the variogram from this file. It is a symmetric matrix, in which a larger "
        "entry means less dependence.");
    add(flags, options::sample(wanted));
  }
  void run() const {
    const Table gamma = matrix_in(file);
    print(maxpca::sample_husler_reiss(gamma.values, wanted.rows, wanted.seed), column_names(gamma));
  }
};

struct MeasureSample : Sample {
  void declare(Flags& flags) {
    add_required_file(
        flags, "--atoms", file,
        "Read the shapes from this file, one in each row. A last column named weight says "
        "how common each is.");
    add(flags, options::sample(wanted));
  }
  void run() const {
    Table atoms = matrix_in(file);
    Eigen::VectorXd weights = Eigen::VectorXd::Ones(atoms.values.rows());
    if (atoms.names.back() == "weight") {
      weights = atoms.values.rightCols(1);
      atoms.names.pop_back();
    }
    const maxpca::SpectralMeasure<double> measure(
        atoms.values.leftCols(static_cast<Index>(atoms.names.size())), weights);
    print(maxpca::sample_max_stable(measure, wanted.rows, wanted.seed), column_names(atoms));
  }
};

}  // namespace

Command sample_command() {
  const std::string example =
      "  maxpca sample logistic --dimension 5 --beta 0.5 --rows 10000 | maxpca fit - --rank 3";
  std::vector<Command> laws{
      {"logistic", "Draw variables that all depend on each other alike", example,
       action_of<LogisticSample>},
      {"max-linear",
       "Draw variables that are each the largest of some weighted, independent factors",
       "  maxpca sample max-linear --coefficients a.csv --rows 1000", action_of<MaxLinearSample>},
      {"latent-logistic", "Draw as max-linear does, from factors that depend on each other",
       "  maxpca sample latent-logistic --coefficients a.csv --beta 0.5 --rows 1000",
       action_of<LatentLogisticSample>},
      {"husler-reiss", "Draw variables whose dependence is given for each pair",
       "  maxpca sample husler-reiss --variogram gamma.csv --rows 1000",
       action_of<HuslerReissSample>},
      {"measure", "Draw variables whose extremes come in some given shapes",
       "  maxpca sample measure --atoms atoms.csv --rows 1000", action_of<MeasureSample>}};
  return {
      "sample",
      "Draw made-up data whose dependence is known\nUse it to try the method where you know the "
      "truth. It prints CSV.",
      example, nullptr, std::move(laws)};
}

}  // namespace cli
