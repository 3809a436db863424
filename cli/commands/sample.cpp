#include <utility>

#include <maxpca/io/tables/matrix.hpp>
#include <maxpca/simulate/husler_reiss.hpp>
#include <maxpca/simulate/logistic.hpp>

#include "flags.hpp"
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
  void declare_shared(CLI::App& app) {
    add_count(app, "--rows", rows, "Draw this many rows.")->required();
    add_seed_flag(app, seed);
  }

  void declare_beta(CLI::App& app) {
    add_number(app, "--beta", beta, "Set the dependence, from complete near 0 to none at 1.",
               "above 0 and at most 1", [](double value) { return value > 0 && value <= 1; })
        ->required();
  }

  void declare_file(CLI::App& app, const std::string& name, const std::string& help) {
    app.add_option(name, file, help)->required()->type_name("FILE");
  }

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

  Index rows = 1;
  std::uint64_t seed = 1;
  double beta = 1;
  std::string file;
};

constexpr const char* coefficients_help =
    "Read the weights from this file, with a row for each variable and a column for each factor.";

class LogisticSample : Sample {
 public:
  void declare(CLI::App& app) {
    add_count(app, "--dimension", dimension_, "Draw this many variables.")->required();
    declare_beta(app);
    declare_shared(app);
  }
  void run() const { print(maxpca::sample_logistic(dimension_, beta, rows, seed)); }

 private:
  Index dimension_ = 1;
};

struct MaxLinearSample : Sample {
  void declare(CLI::App& app) {
    declare_file(app, "--coefficients", coefficients_help);
    declare_shared(app);
  }
  void run() const {
    const Table a = matrix_in(file);
    print(maxpca::sample_max_linear(a.values, rows, seed), row_names(a));
  }
};

struct LatentLogisticSample : Sample {
  void declare(CLI::App& app) {
    declare_file(app, "--coefficients", coefficients_help);
    declare_beta(app);
    declare_shared(app);
  }
  void run() const {
    const Table a = matrix_in(file);
    print(maxpca::sample_latent_logistic(a.values, beta, rows, seed), row_names(a));
  }
};

struct HuslerReissSample : Sample {
  void declare(CLI::App& app) {
    declare_file(app, "--variogram",
                 "Read the variogram from this file. It is a symmetric matrix, in which a larger "
                 "entry means less dependence.");
    declare_shared(app);
  }
  void run() const {
    const Table gamma = matrix_in(file);
    print(maxpca::sample_husler_reiss(gamma.values, rows, seed), column_names(gamma));
  }
};

struct MeasureSample : Sample {
  void declare(CLI::App& app) {
    declare_file(app, "--atoms",
                 "Read the shapes from this file, one in each row. A last column named weight says "
                 "how common each is.");
    declare_shared(app);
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
    print(maxpca::sample_max_stable(measure, rows, seed), column_names(atoms));
  }
};

}  // namespace

void add_sample(CLI::App& program) {
  const std::string example =
      "  maxpca sample logistic --dimension 5 --beta 0.5 --rows 10000 | maxpca fit - --rank 3";
  CLI::App& app =
      *program.add_subcommand("sample",
                              "Draw made-up data whose dependence is known\nUse it to try the "
                              "method where you know the truth. It prints CSV.");
  app.require_subcommand(1)->footer("Examples:\n" + example);
  add_command<LogisticSample>(app, "logistic", "Draw variables that all depend on each other alike",
                              example);
  add_command<MaxLinearSample>(
      app, "max-linear",
      "Draw variables that are each the largest of some weighted, independent factors",
      "  maxpca sample max-linear --coefficients a.csv --rows 1000");
  add_command<LatentLogisticSample>(
      app, "latent-logistic", "Draw as max-linear does, from factors that depend on each other",
      "  maxpca sample latent-logistic --coefficients a.csv --beta 0.5 --rows 1000");
  add_command<HuslerReissSample>(app, "husler-reiss",
                                 "Draw variables whose dependence is given for each pair",
                                 "  maxpca sample husler-reiss --variogram gamma.csv --rows 1000");
  add_command<MeasureSample>(app, "measure",
                             "Draw variables whose extremes come in some given shapes",
                             "  maxpca sample measure --atoms atoms.csv --rows 1000");
}

}  // namespace cli
