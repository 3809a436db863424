#include <sstream>

#include <maxpca/io/read_dataset.hpp>
#include <maxpca/io/tables/csv_writer.hpp>

#include "support/notes.hpp"

namespace {

maxpca::Dataset dataset_in(const std::string& text, const maxpca::io::ReadOptions& options = {}) {
  std::istringstream stream(text);
  return maxpca::io::read_dataset({stream, "gauges.csv"}, options);
}

TEST_CASE("a dataset keeps the table's labels and notes, and is written back as it was") {
  const std::string text = "date,a,b\n1970-01-02,1.5,-999\n1970-01-04,NA,2.5\n";
  const maxpca::Dataset data = dataset_in(text);
  CHECK(data.source == "gauges.csv");
  CHECK(data.gaps() == 1);
  CHECK_THAT(support::note_of(data.notes, maxpca::NoteKind::fill_value).text(),
             says("give `na = -999`"));
  std::ostringstream written;
  maxpca::io::write_csv(written, data);
  CHECK(written.str() == text);
}

TEST_CASE("an error names the file, and leaves the spelling of its advice to the front end") {
  const auto advice = [] {
    try {
      dataset_in("a;b\n1,234;2,345\n3,456;4,567\n");
    } catch (const std::exception& error) {
      return maxpca::message_of(error).text([](const maxpca::Mention& mention) {
        return std::string(name_of(mention.option)) + "='" + mention.value + "'";
      });
    }
    return std::string();
  };
  CHECK_THAT(advice(), says("gauges.csv: line 2") && says("decimal='point' or decimal='comma'"));
}

TEST_CASE("data for a model is found by name, and takes the model's spelling") {
  maxpca::io::ReadOptions options;
  options.model_variables = {"Ulm", "Passau"};
  const maxpca::Dataset data = dataset_in("passau,other,ULM\n1.5,2.5,3.5\n4.5,0.5,1.5\n", options);
  CHECK(data.names == options.model_variables);
  CHECK(data.values(0, 0) == 3.5);
  CHECK_THROWS_WITH(dataset_in("Ulm,x\n1.5,2.5\n0.5,1.5\n", options),
                    "gauges.csv: the table lacks the model's variables: Passau");
}

}  // namespace
