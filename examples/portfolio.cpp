// The value at risk of a portfolio, and how a crash of one share spreads to the others.
// Usage: maxpca-portfolio LOSSES.csv. A column holds a share's daily losses, so large is bad.

#include <exception>
#include <iostream>
#include <stdexcept>
#include <string>

#include <maxpca/io/read_dataset.hpp>
#include <maxpca/maxpca.hpp>

namespace {

void print(const std::string& what, const maxpca::Figure& figure) {
  std::cout << what << ": " << figure.value << " (90% interval: " << figure.interval.lower << " to "
            << figure.interval.upper << ")\n";
}

}  // namespace

int main(int argc, char** argv) try {
  using maxpca::Level, maxpca::Question;
  if (argc != 2) throw std::invalid_argument("usage: maxpca-portfolio LOSSES.csv");
  const maxpca::Analysis market = maxpca::analyse(maxpca::io::read_dataset(argv[1]), 2);
  for (const maxpca::Note& note : market.notes()) std::cerr << note.text() << '\n';

  const double weight = 1 / static_cast<double>(market.variables().size());
  const std::string leader = market.leading_variables().front();
  Question spread = Question::any({{"*", Level::chance(0.001)}});
  spread.given = {{leader, Level::chance(0.001)}};

  const auto answers = market.risk({Question::sum_quantile({{"*", weight}}, 0.999), spread});
  print("Value at risk at 99.9%", answers[0].value_at_risk.value());
  if (answers[0].expected_shortfall) print("Expected shortfall", *answers[0].expected_shortfall);
  print("Chance that another share crashes with " + leader,
        {answers[1].probability, answers[1].interval.value()});
  for (const maxpca::Answer& answer : answers) {
    for (const maxpca::Note& note : answer.notes) std::cerr << note.text() << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
