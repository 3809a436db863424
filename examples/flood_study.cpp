// From dated daily flows to the return period of a flood at several gauges at once.
// Usage: maxpca-flood-study FILE_OR_FOLDER

#include <exception>
#include <iostream>
#include <stdexcept>
#include <vector>

#include <maxpca/io/read_dataset.hpp>
#include <maxpca/maxpca.hpp>

namespace {

void show(const std::vector<maxpca::Note>& notes) {
  for (const maxpca::Note& note : notes) {
    std::cerr << (note.is_warning() ? "warning: " : "note: ") << note.text() << '\n';
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: maxpca-flood-study FILE_OR_FOLDER");

  // A flood lasts for days, and must count once. Without a rank, the analysis takes the one that
  // the data suggest.
  maxpca::AnalysisOptions options;
  options.window = maxpca::days(7);
  const maxpca::Analysis floods = maxpca::analyse(maxpca::io::read_dataset(argv[1]), options);
  show(floods.notes());
  std::cout << floods.rank() << " components explain " << maxpca::text::percent(floods.explained())
            << " of the extremes. They are led by "
            << maxpca::text::listed(floods.leading_variables()) << ".\n";

  const maxpca::Answer answer =
      floods.risk(maxpca::Question::at_least(3, {{"*", maxpca::Level::years(100)}}));
  show(answer.notes);
  const auto [years, interval] = answer.return_period.value();
  std::cout << "Three or more gauges pass their 100-year levels together once in " << years
            << " years (90% interval: " << interval.lower << " to " << interval.upper << ").\n";
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
