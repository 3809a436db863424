#include <maxpca/io/models/model_file.hpp>

#include "support/program.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("a stored model is applied by name, and labels are carried as text") {
  const Shell shell;
  shell.write_floods();
  REQUIRE(shell("maxpca fit floods.csv --rank 2 --out m.json").status == 0);
  const DataModel fitted = io::load_model(shell.file("m.json"));
  shell.write(
      "new.csv",
      "note;e;d;extra;c;b;a\n=cmd();5,5;4,5;0,5;3,5;2,5;1000000000\ncalm;1,5;1,5;0,5;1,5;1,5;\n");
  const MatrixXd rows{{1e9, 2.5, 3.5, 4.5, 5.5}, {NAN, 1.5, 1.5, 1.5, 1.5}};

  const Outcome rebuilt = shell("maxpca reconstruct m.json new.csv");
  CHECK(distance(rebuilt.table().values, reconstruct(fitted, rows)) == 0);
  CHECK_THAT(rebuilt.out, says("note,a,b,c,d,e\n'=cmd(),"));
  CHECK_THAT(rebuilt.err, says("1 value beyond the fitted range, in a"));
  CHECK(distance(shell("maxpca encode m.json new.csv").table().values, encode(fitted, rows)) == 0);
  CHECK(distance(shell("maxpca reconstruct m.json new.csv --scale frechet").table().values,
                 reconstruct(fitted, rows, Scale::frechet)) == 0);

  shell.write("short.csv", "a,b,c,d\n1.5,2.5,3.5,4.5\n");
  check_failure(shell("maxpca encode m.json short.csv"), 1, "lacks the model's variables: e");
  check_failure(shell("maxpca encode floods.csv floods.csv"), 1, "not valid JSON");
}

TEST_CASE("new data is matched by station numbers, or by position if there was never a header") {
  const Shell shell;
  shell.write_table("ids.csv", {"6335", "6336"}, sample_logistic(2, 0.5, 200));
  REQUIRE(shell("maxpca fit ids.csv --rank 2 --out ids.json").status == 0);
  CHECK_THAT(
      shell("printf '6336,6335\\n2,3\\n' | maxpca reconstruct ids.json -").table().values(0, 0),
      WithinRel(3.0, 1e-12));

  REQUIRE(shell("tail -n +2 ids.csv | maxpca fit - --rank 2 --out bare.json").status == 0);
  shell.write("numbered.csv", "7,2.5,3.5\n8,1.5,4.5\n");
  check_failure(shell("maxpca reconstruct bare.json numbered.csv"), 1, "no header and 3 variables");
  CHECK_THAT(shell("maxpca reconstruct bare.json numbered.csv --exclude 1").table().values(0, 0),
             WithinRel(2.5, 1e-12));
  check_failure(shell("maxpca reconstruct ids.json numbered.csv --exclude 1"), 1,
                "lacks the model's variables: 6335, 6336");
}

TEST_CASE("a partial norm is warned of once, and only beside the max-stable figures") {
  const Shell shell;
  shell.write_floods();
  REQUIRE(shell("maxpca fit floods.csv --rank 2 --norm sum --out m.json").status == 0);
  shell.write("q.txt", "--all a=1%,b=1%\n--any a=1%,b=1%\n");
  const std::string risk = "maxpca risk m.json --questions q.txt";
  CHECK(shell(risk + " 2>&1 | grep -c 'the sum norm'").out == "0\n");
  CHECK(shell(risk + " --json 2>&1 | grep -c 'the sum norm'").out == "1\n");
}

TEST_CASE("chi and simulate answer from a stored model") {
  const Shell shell;
  shell.write_table("t.csv", {"a", "b, lower", "c=3"}, sample_logistic(3, 0.5, 900));
  REQUIRE(shell("maxpca fit t.csv --rank 2 --out m.json").status == 0);
  CHECK_THAT(shell("maxpca fit t.csv --rank 2 --norm sum --out s.json && maxpca chi s.json").err,
             says("fit with --norm max"));
  CHECK(shell("maxpca chi m.json").table().values.rows() == 3);
  CHECK(shell("maxpca chi m.json --json").json()["empirical"][1][1] == 1);
  const io::Table events = shell("maxpca simulate m.json --rows 50").table();
  CHECK(events.names == std::vector<std::string>{"a", "b, lower", "c=3"});
  CHECK(events.values.rows() == 50);
}

TEST_CASE("--lower-tail fits the negated data, and answers in the data's units") {
  const Shell shell;
  shell.write_table("losses.csv", {"a", "b", "c", "d", "e"}, -shell.write_floods());
  CHECK(shell("maxpca fit losses.csv --rank 2 --lower-tail --out low.json --json").json()["loss"] ==
        shell("maxpca fit floods.csv --rank 2 --out high.json --json").json()["loss"]);
  CHECK(shell("maxpca risk low.json --all a=-99,c=-99 --json").json()["probability"] ==
        shell("maxpca risk high.json --all a=99,c=99 --json").json()["probability"]);
}

TEST_CASE("a failed or interrupted run leaves the old file whole, and nothing else") {
  const Shell shell;
  shell.write_floods();
  shell.write("m.json", "old");
  check_failure(shell("(ulimit -f 4; maxpca fit floods.csv --rank 2 --out m.json)"), 1,
                "cannot write");
  const Outcome interrupted = shell(
      "timeout --preserve-status -s INT 0.5 maxpca fit floods.csv --rank 2 --starts 99999999 --out "
      "m.json");
  CHECK(interrupted.status == 130);
  CHECK(read_file(shell.file("m.json")) == "old");
  CHECK(shell("ls -A").out == ".err\n.out\nfloods.csv\nm.json\n");
  check_failure(shell("maxpca fit floods.csv --rank 2 --out floods.csv"), 1, "an input");
  check_failure(shell("maxpca fit floods.csv --rank 2 --out absent/m.json"), 1, "does not exist");
}

TEST_CASE("a closed pipe ends quietly, and a full disk is an error") {
  const Shell shell;
  const std::string sample = "maxpca sample logistic --dimension 3 --beta 0.5 --rows 50000";
  const Outcome piped = shell(sample + " | head -1");
  CHECK(piped.out == "X1,X2,X3\n");
  CHECK(piped.err.empty());
  if (!std::filesystem::exists("/dev/full")) return;
  check_failure(shell(sample + " > /dev/full"), 1, "No space left");
  check_failure(shell("maxpca --help > /dev/full"), 1, "No space left");
}

}  // namespace
