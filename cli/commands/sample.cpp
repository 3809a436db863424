#include <algorithm>
#include <utility>

#include <maxpca/simulate/husler_reiss.hpp>
#include <maxpca/simulate/logistic.hpp>

#include "flags.hpp"

namespace cli {
namespace {

/// A column such as 0, 1, 2 is no index in a matrix: only row names are labels.
Table parse_matrix(const std::string& bytes, TableSource source, bool has_header) {
  source.options.header = has_header;
  source.options.skip_footer = 0;
  if (!has_header) source.options.skip = 0;
  const Table guess = parse_source(bytes, source);
  const auto row_names = std::count_if(guess.labels.begin(), guess.labels.end(), [](auto& label) {
    return label.kind == maxpca::io::LabelKind::text || label.name == "index";
  });
  source.options.columns = {std::to_string(row_names + 1) + ":" +
                            std::to_string(guess.labels.size() + guess.names.size())};
  return parse_source(bytes, source);
}

/// A first row of numbers is no header.
Table read_matrix(const std::string& path) {
  const TableSource source{path, {}};
  const std::string bytes = read_bytes(source);
  Table table;
  try {
    table = parse_matrix(bytes, source, false);
  } catch (const maxpca::io::Error&) {
    table = announced(parse_matrix(bytes, source, true));
  }
  apply_missing(table, maxpca::Missing::error, source.name());
  return table;
}

/// What the laws share. Each draws a table.
class Sample {
 protected:
  void declare_shared(CLI::App& app) {
    add_count(app, "--rows", rows, "The number of observations")->required();
    add_seed_flag(app, seed);
  }

  void declare_beta(CLI::App& app) {
    add_number(app, "--beta", beta, "From near 0, full dependence, to 1, independence",
               "above 0 and at most 1", [](double value) { return value > 0 && value <= 1; })
        ->required();
  }

  void declare_file(CLI::App& app, const std::string& name, const std::string& help) {
    app.add_option(name, file, help)->required()->type_name("FILE");
  }

  /// Without `names`, the variables are X1, X2, ….
  static void print(Matrix values, std::vector<std::string> names = {}) {
    Table table;
    table.names = std::move(names);
    while (maxpca::detail::size_of(table.names) < values.cols()) {
      table.names.push_back("X" + std::to_string(table.names.size() + 1));
    }
    table.values = std::move(values);
    print_table(table);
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

constexpr const char* coefficients_help = "The matrix A: a row a variable, a column a factor";

class LogisticSample : Sample {
 public:
  void declare(CLI::App& app) {
    add_count(app, "--dimension", dimension_, "The number of variables")->required();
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
    const Table a = read_matrix(file);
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
    const Table a = read_matrix(file);
    print(maxpca::sample_latent_logistic(a.values, beta, rows, seed), row_names(a));
  }
};

struct HuslerReissSample : Sample {
  void declare(CLI::App& app) {
    declare_file(app, "--variogram", "The symmetric matrix of Var(G_j - G_k)");
    declare_shared(app);
  }
  void run() const {
    const Table gamma = read_matrix(file);
    print(maxpca::sample_husler_reiss(gamma.values, rows, seed), column_names(gamma));
  }
};

struct MeasureSample : Sample {
  void declare(CLI::App& app) {
    declare_file(app, "--atoms", "A row an atom; a last column named weight holds their weights");
    declare_shared(app);
  }
  void run() const {
    Table atoms = read_matrix(file);
    Vector weights = Vector::Ones(atoms.values.rows());
    if (atoms.names.back() == "weight") {
      weights = atoms.values.rightCols(1);
      atoms.names.pop_back();
    }
    const maxpca::SpectralMeasure<double> measure(
        atoms.values.leftCols(maxpca::detail::size_of(atoms.names)), weights);
    print(maxpca::sample_max_stable(measure, rows, seed), column_names(atoms));
  }
};

}  // namespace

void add_sample(CLI::App& program) {
  const std::string example =
      "  maxpca sample logistic --dimension 5 --beta 0.5 --rows 10000 | maxpca fit - --rank 3";
  CLI::App& app = *program.add_subcommand("sample", "Draw from a max-stable law, as CSV");
  app.require_subcommand(1)->footer("Examples:\n" + example);
  add_command<LogisticSample>(app, "logistic", "All variables depend alike", example);
  add_command<MaxLinearSample>(app, "max-linear", "A times independent Frechet factors",
                               "  maxpca sample max-linear --coefficients a.csv --rows 1000");
  add_command<LatentLogisticSample>(
      app, "latent-logistic", "A times logistic factors",
      "  maxpca sample latent-logistic --coefficients a.csv --beta 0.5 --rows 1000");
  add_command<HuslerReissSample>(app, "husler-reiss", "The Husler-Reiss law of a variogram",
                                 "  maxpca sample husler-reiss --variogram gamma.csv --rows 1000");
  add_command<MeasureSample>(app, "measure", "The law of any discrete spectral measure",
                             "  maxpca sample measure --atoms atoms.csv --rows 1000");
}

}  // namespace cli
