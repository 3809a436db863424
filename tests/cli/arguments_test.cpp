// What goes into the command line, and where the output goes.

#include <string>

#include "support/program.hpp"

namespace {

using namespace support;

TEST_CASE("a model on standard output stands alone there") {
  const Shell shell;
  shell.write_floods();
  const std::string model =
      shell("maxpca fit floods.csv --rank 2 --out m.json >/dev/null; cat m.json").out;
  for (const std::string rest :
       {"/dev/stdout", "/dev/stdout --json | cat", "same.json >same.json; cat same.json"}) {
    const Outcome outcome = shell("maxpca fit floods.csv --rank 2 --out " + rest);
    CHECK((outcome.out == model));
    CHECK_THAT(outcome.err, says("loss"));
  }
}

TEST_CASE("path suggests the first of its ranks, if that is the true one") {
  const Shell shell;
  shell.write_floods();
  CHECK(shell("maxpca path floods.csv --ranks 2:4 --json").json()["suggested_rank"] == 2);
}

TEST_CASE("compare counts the rows that it dropped") {
  const Shell shell;
  MatrixXd values = shell.write_floods();
  values.col(1).head(100).setConstant(NAN);
  values.row(333).setConstant(1e9);
  shell.write_table("gaps.csv", {"a", "b", "c", "d", "e"}, values);
  CHECK(shell("maxpca compare gaps.csv --rank 2 --missing drop-rows --json")
            .json()["janssen_wan"]["rows"][0] == 333);
}

TEST_CASE("a number too small for a double is zero") {
  const Shell shell;
  shell.write_floods();
  const auto loss_with = [&](const std::string& cell) {
    return shell("(cat floods.csv; echo 1,1,1,1," + cell + ") | maxpca fit - --rank 2 --json")
        .json()["loss"];
  };
  CHECK(loss_with("1e-400") == loss_with("0"));
}

TEST_CASE("names with brackets, and empty values, are taken as they are written") {
  const Shell shell;
  shell.write_table("[x]", {"Q [m3/s]", "[a]", "[[b]]", "{}", "%%"}, shell.write_floods());
  const auto variables = [&](const std::string& flags) {
    return shell("maxpca fit '[x]' --rank 1 --json " + flags).json()["variables"].dump();
  };
  CHECK(variables("--columns '[a],Q [m3/s]'") == R"(["[a]","Q [m3/s]"])");
  CHECK(variables("--columns='[[b]]' --columns {} --columns %%") == R"(["[[b]]","{}","%%"])");
  CHECK(variables("--exclude '[a]' --labels '%%,Q [m3/s]'") == R"(["[[b]]","{}"])");
  const Outcome asked = shell(
      "maxpca fit '[x]' --rank 1 --out '[m]' >&2 && maxpca risk '[m]' --json --all '[a]=1%,Q "
      "[m3/s]=1%'");
  CHECK(asked.json()["levels"][1]["variable"] == "Q [m3/s]");
  for (const std::string empty : {"--out ''", "--out="}) {
    check_failure(shell("maxpca fit floods.csv --rank 1 " + empty + " --json"), 1,
                  "needs a file's name");
  }
}

TEST_CASE("the help fits a terminal, and the manual page has every subcommand") {
  const Shell shell;
  const std::string manual = shell("maxpca manual").out;
  for (const std::string name : {"fit", "risk", "simulate", "sample logistic"}) {
    const std::string help = "maxpca " + name + " --help";
    CHECK(shell(help + " | grep -v '^  maxpca' | grep -c '.\\{81\\}'").out == "0\n");
    CHECK_THAT(shell(help).out, says("Usage: maxpca " + name));
    CHECK_THAT(manual, says(".SS \\&maxpca " + name));
  }
  CHECK_THAT(manual, says("\\-\\-threshold X") && says("Fit this many components"));
}

TEST_CASE("bash completes subcommands, flags and their choices") {
  const Shell shell;
  shell.write("try", R"sh(source <(maxpca completion bash)
COMP_WORDS=(maxpca "$@"); COMP_CWORD=$#; _maxpca maxpca "${@: -1}"; echo "${COMPREPLY[*]}")sh");
  CHECK(shell("bash try b").out == "backtest bootstrap\n");
  CHECK(shell("bash try fit data.csv --thre").out == "--threshold --threads\n");
  CHECK(shell("bash try fit --norm ''").out == "max sum euclidean\n");
  CHECK(shell("bash try sample logistic --b").out == "--beta\n");
  CHECK(shell("bash try fit ''").out == "\n");  // The shell then offers files.
}

}  // namespace
