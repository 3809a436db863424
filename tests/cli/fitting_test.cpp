#include <maxpca/spectral/estimate.hpp>

#include "support/program.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("fit prints matrices whose plain loss is the loss that it prints") {
  const Shell shell;
  const auto measure =
      estimate_spectral_measure(shell.write_floods(), Threshold::level(40), Norm::sum);
  const auto fit =
      shell("maxpca fit - --rank 2 --threshold 40 --norm sum --json < floods.csv").json();
  CHECK(fit["exceedances"] == measure.size());
  CHECK(fit["variables"] == nlohmann::json{"a", "b", "c", "d", "e"});
  CHECK_THAT(plain_loss(measure, matrix_of(fit["decoder"]), matrix_of(fit["encoder"])),
             WithinRel(fit["loss"].get<double>(), 1e-12));

  const Outcome summary = shell("maxpca fit floods.csv --rank 2");
  CHECK_THAT(summary.out,
             says("5 variables, 900 rows") && says("a 1.00") && says("Worst explained"));
  CHECK(summary.err.empty());  // No progress bar, as this is no terminal.
}

TEST_CASE("a model remembers its least-error codes, and fit says how firm the components are") {
  const Shell shell;
  shell.write_floods();
  const auto usual = shell("maxpca fit floods.csv --rank 2 --json").json();
  const auto best = shell("maxpca fit floods.csv --rank 2 --codes best --out m.json --json").json();
  CHECK(best["codes"] == "best");
  CHECK(best["loss"] < usual["loss"]);
  CHECK(usual["recurrence"][0] > 0.9);
  CHECK(usual["other_leaders"].size() == 2);
  shell.write("new.csv", "a,b,c,d,e\nNA,NA,30,30,30\n");
  CHECK_THAT(shell("maxpca reconstruct m.json new.csv").out, says("a,b,c,d,e") && !says("NA"));
  const auto compared = shell("maxpca compare floods.csv --rank 2 --codes best --json").json();
  CHECK(compared["best_codes"]["loss"] == best["loss"]);
  CHECK_THAT(compared["max_stable"]["absolute_error"].get<double>(),
             WithinRel(usual["loss"].get<double>(), 1e-9));
}

TEST_CASE("a terminal gets a progress bar, which is erased at the end") {
  const Shell shell;
  shell.write_floods();
  const Outcome terminal =
      shell("script -qec 'maxpca fit floods.csv --rank 2 > summary.txt' /dev/null");
  CHECK_THAT(terminal.out,
             says("fitting [###") && says("100%") && Catch::Matchers::EndsWith("\r\033[K"));
  CHECK_THAT(read_file(shell.file("summary.txt")), !says("fitting"));
}

TEST_CASE("path, compare, bootstrap and stability give their keys") {
  const Shell shell;
  shell.write_floods();
  const auto path = shell("maxpca path floods.csv --folds 2 --starts 4 --json").json();
  CHECK(path["suggested_rank"] == 2);
  CHECK(path["fits"].size() == 5);
  CHECK(path["fits"][0]["held_out_loss"] > path["fits"][1]["held_out_loss"]);
  CHECK_THAT(shell("maxpca path floods.csv --ranks 1:4 --starts 4").out,
             says("Suggested rank 2: "));
  CHECK(shell("maxpca path floods.csv --ranks 1:1 --json").json()["suggested_rank"].is_null());

  const auto compared = shell("maxpca compare floods.csv --rank 2 --json").json();
  CHECK(compared["drees_sabourin"]["eigenvalues"].size() == 5);
  CHECK(compared["cooley_thibaud"]["eigenvalues"].size() == 5);
  CHECK(compared["cooley_thibaud"]["components"].size() == 2);
  CHECK(compared["janssen_wan"]["centers"].size() == 2);
  CHECK_THAT(shell("maxpca compare floods.csv --rank 2").out,
             says("Cooley-Thibaud PCA") && says("mean squared error"));

  const std::string resample = "maxpca bootstrap floods.csv --rank 2 --replicates 10 --starts 2";
  const auto intervals = shell(resample + " --json").json();
  CHECK(intervals["loss_interval"][0] < intervals["loss_interval"][1]);
  CHECK_THAT(shell(resample).out, says("90% intervals from 10 resamples"));

  const auto stable =
      shell("maxpca stability floods.csv --rank 2 --thresholds 10,20 --json").json();
  CHECK(stable["thresholds"][1]["threshold"] == 20);
  CHECK_THAT(shell("maxpca stability floods.csv --rank 2 --starts 2").out,
             says("least similarity"));
}

TEST_CASE("degenerate columns are set aside, and weak data is warned of") {
  const Shell shell;
  MatrixXd values = sample_logistic(5, 0.5, 100);
  values.col(1).setConstant(7);
  values.col(2).setConstant(NAN);
  values.col(3) = values.col(3).cwiseMin(4);  // A gauge that overflows.
  values(5, 0) = NAN;
  shell.write_table("t.csv", {"good", "stuck", "dead", "capped", "fine"}, values);
  const Outcome outcome = shell("maxpca fit t.csv --rank 1 --threshold 30 --json");
  CHECK(outcome.json()["variables"] == nlohmann::json{"good", "capped", "fine"});
  CHECK_THAT(outcome.err, says("empty: dead") && says("constant: stuck") &&
                              says("masked 1 missing cell") && says("are equal in capped"));
  CHECK_THAT(shell("maxpca fit t.csv --rank 1 --exceedances 5 --exclude capped").err,
             says("the fit is uncertain"));
  CHECK(shell("maxpca fit t.csv --rank 1 --missing drop-rows --json").json()["rows"] == 99);
  check_failure(shell("maxpca fit t.csv --rank 1 --missing error"), 1, "line 7, column good");
  CHECK_THAT(shell("maxpca fit t.csv --rank 1 --threshold 99").err,
             says("ever to pass the threshold: good"));
  CHECK_THAT(shell("maxpca fit t.csv --rank 1 --threshold 0.5").err,
             says("100 of 100 rows count as extreme"));
  check_failure(shell("maxpca compare t.csv --rank 1"), 1, "--missing drop-rows");
}

TEST_CASE("bad data ends with status 1, and bad usage with 2") {
  const Shell shell;
  shell.write_floods();
  shell.write("one.csv", "a,b\n1.5,2.5\n");
  shell.write("holes.csv", "a,b\n1.5,NA\n2.5,NA\nNA,1.5\nNA,0.5\n");
  shell.write("word.csv", "a,b\n1.5,2.5\n3.5,oops\n0.5,1.5\n2.5,7.5\n");
  check_failure(shell("maxpca fit one.csv --rank 1"), 1, "at least 2 rows");
  check_failure(shell("maxpca fit holes.csv --rank 1 --missing drop-rows"), 1, "leaves none");
  check_failure(shell("maxpca fit word.csv --rank 1"), 1, "word.csv: line 3");
  check_failure(shell("maxpca fit absent.csv --rank 1"), 1, "absent.csv");
  check_failure(shell("maxpca fit floods.csv --rank 6"), 1, "(5), got 6");
  check_failure(shell("maxpca fit floods.csv --rank 1 --threshold 900"), 1, "at least one row");
  check_failure(shell("maxpca"), 2, "subcommand");
  check_failure(shell("maxpca fit"), 2, "is required");
  check_failure(shell("maxpca fit floods.csv"), 2, "--rank");
  for (const std::string flags : {"--seed -1", "--starts 0", "--threshold nan", "--norm median",
                                  "--threads 1.5", "--threshold 5 --exceedances 9", "--unknown"}) {
    check_failure(shell("maxpca fit floods.csv --rank 2 " + flags), 2,
                  flags.substr(0, flags.find(' ')));
  }
  check_failure(shell("maxpca path floods.csv --ranks 3:2"), 2, "FIRST:LAST");
  CHECK_THAT(shell("maxpca fit --help").out, says("--threshold") && says("Examples:"));
}

TEST_CASE("sample draws each law, and pipes into fit") {
  const Shell shell;
  const auto logistic =
      shell("maxpca sample logistic --dimension 3 --beta 0.5 --rows 20 --seed 4").table();
  CHECK(distance(logistic.values, sample_logistic(3, 0.5, 20, 4)) == 0);
  shell.write("a.csv", "gauge,f1,f2\nup,1,0\ndown,0.5,0.5\nside,0,1\n");
  shell.write("line.csv", "0,1,2,3,4\n1,0,1,2,3\n2,1,0,1,2\n3,2,1,0,1\n4,3,2,1,0\n");
  shell.write("atoms.csv", "x,y,weight\n1,0.5,2\n0.5,1,0\n");
  const auto piped = shell(
                         "maxpca sample max-linear --coefficients a.csv --rows 4000 | maxpca fit - "
                         "--rank 2 --json")
                         .json();
  CHECK(piped["variables"] == nlohmann::json{"up", "down", "side"});
  CHECK(piped["explained"] > 0.95);
  CHECK(shell("maxpca sample latent-logistic --coefficients a.csv --beta 0.5 --rows 9")
            .table()
            .values.cols() == 3);
  CHECK(shell("maxpca sample husler-reiss --variogram line.csv --rows 9").table().values.cols() ==
        5);
  const MatrixXd ray = shell("maxpca sample measure --atoms atoms.csv --rows 9").table().values;
  CHECK(distance(ray.col(0), 2 * ray.col(1)) == 0);
}

TEST_CASE("decluster keeps the peak's date, and respects a break") {
  const Shell shell;
  shell.write("daily.csv",
              "date,q\n2001-08-30,1.5\n2001-08-31,9.5\n2002-06-01,8.5\n2002-06-02,2.5\n");
  CHECK(shell("maxpca decluster daily.csv --window 3").out ==
        "date,q\n2001-08-31,9.5\n2002-06-01,8.5\n");
  CHECK(shell("maxpca decluster daily.csv --window 3 --lower-tail").out ==
        "date,q\n2001-08-30,1.5\n2002-06-02,2.5\n");
}

TEST_CASE("all forms of the sample table give one loss", "[data]") {
  const Shell shell;
  const auto loss = [&](const std::string& file) {
    return shell("maxpca fit '" + file + "' --rank 2 --threshold 5 --json").json()["loss"];
  };
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(data_file("inputs"))) {
    CHECK(loss(entry.path().string()) == loss(data_file("inputs/clean.csv")));
    ++files;
  }
  CHECK(files == 8);
}

TEST_CASE("the German rain is fitted as it stands", "[data][slow]") {
  const Outcome outcome =
      Shell()("maxpca fit $DATA/german_rain_daily.csv --rank 5 --na=-999 --json");
  CHECK(outcome.json()["variables"].size() == 270);
  CHECK(outcome.json()["set_aside"].size() == 3);
  CHECK(outcome.json()["labels"] == nlohmann::json{"date"});
}

}  // namespace
