#include <unistd.h>

#include <maxpca/io/read_dataset.hpp>
#include <maxpca/report/report.hpp>

#include "support/program.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Opens report.html in headless Chromium, and checks what holds for every report, wide and narrow.
nlohmann::json inspect_report(const Shell& shell) {
  shell.write("inspect.html", read_file(test_file("cli/inspect.html")));
  const Outcome browser = shell(
      std::string("'" MAXPCA_CHROMIUM "'") + (::geteuid() == 0 ? " --no-sandbox" : "") +
      " --headless --hide-scrollbars --disable-gpu --disable-quic --no-first-run "
      "--disable-background-networking"
      " --disable-component-update --disable-sync --user-data-dir=profile --enable-logging=stderr"
      " --allow-file-access-from-files --dump-dom \"file://$PWD/inspect.html\"");
  INFO(browser.err);
  CHECK_THAT(browser.err, !says("CONSOLE"));
  const std::size_t begin = browser.out.find("FOUND[{");
  REQUIRE(begin != std::string::npos);
  auto found =
      nlohmann::json::parse(browser.out.substr(begin + 5, browser.out.rfind("END") - begin - 5));
  for (const char* fault :
       {"requests", "foreign", "silent", "clipped", "crowded", "shrunk", "overflows"}) {
    CAPTURE(fault);
    CHECK(found[0][fault] == 0);
    CHECK(found[1][fault] == 0);
  }
  return found[0];
}

TEST_CASE("a report needs no option but --out, and checks its stations") {
  const Shell shell;
  shell.write_floods();
  REQUIRE(shell("maxpca report floods.csv --out report.html").status == 0);
  CHECK_THAT(read_file(shell.file("report.html")),
             says("2 components explain") && says("held-out loss") && !says("-nan") &&
                 !says(" nan") && !says("\"nan") && !says("\"NA\""));

  const auto with_stations = [&](const std::string& text) {
    shell.write("s.csv", text);
    return shell("maxpca report floods.csv --out r.html --stations s.csv --ranks 1:2 --starts 1");
  };
  CHECK_THAT(with_stations("Name;Latitude;Longitude\na;48,5;10,5\n").err,
             says("want of a position: b, c, d, e"));
  check_failure(with_stations("name,lat,lon\nx,48.5,10.5\n"), 1, "names none of the variables");
  check_failure(with_stations("name,lat,lon\na,148.5,10.5\n"), 1, "line 2");
  check_failure(with_stations("name,lat,lon,downstream\na,48.5,10.5,z\n"), 1,
                "'z' is not in the file");
  check_failure(with_stations("name,lat\na,48.5\n"), 1, "lon");
  shell.write("q.txt", "--all a=1%\n--all z=1%\n");
  check_failure(shell("maxpca report floods.csv --ranks 1:1 --questions q.txt --out r.html"), 1,
                "q.txt, line 2: the model has no variable 'z'");
}

TEST_CASE("a report at a given rank shows the fit that fit finds") {
  const Shell shell;
  // So short a search ends in a local minimum, which the fits along a path would leave.
  const std::string flags = " t.csv --rank 3 --starts 1 --hops 0";
  REQUIRE(shell("maxpca sample logistic --dimension 12 --beta 0.6 --rows 600 > t.csv").status == 0);
  const double loss = shell("maxpca fit --json" + flags).json()["loss"];
  REQUIRE(shell("maxpca report --out report.html" + flags).status == 0);
  CHECK_THAT(read_file(shell.file("report.html")), says("(loss " + text::significant(loss) + ')'));
}

TEST_CASE("the library writes the page that the program writes") {
  const Shell shell;
  shell.write_floods();
  REQUIRE(shell("maxpca report floods.csv --starts 2 --out report.html").status == 0);
  AnalysisOptions options;
  options.starts = 2;
  write_report(shell.file("own.html"),
               analyse(io::read_dataset(shell.file("floods.csv")), options));
  CHECK(read_file(shell.file("own.html")) == read_file(shell.file("report.html")));
}

TEST_CASE("each option that the library can advise on is a flag of the program") {
  const std::string help = Shell()("maxpca fit --help; maxpca decluster --help").out;
  for (int option = 0; option <= static_cast<int>(Option::window); ++option) {
    std::string flag = name_of(static_cast<Option>(option));
    std::replace(flag.begin(), flag.end(), '_', '-');
    if (flag == "long-form") flag = "long";
    CHECK_THAT(help, says("--" + flag + " "));
  }
}

TEST_CASE("names stay text in a browser", "[browser]") {
  const Shell shell;
  shell.write_table("<i>.csv",
                    {"<script>x()</script>", "\"><img src=x>", "a & b", std::string(90, 'w')},
                    sample_logistic(4, 0.5, 400));
  shell.write("s.csv",
              "name,lat,lon,downstream\n<script>x()</script>,48.5,10.5,a & b\na & b,48.5,11.5,\n");
  shell.write("q.txt", "--all '<script>x()</script>=1%'\n--sum *=1 --quantile 0.99\n");
  REQUIRE(
      shell("maxpca report '<i>.csv' --rank 2 --stations s.csv --questions q.txt --out report.html")
          .status == 0);
  const auto found = inspect_report(shell);
  CHECK(found["sections"] == nlohmann::json{"findings", "reading", "questions", "together", "maps",
                                            "drivers", "events", "levels", "law", "elbow",
                                            "matrices", "errors", "pairs", "chi"});
  CHECK(found["named"] == 4);
  CHECK(found["rivers"] == 2);
  CHECK(found["answers"] == 2);
  CHECK(found["findings"] >= 5);
  CHECK(found["bands"] == 2 + 4);
  CHECK(found["bars"] == 2 * 3);
  CHECK(found["methods"] == 3 + 4);
  CHECK(found["events"] == 8);
  CHECK(found["event_maps"] == 8);
}

TEST_CASE("a grid's maps fill every cell", "[browser]") {
  const Shell shell;
  std::vector<std::string> names;
  std::string stations = "name,lat,lon\n";
  for (int cell = 0; cell < 450; ++cell) {
    names.push_back("c" + std::to_string(cell));
    stations += names.back() + "," + std::to_string(40 + cell / 25) + "," +
                std::to_string(cell % 25) + "\n";
  }
  shell.write("s.csv", stations);
  shell.write_table("grid.csv", names, 1e-5 * sample_logistic(450, 0.4, 100));
  REQUIRE(shell("maxpca report grid.csv --ranks 1:1 --starts 1 --stations s.csv --out report.html")
              .status == 0);
  CHECK(inspect_report(shell)["cells"] == 450);
}

TEST_CASE("the Danube report draws the river network for each component", "[browser][data]") {
  const Shell shell;
  REQUIRE(shell("maxpca report $DATA/danube_events.csv --threshold 10 --rank 6 --ranks 5:6 "
                "--stations $DATA/danube_stations.csv --out report.html")
              .status == 0);
  const auto found = inspect_report(shell);
  CHECK(found["maps"] == 6);
  CHECK(found["rivers"] == 6 * 30);
}

TEST_CASE("a report of 270 gauges names them all, and stays small", "[browser][data][slow]") {
  const Shell shell;
  REQUIRE(shell("maxpca report $DATA/german_rain_daily.csv --na=-999 --ranks 4:6 --stations "
                "$DATA/german_rain_stations.csv --out report.html")
              .status == 0);
  CHECK(inspect_report(shell)["named"] == 270);
  CHECK(std::filesystem::file_size(shell.file("report.html")) < 1'000'000);
}

}  // namespace
