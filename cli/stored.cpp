#include "stored.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <stdexcept>
#include <utility>

#include <maxpca/risk/detail/notes.hpp>

#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

void warn_beyond_record(const maxpca::DataModel& fitted, const Table& table) {
  Index count = 0;
  std::vector<std::string> names;
  for (Index k = 0; k < table.values.cols(); ++k) {
    const double record = fitted.margins[k].record().front();
    const auto beyond = (fitted.margins.sign() * table.values.col(k).array() > record).count();
    if (beyond > 0) names.push_back(maxpca::detail::at(table.names, k));
    count += beyond;
  }
  if (count == 0) return;
  tell("warning", counted(count, "value") + " beyond the fitted range, in " + listed(names) +
                      ", extrapolated by the fitted tail");
}

bool same_name(const std::string& a, const std::string& b) {
  return maxpca::io::detail::lower(a) == maxpca::io::detail::lower(b);
}

/// The wanted columns, if a header names them all. A row that holds their names is that header,
/// even where the names are station numbers that look like data.
std::optional<Table> parse_by_name(const std::string& bytes, TableSource source,
                                   const std::vector<std::string>& wanted) {
  if (source.options.header == false) return std::nullopt;
  source.options.header = true;
  source.options.columns = wanted;
  try {
    Table table = parse_source(bytes, source);
    // The reader takes a name such as "3" for a position if no column has it.
    if (std::equal(wanted.begin(), wanted.end(), table.names.begin(), table.names.end(), same_name))
      return table;
  } catch (const maxpca::io::Error& error) {
    if (std::string(error.what()).find("--columns") == std::string::npos) throw;
  }
  return std::nullopt;
}

/// A table without a header suits a model that was fitted to one, if it has just as many variables.
Table parse_by_position(const std::string& bytes, const TableSource& source,
                        const std::vector<std::string>& wanted) {
  Table table = parse_source(bytes, source);
  const auto is_numbered = [](const std::string& name) {
    return name.size() > 1 && name[0] == 'V' && maxpca::io::detail::all_digits(name.substr(1));
  };
  if (table.has_header || !std::all_of(wanted.begin(), wanted.end(), is_numbered)) {
    std::vector<std::string> absent;
    std::copy_if(
        wanted.begin(), wanted.end(), std::back_inserter(absent), [&](const std::string& name) {
          return std::none_of(table.names.begin(), table.names.end(),
                              [&](const std::string& found) { return same_name(found, name); });
        });
    throw std::runtime_error(source.name() + " lacks the model's variables: " + listed(absent));
  }
  if (table.names.size() != wanted.size()) {
    throw std::runtime_error(source.name() + " has no header and " +
                             counted(table.values.cols(), "variable") + ", but the model has " +
                             std::to_string(wanted.size()) +
                             "; give the others as --labels or --exclude");
  }
  table.names = wanted;
  return table;
}

}  // namespace

void warn_of_fallbacks(const maxpca::DataModel& fitted, const std::vector<Index>& variables) {
  for (const maxpca::Note& note : maxpca::detail::fallback_notes(fitted, variables))
    tell("warning", note.text);
}

std::optional<std::string> norm_warning(maxpca::Norm norm) {
  if (norm == maxpca::Norm::max) return std::nullopt;
  return std::string("the ") + name_of(norm) +
         " norm leaves out rows in which few variables are extreme, which overstates tail "
         "dependence and the max-stable figures; fit with --norm max for these";
}

Table read_new_data(const maxpca::DataModel& fitted, const TableSource& source,
                    maxpca::Missing missing) {
  const std::string bytes = read_bytes(source);
  std::optional<Table> named = parse_by_name(bytes, source, fitted.variables);
  Table table =
      announced(named ? std::move(*named) : parse_by_position(bytes, source, fitted.variables));
  apply_missing(table, missing, source.name());
  if (const auto gaps = table.values.array().isNaN().count(); gaps > 0) {
    tell("note", "masked " + counted(gaps, "missing cell") + "; a gap adds nothing to a component");
  }
  warn_beyond_record(fitted, table);
  return table;
}

}  // namespace cli
