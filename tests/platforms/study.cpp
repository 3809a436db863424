// A whole study with known answers and no test framework, for builds that the tests do not have:
// other systems, and other settings of Eigen.

#include <cmath>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <sstream>
#include <string>

// As <windows.h> defines them.
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define small char
#define near
#define far

#include <maxpca/io/models/stored_model.hpp>
#include <maxpca/io/read_dataset.hpp>
#include <maxpca/io/tables/csv_writer.hpp>
#include <maxpca/maxpca.hpp>
#include <maxpca/report/report.hpp>

#if !defined(min) || !defined(small)
#error "the library must leave a program its macros"
#endif
#undef min
#undef max
#undef small
#undef near
#undef far

namespace {

int misses = 0;

void expect(const char* what, double found, double truth, double tolerance) {
  const bool holds = std::abs(found - truth) <= tolerance;
  std::printf("%-40s %-12.6g %s %g\n", what, found, holds ? "agrees with" : "MISSES", truth);
  misses += holds ? 0 : 1;
}

void check_fit() {
  Eigen::MatrixXd factors(4, 2);
  factors << 1, 0, 0, 1, 0.7, 0.3, 0.2, 0.8;
  expect("a max-times product", maxpca::max_product(factors, factors.transpose())(2, 3), 0.24,
         1e-15);
  const maxpca::Dataset drawn(maxpca::sample_max_linear(factors, 3000), {"a", "b", "c", "d"});
  std::stringstream csv;
  maxpca::io::write_csv(csv, drawn);
  const maxpca::Dataset read = maxpca::io::read_dataset(maxpca::io::Input(csv, "table"));
  expect("the error of a table", (read.values - drawn.values).norm(), 0, 0);

  for (const maxpca::Codes codes : {maxpca::Codes::encoder, maxpca::Codes::best}) {
    maxpca::AnalysisOptions options;
    options.codes = codes;
    options.starts = 2;
    const maxpca::Analysis fitted = maxpca::analyse(read, 2, options);
    const auto truth = maxpca::exact_model(maxpca::max_linear_measure(factors));
    expect("the share explained", fitted.explained(), 1, 0.08);
    expect("the likeness of the components",
           match_components(truth, fitted.model()).similarity.minCoeff(), 1, 0.2);
  }
}

void check_risk() {
  maxpca::AnalysisOptions options;
  options.starts = 2;
  options.rows_per_year = 100;
  const maxpca::Analysis fitted =
      maxpca::analyse(maxpca::Dataset(maxpca::sample_logistic(3, 0.5, 3000)), 2, options);
  for (int time = 0; time < 2; ++time) maxpca::io::save_model("study.json", fitted.data_model());
  const maxpca::Analysis stored(maxpca::io::load_model("study.json"));
  std::filesystem::remove("study.json");

  const maxpca::Level rare = maxpca::Level::chance(1e-3);
  const double both = stored.risk(maxpca::Question::all({{"V1", rare}, {"V3", rare}})).probability;
  expect("the tail dependence of the stored law", both / 1e-3, 2 - std::sqrt(2.0), 0.1);
  const auto events = static_cast<double>(stored.catalogue(1000).values.rows());
  expect("the events of a thousand years", events, 1000 * std::sqrt(3.0), 250);
}

}  // namespace

int main() try {
  std::puts(maxpca::arithmetic().c_str());
  check_fit();
  check_risk();
  return misses;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
