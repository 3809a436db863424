// How well catalogues agree with the risk figures and with unseen rows, and how fast they are
// drawn. Usage: maxpca-catalogue [FOLDER], where the folder holds the real tables of the backtest.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <fstream>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/io/tables/event_csv.hpp>

#include "support/catalogues.hpp"

namespace catalogue_bench {

using namespace support;
using maxpca::Analysis, maxpca::Dataset, maxpca::EventSet, maxpca::Level, maxpca::Question;

Analysis analysis_of(const MatrixXd& values, Index rank, double rows_per_year) {
  maxpca::AnalysisOptions options;
  options.rows_per_year = rows_per_year;
  return maxpca::analyse(Dataset(values, numbered_names(values.cols())), rank, options);
}

/// Twenty events of one to eight variables, and each variable's 100-year level.
void agreement(const std::string& name, const MatrixXd& values) {
  constexpr Index years = 100'000;
  const Analysis analysis = analysis_of(values, 2, static_cast<double>(values.rows()) / 50);
  const EventSet events = analysis.catalogue(years);
  std::vector<Question> questions;
  for (Index q = 0; q < 20; ++q) {
    std::vector<maxpca::NamedLevel> levels;
    for (Index j = 0; j < std::min(1 + q % 8, values.cols()); ++j) {
      levels.push_back({"v" + std::to_string((5 * q + j) % values.cols()),
                        Level::years(static_cast<double>(2 + (7 * q + 11 * j) % 49))});
    }
    const auto size = static_cast<Index>(levels.size());
    questions.push_back(Question::at_least(1 + q % 3 * (size - 1) / 2, levels));
  }
  for (const std::string& variable : analysis.variables()) {
    questions.push_back(Question::all({{variable, Level::years(100)}}));
  }
  const std::vector<maxpca::Answer> answers = analysis.risk(questions);
  Eigen::ArrayXd misses(questions.size());
  for (std::size_t q = 0; q < questions.size(); ++q) {
    misses(static_cast<Index>(q)) = miss_in_deviations(events, years, questions[q], answers[q]);
  }
  const auto show = [](const char* what, const Eigen::ArrayXd& z) {
    std::printf("; %s %.2f, at most %.1f", what, std::sqrt(z.square().mean()), z.abs().maxCoeff());
  };
  std::printf("%-22s %td events, %td repeats", name.c_str(), events.size(),
              events.size() - different_shapes(events));
  show("misses of the events", misses.head(20));
  show("of the levels", misses.tail(values.cols()));
  std::puts("");
}

/// The rows in which 1, 2, 3 to 4, 5 to 8, … variables pass their levels.
Eigen::ArrayXd classes(const MatrixXd& rows, const std::function<double(Index)>& level) {
  Eigen::ArrayXi passes = Eigen::ArrayXi::Zero(rows.rows());
  for (Index k = 0; k < rows.cols(); ++k) passes += (rows.col(k).array() > level(k)).cast<int>();
  const auto class_of = [](Index count) { return static_cast<Index>(std::ceil(std::log2(count))); };
  Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(class_of(rows.cols()) + 1);
  for (const int count : passes) {
    if (count > 0) ++counts(class_of(count));
  }
  return counts;
}

/// The mean Poisson deviance of the catalogue, of the fitted shapes and of the record's own, at the
/// levels that a variable passes ten times, three times and once.
Eigen::Array3d deviances(const MatrixXd& seen, const MatrixXd& unseen) {
  constexpr Index draws = 200'000;
  const auto rows = static_cast<double>(unseen.rows());
  const Analysis analysis = analysis_of(seen, std::min<Index>(6, seen.cols() / 2), rows);
  const EventSet events = analysis.catalogue(2000, {{{"*", Level::years(0.1)}}, {}});
  const maxpca::Simulation fitted = analysis.simulate(draws);
  const auto& measure = analysis.measure();
  MatrixXd own(draws, seen.cols());
  auto random = random_stream(1);
  for (Index i = 0; i < draws; ++i) {
    own.row(i) =
        measure.atoms().row(i % measure.size()).cwiseQuotient(measure.scales().transpose()) *
        measure.level / random.uniform();
  }
  Eigen::Array3d sums = Eigen::Array3d::Zero();
  for (const double times : {10, 3, 1}) {
    const Eigen::ArrayXd counts = classes(unseen, [&](Index k) {
      Eigen::VectorXd sorted = unseen.col(k).array().isNaN().select(-HUGE_VAL, unseen.col(k));
      std::sort(sorted.begin(), sorted.end(), std::greater<>());
      return sorted(static_cast<Index>(times));
    });
    const auto level = [&](Index k) { return analysis.margins()[k].level(times / rows); };
    const Eigen::ArrayXd forecasts[] = {
        classes(events.values, level) / 2000,
        classes(fitted.events.values, level) * fitted.rate * rows / draws,
        classes(own, [&](Index) { return rows / times; }) * measure.weights().sum() /
            measure.level * rows / draws};
    for (Index method = 0; method < 3; ++method) {
      const Eigen::ArrayXd mean = forecasts[method].max(0.003);
      sums(method) += 2 * (counts * (counts.max(1) / mean).log() - counts + mean).mean() / 3;
    }
  }
  return sums;
}

void halves(const std::string& name, const MatrixXd& values) {
  const MatrixXd first = values.topRows(values.rows() / 2);
  const MatrixXd second = values.bottomRows(values.rows() / 2);
  const Eigen::Array3d mean = (deviances(first, second) + deviances(second, first)) / 2;
  std::printf("%-22s deviance: catalogue %.2f, fitted shapes %.2f, the record's shapes %.2f\n",
              name.c_str(), mean(0), mean(1), mean(2));
}

/// The largest error of a share, for events of one to three variables of ten planted models.
void drivers() {
  std::vector<double> errors;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const MatrixXd factors = planted_decoder(12, 3, seed);
    const Analysis analysis = analysis_of(planted_sample(factors, 10'000, 0.02, seed), 3, 100);
    for (Index first = 0; first < 10; ++first) {
      const Index size = first < 3 ? 1 : 1 + first % 3;
      std::vector<maxpca::NamedLevel> levels;
      for (Index k = first; k < first + size; ++k)
        levels.push_back({"v" + std::to_string(k), Level::chance(1e-4)});
      const Eigen::VectorXd truth = factors.middleRows(first, size).colwise().minCoeff();
      Eigen::VectorXd shares = Eigen::VectorXd::Zero(3);
      for (const maxpca::Driver& driver : analysis.risk(Question::all(levels)).drivers) {
        Index factor = 0;
        factors.row(analysis.model().leading_variable(driver.component)).maxCoeff(&factor);
        if (driver.variable != "local") shares(factor) += driver.share;
      }
      errors.push_back((shares - truth / truth.sum()).cwiseAbs().maxCoeff());
    }
  }
  std::sort(errors.begin(), errors.end());
  std::printf(
      "drivers, %zu events: median error %.3f, nine in ten below %.3f, largest %.3f; %td above "
      "0.1\n",
      errors.size(), median(errors), errors[errors.size() * 9 / 10], errors.back(),
      errors.end() - std::upper_bound(errors.begin(), errors.end(), 0.1));
}

/// The events go to a temporary file, which is not synced to the disk.
void speed(const char* name, const MatrixXd& values) {
  using Clock = std::chrono::steady_clock;
  const Analysis analysis = analysis_of(values, 10, 365);
  analysis.data_model();
  for (const int threads : {0, 1}) {
    const auto path = std::filesystem::temp_directory_path() / "maxpca-catalogue.csv";
    std::ofstream file(path);
    maxpca::io::EventWriter write(file);
    std::chrono::duration<double> writing{};
    Index events = 0;
    const auto began = Clock::now();
    analysis.catalogue(10'000, {{}, {}, 1, threads}, [&](const EventSet& batch) {
      const auto drawn = Clock::now();
      write(batch);
      writing += Clock::now() - drawn;
      events += batch.size();
    });
    const std::chrono::duration<double> drawing = Clock::now() - began - writing;
    std::filesystem::remove(path);
    std::printf("%s, %s: %td events drawn in %.1f s, %.2f of the time to write them\n", name,
                threads == 1 ? "one thread" : "all threads", events, drawing.count(),
                drawing / writing);
  }
}

}  // namespace catalogue_bench

int main(int argc, char** argv) try {
  using namespace catalogue_bench;
  speed("1,000 planted variables, 3,000 rows",
        planted_sample(planted_decoder(1000, 10, 1), 3000, 0.05, 1));
  speed("1,000 planted variables, 500 rows",
        planted_sample(planted_decoder(1000, 10, 1), 500, 0.05, 1));
  drivers();
  if (argc < 2) {
    std::puts("the real tables: skipped");
    return 0;
  }
  const std::set<std::filesystem::path> files(std::filesystem::directory_iterator(argv[1]), {});
  for (const auto study : {agreement, halves}) {
    for (const std::filesystem::path& file : files) {
      if (file.extension() == ".csv")
        study(file.stem().string(), maxpca::io::read_table(file).values);
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
