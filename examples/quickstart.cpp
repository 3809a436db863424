#include <maxpca/io/read_dataset.hpp>
#include <maxpca/report/report.hpp>

int main() {
  const auto floods = maxpca::analyse(maxpca::io::read_dataset("floods.csv"), 4);
  const auto both = maxpca::Question::all({{"Alder_5", 250}, {"Main_3", 250}});
  std::printf("once in %.0f years\n", floods.risk(both).return_period->value);
  maxpca::write_report("floods.html", floods);
}
