// Measures the figures of joint risk that docs/accuracy.md states for simulated data.
// Usage: maxpca-risk-accuracy [laws|intervals|sums]...

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <map>
#include <string>
#include <vector>

#include "support/laws.hpp"

namespace {

using namespace support;
using maxpca::Answer;
using maxpca::Level;
using maxpca::Question;

bool check_warns(const Answer& answer) {
  return std::any_of(answer.notes.begin(), answer.notes.end(), [](const maxpca::Note& note) {
    return note.kind == maxpca::NoteKind::understates || note.kind == maxpca::NoteKind::overstates;
  });
}

/// Two, three or five variables all pass their 0.1% or 0.01% levels.
void law_study() {
  constexpr std::uint64_t samples = 5;
  for (const KnownLaw& law :
       {gaussian_law(0), gaussian_law(0.3), gaussian_law(0.6), student_law(0.5, 4),
        logistic_law(0.5), logistic_law(0.8), max_linear_law("A1", paper::a1()),
        inverted_logistic_law(0.5), inverted_logistic_law(0.8), sparse_max_linear_law()}) {
    std::vector<Question> questions;
    std::vector<double> truths;
    for (const int count : {2, 3, 5}) {
      for (const double chance : {1e-3, 1e-4}) {
        questions.push_back(Question::all(first_levels(count, Level::chance(chance))));
        truths.push_back(law.all(count, chance));
      }
    }
    std::vector<std::vector<double>> ratios(truths.size());
    std::vector<double> singles;
    int warnings = 0;
    for (std::uint64_t seed = 1; seed <= samples; ++seed) {
      const std::vector<Answer> answers =
          maxpca::ask(risk_model(law.sample(10000, seed)), questions);
      for (std::size_t q = 0; q < truths.size(); ++q) {
        singles.push_back(ratios[q].emplace_back(answers[q].probability / truths[q]));
        warnings += check_warns(answers[q]);
      }
    }
    std::vector<double> medians(ratios.size());
    std::transform(ratios.begin(), ratios.end(), medians.begin(), median);
    std::sort(medians.begin(), medians.end());
    std::sort(singles.begin(), singles.end());
    std::printf(
        "%-22s estimate / truth: medians %.3g to %.3g, single samples %.2g to %.2g; %d of %zu "
        "checks warn\n",
        law.name.c_str(), medians.front(), medians.back(), singles.front(), singles.back(),
        warnings, singles.size());
  }
}

/// Levels are ten times rarer than the record's largest value. The questions are about one variable
/// and all five in data units, and about all five by their chances.
void measure_intervals(const KnownLaw& law, Index rows) {
  constexpr std::uint64_t samples = 200;
  const double chance = 0.1 / static_cast<double>(rows);
  const std::vector<Question> questions = {Question::all(first_levels(1, law.level(chance))),
                                           Question::all(first_levels(5, law.level(chance))),
                                           Question::all(first_levels(5, Level::chance(chance)))};
  const double truths[] = {chance, law.all(5, chance), law.all(5, chance)};
  double covered[3] = {};
  std::vector<double> widths[3];
  std::vector<double> reaches[3];
  double warnings = 0;
  for (std::uint64_t seed = 1; seed <= samples; ++seed) {
    const std::vector<Answer> answers = maxpca::ask(risk_model(law.sample(rows, seed)), questions);
    for (std::size_t q = 0; q < 3; ++q) {
      const auto [lower, upper] = answers[q].interval.value();
      covered[q] += lower <= truths[q] && truths[q] <= upper;
      widths[q].push_back(lower > 0 ? upper / lower : HUGE_VAL);
      reaches[q].push_back(upper / truths[q]);
    }
    warnings += check_warns(answers[1]);
  }
  std::printf("%-22s %5td rows: cover (upper / lower, upper / truth)", law.name.c_str(), rows);
  for (std::size_t q = 0; q < 3; ++q) {
    std::printf("  %.1f%% (%.2g, %.2g)", 100 * covered[q] / samples, median(widths[q]),
                median(reaches[q]));
  }
  std::printf("; %.1f%% of checks warn\n", 100 * warnings / samples);
  std::fflush(stdout);
}

void interval_study() {
  for (const Index rows : {500, 10000}) {
    for (const KnownLaw& law :
         {gaussian_law(0), gaussian_law(0.6), student_law(0.5, 4), logistic_law(0.5),
          max_linear_law("A1", paper::a1()), inverted_logistic_law(0.5)}) {
      measure_intervals(law, rows);
    }
  }
}

/// The sum of five elliptical variables is one of them, times √(5 + 20 · their correlation).
void sum_study() {
  constexpr std::uint64_t samples = 100;
  for (const auto& [law, correlation] :
       {std::pair{gaussian_law(0.6), 0.6}, std::pair{student_law(0.5, 4), 0.5}}) {
    const double truth = std::sqrt(5 + 20 * correlation) * law.level(2e-4);
    int covered = 0;
    std::vector<double> ratios;
    std::vector<double> widths;
    for (std::uint64_t seed = 1; seed <= samples; ++seed) {
      const auto [value, interval] = maxpca::ask(risk_model(law.sample(500, seed)),
                                                 Question::sum_quantile({{"*", 1}}, 1 - 2e-4))
                                         .value_at_risk.value();
      covered += interval.lower <= truth && truth <= interval.upper;
      ratios.push_back(value / truth);
      widths.push_back(interval.upper / interval.lower);
    }
    std::printf(
        "%-22s value at risk: %d of %zu covered; estimate / truth %.2f, upper / lower %.1f\n",
        law.name.c_str(), covered, ratios.size(), median(ratios), median(widths));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::map<std::string, void (*)()> studies = {
      {"laws", law_study}, {"intervals", interval_study}, {"sums", sum_study}};
  for (const auto& [name, study] : studies) {
    if (argc == 1 || std::find(argv + 1, argv + argc, name) != argv + argc) study();
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
