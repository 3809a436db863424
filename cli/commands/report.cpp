#include <utility>

#include <maxpca/io/tables/stations.hpp>
#include <maxpca/report/report.hpp>

#include "flags.hpp"
#include "questions.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class ReportCommand {
 public:
  void declare(CLI::App& app) {
    app.add_option("--out", out_, "Write the page to this file.")
        ->required()
        ->type_name("FILE.html");
    add_count(app, "--rank", request_.options.rank,
              "Show this many components. The default is the suggested number, or else at most 6.");
    add_ranks_flag(app, request_.options.ranks);
    add_count(
        app, "--folds", options_.folds,
        "Find the loss on unseen rows by leaving out each of N blocks in turn. The default is 3.",
        2);
    add_file(app, "--stations", stations_,
             "Draw maps from this table, if the data have no positions. It needs the columns "
             "name, lat and lon, and may name the next station in downstream.");
    add_file(app, "--questions", questions_,
             "Answer the questions in this file. Each line holds the flags of one, as for "
             "'maxpca risk'.");
    add_rows_per_year_flag(app, request_.options.rows_per_year, "counted from the dates");
    add_analysis_flags(app, request_);
  }

  void run() {
    check_output_path(out_, request_.data.paths);
    if (stations_) check_output_path(out_, {*stations_});
    if (questions_) check_output_path(out_, {*questions_});
    Dataset data = request_.data.read();
    if (stations_) data.stations = maxpca::io::read_stations(path_of(*stations_), data.names);
    // The page draws the path anyway, so its components come from there.
    if (!request_.options.ranks) request_.options.ranks = maxpca::RankRange{};
    const Analysis analysis = request_.analysis_of(std::move(data));
    const maxpca::Report report = report_of(analysis);
    tell(report.notes);
    write_file(out_, [&] { maxpca::io::write_atomically(path_of(out_), report.html); });
    tell("note", "wrote " + out_ + ": rank " + std::to_string(analysis.rank()) + " explains " +
                     percent(analysis.explained()));
  }

 private:
  maxpca::Report report_of(const Analysis& analysis) {
    std::vector<AskedQuestion> asked;
    if (questions_) asked = read_questions(*questions_, analysis.rows_per_year().has_value());
    for (const AskedQuestion& one : asked) options_.questions.push_back({one.question, one.text});
    options_.spelling = as_flag;
    try {
      return maxpca::make_report(analysis, options_);
    } catch (const maxpca::QuestionError& error) {
      throw with_place(error, asked);
    }
  }

  AnalysisRequest request_;
  maxpca::ReportOptions options_;
  std::string out_;
  std::optional<std::string> stations_;
  std::optional<std::string> questions_;
};

}  // namespace

void add_report(CLI::App& program) {
  add_command<ReportCommand>(
      program, "report",
      "Write a page of findings, risk figures and plots\nThe page is a single HTML file that needs "
      "no network, so you can pass it around.",
      "  maxpca report floods.csv --out report.html\n"
      "  maxpca report floods.csv --rank 6 --stations stations.csv --out report.html\n"
      "  maxpca report gauges/ --window 7 --questions questions.txt --out report.html");
}

}  // namespace cli
