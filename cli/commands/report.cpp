#include <algorithm>
#include <set>
#include <stdexcept>

#include <maxpca/io/atomic_file.hpp>

#include "flags.hpp"
#include "report/findings.hpp"
#include "stored.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class ReportCommand {
 public:
  void declare(CLI::App& app) {
    app.add_option("--out", out_, "The page to write")->required()->type_name("FILE.html");
    add_count(app, "--rank", rank_, "The rank to show (default: the suggested one, or else 6)");
    add_ranks_flag(app, ranks_);
    add_count(app, "--folds", folds_, "Blocks of rows for the held-out curve (default: 3)", 2);
    app.add_option("--stations", stations_, "Adds maps: name, lat, lon and optionally downstream")
        ->type_name("FILE");
    add_study_flags(app, study_);
  }

  void run() const {
    check_output_path(out_, study_.source.path);
    if (stations_) check_output_path(out_, *stations_);
    const Dataset data = load_dataset(study_);
    report::Findings findings{study_, data, {}, {}, {}, 0, {}, {}, {}};
    if (stations_) place_stations(findings);
    if (const auto caveat = norm_warning(study_.norm)) warn(findings, *caveat);

    const RankRange ranks = ranks_to_fit(data.variables());
    findings.path = fit_study_path(study_, data, ranks.first, ranks.last);
    findings.suggestion = maxpca::suggest_rank(data.measure, findings.path);
    choose_rank(findings, ranks);
    cross_validate(findings, ranks);

    const std::string page = report::page(findings);
    write_file(out_, [&] { maxpca::io::write_atomically(out_, page); });
    tell("note", "wrote " + out_ + ": rank " + std::to_string(findings.rank) + " explains " +
                     percent(findings.fit().explained));
  }

 private:
  static void warn(report::Findings& findings, const std::string& message) {
    tell("warning", findings.warnings.emplace_back(message));
  }

  RankRange ranks_to_fit(Index variables) const {
    RankRange ranks = ranks_.value_or(RankRange{1, std::min<Index>(12, variables)});
    if (!rank_) return ranks;
    maxpca::detail::check_rank(*rank_, variables);
    return {std::min(ranks.first, *rank_), std::max(ranks.last, *rank_)};
  }

  void choose_rank(report::Findings& findings, RankRange ranks) const {
    if (rank_) {
      findings.rank = *rank_;
    } else if (findings.suggestion.rank) {
      findings.rank = *findings.suggestion.rank;
      findings.why_this_rank = "The loss has its elbow at this rank.";
    } else {
      constexpr Index readable = 6;
      findings.rank =
          std::clamp(std::min(readable, findings.data.variables() / 2), ranks.first, ranks.last);
      findings.why_this_rank =
          "The data suggest no rank, so this one is a default; --rank sets another.";
    }
  }

  void place_stations(report::Findings& findings) const {
    findings.stations = report::read_stations(*stations_);
    std::set<std::string> placed;
    for (const report::Station& station : findings.stations) placed.insert(station.name);
    std::vector<std::string> lost;
    for (const std::string& name : findings.data.table.names) {
      if (placed.count(name) == 0) lost.push_back(name);
    }
    if (lost.size() == findings.data.table.names.size()) {
      throw std::runtime_error(*stations_ + " names none of the variables: " + listed(lost, 4));
    }
    if (!lost.empty()) warn(findings, "not on the maps, for want of a position: " + listed(lost));
  }

  /// The curve only illustrates, so it gets a shorter search, and the page can do without it.
  void cross_validate(report::Findings& findings, RankRange ranks) const {
    ProgressBar bar("held-out loss");
    maxpca::HeldOutOptions options{folds_, bar.watch(study_.search), study_.estimate()};
    options.fit.starts = options.fit.starts.value_or(8);
    try {
      findings.held_out =
          maxpca::held_out_loss(findings.data.table.values, ranks.first, ranks.last, options);
    } catch (const std::invalid_argument& error) {
      warn(findings, std::string("there is no held-out curve: ") + error.what());
    }
  }

  Study study_;
  std::string out_;
  std::optional<Index> rank_;
  std::optional<RankRange> ranks_;
  Index folds_ = 3;
  std::optional<std::string> stations_;
};

}  // namespace

void add_report(CLI::App& program) {
  add_command<ReportCommand>(
      program, "report", "Write one self-contained page of plots",
      "  maxpca report floods.csv --out report.html\n"
      "  maxpca report floods.csv --rank 6 --stations stations.csv --out report.html");
}

}  // namespace cli
