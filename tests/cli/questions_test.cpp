#include <maxpca/io/models/model_file.hpp>

#include "support/laws.hpp"
#include "support/program.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Fits m.json to variables whose names are hard to write.
DataModel fit_awkward_names(const Shell& shell) {
  shell.write_table("t.csv", {"a", "b, lower", "c=3", "d=1,e"},
                    sample_logistic(4, 0.5, 900).array().log());
  REQUIRE(shell("maxpca fit t.csv --rank 2 --out m.json").status == 0);
  return io::load_model(shell.file("m.json"));
}

TEST_CASE("risk gives the library's answer, and leads with one figure") {
  const Shell shell;
  const DataModel fitted = fit_awkward_names(shell);
  const Risk expected = risk(fitted, {{1, 6}, {2, 7}}, Joint::all);
  const std::string question = "maxpca risk m.json --all 'b, lower=6,c=3=7' --rows-per-year 4";
  const auto answer = shell(question + " --json").json();
  CHECK(answer["probability"] == expected.probability);
  CHECK(answer["max_stable_probability"] == expected.max_stable_probability);
  CHECK(answer["unreduced_probability"] == expected.unreduced_probability);
  CHECK(answer["return_period"] == 1 / (4 * expected.probability));
  CHECK(answer["return_period_interval"][0] == 1 / (4 * answer["interval"][1].get<double>()));
  CHECK(answer["check"]["observed"] >= 20);
  CHECK(shell(question + " --confidence 0.5 --json").json()["interval"][1] < answer["interval"][1]);
  const std::string summary = shell(question).out;
  CHECK(summary.rfind("Chance per row: ", 0) == 0);
  CHECK_THAT(summary, says("years (90% interval: ") && says("b, lower > 6") &&
                          says("the law expects") && !says("unreduced"));
}

TEST_CASE("a file of questions is answered line by line") {
  const Shell shell;
  const DataModel fitted = fit_awkward_names(shell);
  shell.write("q.txt",
              "\xEF\xBB\xBF# From Windows\r\n\r\n"
              "--any *=100y,a=0.1% --at-least 2\r\n"
              "  --all \"b, lower=5\" --below b,\\ lower=6 --given='\"d=1,e\"=1 %'\r\n");
  Question banded = Question::all({{"b, lower", 5}});
  banded.below = {{"b, lower", 6}};
  banded.given = {{"d=1,e", Level::chance(0.01)}};
  RiskOptions options;
  options.rows_per_year = 4;
  const std::vector<Answer> expected =
      ask(fitted,
          {Question::at_least(2, {{"*", Level::years(100)}, {"a", Level::chance(0.001)}}), banded},
          options);
  const auto answers =
      shell("maxpca risk m.json --questions q.txt --rows-per-year 4 --json").json()["answers"];
  REQUIRE(answers.size() == 2);
  CHECK(answers[0]["probability"] == expected[0].probability);
  CHECK(answers[1]["probability"] == expected[1].probability);
  CHECK(answers[1]["given"][0]["variable"] == "d=1,e");
  CHECK(answers[1]["return_period"].is_null());
  CHECK_THAT(shell("maxpca risk m.json --questions - --rows-per-year 4 < q.txt").out,
             says("Question 2: --all"));

  const auto refusal = [&](const std::string& lines, const std::string& message) {
    shell.write("q.txt", lines);
    check_failure(shell("maxpca risk m.json --questions q.txt"), 1, message);
  };
  refusal("--all a=1\n\n--all z=1\n", "q.txt, line 3: the model has no variable 'z'");
  refusal("--all a=1 --json\n", "q.txt, line 1: ");
  refusal("--all 'a=1\n", "line 1: the quote ' is not closed");
  refusal("# nothing\n", "q.txt holds no question");
}

TEST_CASE("a level in years needs a model with times, or the rows in a year") {
  const Shell shell;
  shell.write_floods();
  REQUIRE(shell("maxpca fit floods.csv --rank 1 --out m.json").status == 0);
  check_failure(shell("maxpca risk m.json --all a=100y"), 2, "needs --rows-per-year");
  REQUIRE(shell("maxpca fit floods.csv --rank 1 --rows-per-year 8 --out m.json").status == 0);
  CHECK_THAT(shell("maxpca risk m.json --all a=100y --json").json()["probability"].get<double>(),
             WithinRel(1.0 / 800, 1e-9));
}

TEST_CASE("flags that make no question are refused") {
  const Shell shell;
  const auto [flags, message] =
      GENERATE(table<std::string, std::string>({{"", "--all or --any"},
                                                {"--any a=high", "NAME=LEVEL"},

                                                {"--all a=1 --at-least 1", "--any"},
                                                {"--sum a=1", "--above or --quantile"},
                                                {"--sum a=1% --above 2", "NAME=WEIGHT"},
                                                {"--sum a=1 --quantile 99.9", "between 0 and 1"},
                                                {"--all a=1 --confidence 90", "at most 0.99"},
                                                {"--all a=1 --questions q", "excludes"}}));
  check_failure(shell("maxpca risk m.json " + flags), 2, message);
}

TEST_CASE("sums of a lower tail mirror those of the upper", "[slow]") {
  const Shell shell;
  const MatrixXd losses = sample_logistic(2, 0.5, 900).array().log();
  shell.write_table("losses.csv", {"a", "b"}, losses);
  shell.write_table("returns.csv", {"a", "b"}, -losses);
  REQUIRE(shell("maxpca fit losses.csv --rank 1 --out up.json && maxpca fit returns.csv --rank 1 "
                "--lower-tail --out low.json")
              .status == 0);
  const auto up = shell("maxpca risk up.json --sum a=0.3,b=0.7 --quantile 0.999 --json").json();
  const auto low = shell("maxpca risk low.json --sum a=0.3,b=0.7 --quantile 0.999 --json").json();
  CHECK(up["expected_shortfall"] > up["value_at_risk"]);
  CHECK(low["value_at_risk"] == -up["value_at_risk"].get<double>());
  CHECK(low["expected_shortfall"] == -up["expected_shortfall"].get<double>());
  CHECK(low["interval"][0] == -up["interval"][1].get<double>());
  const auto again =
      shell("maxpca risk low.json --sum a=0.3,b=0.7 --json --above " + low["value_at_risk"].dump())
          .json();
  CHECK_THAT(again["probability"].get<double>(), WithinRel(0.001, 0.01));
}

TEST_CASE("a model of format version 1 answers as it did, and says to fit again") {
  const Shell shell;
  const std::string risk = "maxpca risk '" + test_file("io/models/version1.json") + "' ";
  const Outcome old = shell(risk + "--any Mühlau=90,Talheim=90 --json");
  CHECK_THAT(old.err, says("fit again"));
  CHECK(old.json()["probability"] == old.json()["max_stable_probability"]);
  CHECK(old.json()["interval"].is_null());
  check_failure(shell(risk + "--all Mühlau=90 --given Talheim=90"), 1, "fit it again");
}

TEST_CASE("backtest scores the law beside its two rivals", "[slow]") {
  const Shell shell;
  shell.write_table("t.csv", {"a", "b", "c"},
                    with_gaps(elliptical_sample(4000, 3, 0.5, 0, 1), 0.05, 1));
  const auto scores = shell("maxpca backtest t.csv --json").json();
  CHECK(scores["law"]["deviance"] < scores["max_stable"]["deviance"]);
  CHECK(scores["gaussian"]["ratio"] ==
        scores["gaussian"]["expected"].get<double>() / scores["observed"].get<double>());
  CHECK_THAT(shell("maxpca backtest t.csv").out, says("Gaussian copula"));
  check_failure(shell("head -100 t.csv | maxpca backtest -"), 1, "at least 160");
}

}  // namespace
