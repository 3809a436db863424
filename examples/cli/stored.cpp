#include "stored.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

void warn_beyond_record(const maxpca::DataModel& fitted, const maxpca::io::Table& table) {
  maxpca::Index count = 0;
  std::vector<std::string> names;
  for (maxpca::Index k = 0; k < table.values.cols(); ++k) {
    const double record = fitted.margins[k].record().front();
    const auto beyond = (fitted.margins.sign() * table.values.col(k).array() > record).count();
    if (beyond > 0) names.push_back(maxpca::detail::at(table.names, k));
    count += beyond;
  }
  if (count == 0) return;
  tell("warning", counted(count, "value") + " beyond the fitted range, in " + listed(names) +
                      ", extrapolated by the fitted tail");
}

}  // namespace

void warn_of_fallbacks(const maxpca::DataModel& fitted,
                       const std::vector<maxpca::Index>& variables) {
  using maxpca::TailFit;
  for (const auto& [kind, cause] : {std::pair{TailFit::too_few, "too few points"},
                                    std::pair{TailFit::tied, "too many tied points"},
                                    std::pair{TailFit::irregular, "no likelihood maximum"}}) {
    std::vector<std::string> names;
    for (const maxpca::Index k : variables) {
      if (fitted.margins[k].tail().fit == kind)
        names.push_back(maxpca::detail::at(fitted.variables, k));
    }
    if (names.empty()) continue;
    tell("warning",
         "the tail of " + listed(names) + " has " + cause +
             " and falls back on an exponential one; levels beyond the record are rough");
  }
}

maxpca::Index find_variable(const maxpca::DataModel& fitted, const std::string& name) {
  const auto found = std::find(fitted.variables.begin(), fitted.variables.end(), name);
  if (found == fitted.variables.end()) {
    throw std::runtime_error("the model has no variable '" + name + "'; it has " +
                             listed(fitted.variables));
  }
  return found - fitted.variables.begin();
}

maxpca::io::Table read_new_data(const maxpca::DataModel& fitted, TableSource source,
                                maxpca::Missing missing) {
  source.options.columns = fitted.variables;
  maxpca::io::Table table = read_source(source);
  for (std::size_t k = 0; k < fitted.variables.size(); ++k) {
    // The reader takes a name such as "3" for a position if no column has it.
    using maxpca::io::detail::lower;
    if (k < table.names.size() && lower(table.names[k]) == lower(fitted.variables[k])) continue;
    throw std::runtime_error(source.name() + " lacks the model's variable '" + fitted.variables[k] +
                             "'");
  }
  apply_missing(table, missing, source.name());
  if (const auto gaps = table.values.array().isNaN().count(); gaps > 0) {
    tell("note", "masked " + counted(gaps, "missing cell") + "; a gap adds nothing to a component");
  }
  warn_beyond_record(fitted, table);
  return table;
}

}  // namespace cli
