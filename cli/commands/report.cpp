#include <utility>

#include <maxpca/io/tables/stations.hpp>
#include <maxpca/report/report.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
#include "options/checks.hpp"
#include "questions.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class ReportCommand {
 public:
  void declare(Flags& flags) {
    add_required_file(flags, "--out", out_, "Write the page to this file.").value = "FILE.html";
    add(flags,
        options::rank(
            request_.options,
            "Show this many components. The default is the suggested number, or else at most 6."));
    add(flags, options::ranks(request_.options));
    add(flags, options::report(options_));
    add_file(flags, "--stations", stations_,
             "Draw maps from this table, if the data have no positions. It needs the columns "
             "name, lat and lon, and may name the next station in downstream.");
    add_file(flags, "--questions", questions_,
             "Answer the questions in this file. Each line holds the flags of one, as for "
             "'maxpca risk'.");
    add(flags, options::margins(request_.options));
    add(flags, options::data_model(request_.options));
    add_analysis_flags(flags, request_);
  }

  void run() {
    std::vector<std::string> inputs = request_.data.paths;
    for (const auto& file : {stations_, questions_}) {
      if (file) inputs.push_back(*file);
    }
    check_output_path(out_, std::move(inputs));
    Dataset data = request_.data.read();
    if (stations_) data.stations = maxpca::io::read_stations(path_of(*stations_), data.names);
    request_.options.quick_path = true;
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

Command report_command() {
  return {
      "report",
      "Write a page of findings, risk figures and plots\nThe page is a single HTML file that needs "
      "no network, so you can pass it around.",
      "  maxpca report floods.csv --out report.html\n"
      "  maxpca report floods.csv --rank 6 --stations stations.csv --out report.html\n"
      "  maxpca report gauges/ --window 7 --questions questions.txt --out report.html",
      action_of<ReportCommand>};
}

}  // namespace cli
