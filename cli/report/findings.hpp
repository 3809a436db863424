#pragma once

#include <optional>
#include <string>
#include <vector>

#include <maxpca/select/held_out.hpp>
#include <maxpca/select/rank.hpp>

#include "report/markup.hpp"
#include "report/stations.hpp"
#include "summary.hpp"

namespace cli::report {

/// All that a report shows.
struct Findings {
  const Study& study;
  const Dataset& data;
  std::vector<Fit> path;
  std::vector<maxpca::HeldOutLoss> held_out;  ///< Empty if the data do not allow it.
  maxpca::RankSuggestion suggestion;
  Index rank;
  std::string why_this_rank;
  std::vector<Station> stations;
  std::vector<std::string> warnings;  ///< The report's own, beside the data's.

  const Fit& fit() const { return maxpca::detail::at(path, rank - path.front().model.rank()); }
  const maxpca::Model<double>& model() const { return fit().model; }
};

/// A heading, a paragraph on how to read what follows, and the figures.
Markup section(const std::string& id, const std::string& heading, const Markup& guide,
               const Markup& content);

/// Figures side by side, as many in a row as fit.
Markup side_by_side(const Markup& figures);

/// An entry of a legend: a sample of the class `style`, and what it means.
Markup legend_entry(const char* style, const std::string& meaning);

Markup elbow_section(const Findings& findings);
Markup map_section(const Findings& findings);
Markup matrices_section(const Findings& findings);
Markup errors_section(const Findings& findings);
Markup pairs_section(const Findings& findings);
Markup chi_section(const Findings& findings);

/// The whole HTML file.
std::string page(const Findings& findings);

}  // namespace cli::report
