#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/interrupt.hpp>
#include <maxpca/io/netcdf/detail/reader.hpp>
#include <maxpca/io/records/detail/for_model.hpp>
#include <maxpca/io/records/detail/ghcn.hpp>
#include <maxpca/io/records/detail/join.hpp>
#include <maxpca/io/records/detail/lattice.hpp>
#include <maxpca/io/records/detail/names.hpp>
#include <maxpca/io/records/detail/nrfa.hpp>
#include <maxpca/io/records/detail/places.hpp>
#include <maxpca/io/records/detail/rdb.hpp>
#include <maxpca/io/records/detail/sheet.hpp>
#include <maxpca/io/records/detail/staggered.hpp>

namespace maxpca::io::detail {

/// Reads files of any format, one after the other, into one dataset.
class DatasetReader {
 public:
  DatasetReader(const ReadOptions& options, Remarks remarks, bool alone)
      : options_(options),
        alone_(alone),
        quantities_(options.variable),
        remarks_(std::move(remarks)) {}

  void add(const Input& file) {
    Interruptible::check();
    Remarks remarks;
    SeriesList found;
    if (is_netcdf_file(file)) {
      found = naming(file.name(),
                     [&] { return read_netcdf(file, nullptr, options_, quantities_, remarks); });
      gridded_ = true;
    } else {
      std::string bytes = bytes_of(file, remarks);
      found = naming(file.name(), [&] { return read(file, bytes, remarks); });
    }
    found.erase(std::remove_if(found.begin(), found.end(),
                               [](const Series& series) { return series.values.empty(); }),
                found.end());
    if (found.empty() && !wide_) lacking_.push_back(file.name());
    std::move(found.begin(), found.end(), std::back_inserter(series_));
    keep(remarks, file.name());
  }

  Dataset dataset(const std::string& source) {
    Dataset data = wide_ ? std::move(*wide_) : joined(source);
    if (wide_ && options_.model_variables.empty()) data = unstaggered(std::move(data), options_);
    data.notes.insert(data.notes.begin(), remarks_.notes.begin(), remarks_.notes.end());
    return data;
  }

 private:
  static constexpr std::size_t most_notes = 12;

  SeriesList read(const Input& file, std::string& bytes, Remarks& remarks) {
    if (is_netcdf(bytes)) {
      gridded_ = true;
      return read_netcdf(file, &bytes, options_, quantities_, remarks);
    }
    std::string decoded;
    const std::string_view text = as_utf8(bytes, options_.encoding, decoded, remarks);
    if (NrfaReader::recognises(text) && !options_.skip) {
      return NrfaReader(file.name(), options_).read(text, quantities_, remarks);
    }
    if (GhcnReader::recognises(text, options_)) {
      return GhcnReader(file.name(), options_, quantities_).read(text, remarks);
    }
    if (is_rdb(text) && !asks_for_plain_table(text, options_)) {
      return read_rdb(file.name(), text, remarks);
    }
    return read_table(file.name(), text, remarks);
  }

  /// One site by itself is a wide table if it has several columns, or if a model knows its column.
  SeriesList read_rdb(const std::string& source, std::string_view text, Remarks& remarks) {
    SeriesList found = RdbReader(source, options_, quantities_).read(text, remarks);
    if (!alone_ || found.empty()) return found;
    const auto is_first_site = [&](const Series& series) {
      return series.station == found[0].station;
    };
    by_column_ = std::all_of(found.begin(), found.end(), is_first_site) &&
                 (found.size() > 1 ? !quantities_.any_asked()
                                   : options_.model_variables == std::vector{found[0].column});
    return found;
  }

  SeriesList read_table(const std::string& source, std::string_view text, Remarks& remarks) {
    const bool for_model = alone_ && !options_.model_variables.empty() && !options_.long_form &&
                           options_.variable.empty();
    if (for_model) {
      if (const auto own = options_for_model(text, options_)) {
        ColumnChoice wishes;
        Sheet sheet(text, source, *own, wishes, remarks);
        sheet.find_keys(true);
        wide_ = sheet.wide();
        wide_->names = options_.model_variables;
        remarks.notes.clear();
        return {};
      }
    }
    Sheet sheet(text, source, options_, choice_, remarks);
    sheet.find_keys(alone_);
    if (!alone_ || !sheet.is_wide()) return sheet.series(quantities_);
    wide_ = sheet.wide();
    if (for_model) name_by_position(*wide_, sheet.has_header(), options_.model_variables);
    remarks.notes.clear();  // The dataset has them.
    return {};
  }

  /// Of many files, a note that each would give stands once, and after a few the notes are only
  /// counted.
  void keep(const Remarks& remarks, const std::string& file) {
    for (Note note : remarks.notes) {
      if (!alone_ && !note.is_warning() &&
          (!told_.insert(note.text()).second || told_.size() > most_notes)) {
        continue;
      }
      if (!alone_) note.message = printable(file) + ": " + note.message;
      remarks_.notes.push_back(std::move(note));
    }
  }

  /// An error about several files names its own places.
  template <typename Work>
  void naming_if_alone(const std::string& source, Work work) const {
    alone_ ? naming(source, work) : work();
  }

  Dataset joined(const std::string& source) {
    naming_if_alone(source, [&] {
      quantities_.check_found();
      if (series_.empty()) throw Error("there are no rows of data");
      settle_members(series_, options_);
      if (gridded_) unify_places(series_, options_.model_variables);
      name_variables(series_, quantities_.any_asked(), by_column_, options_.model_variables);
    });
    if (told_.size() > most_notes) {
      remarks_.note("the other files have " + counted(told_.size() - most_notes, "more note") +
                    " of this kind; reading one by itself shows its own");
    }
    if (!lacking_.empty() && (quantities_.any_asked() || options_.exclude.empty())) {
      remarks_.warn("nothing was taken from " + listed(lacking_) +
                    ", where the chosen quantity does not occur");
    }
    std::optional<GridLayout> grid = gridded_ ? lattice_of(series_) : std::nullopt;
    if (gridded_ && options_.model_variables.empty()) set_aside_empty_cells();
    Join join(series_, options_, remarks_);
    Dataset data = join.dataset();
    data.source = source;
    data.grid = std::move(grid);
    warn_of_twins(data.names, remarks_);
    naming_if_alone(source, [&] { choice_.apply(options_, data); });
    remarks_.note("joined " + counted(data.variables(), "variable") + " on " + join.span());
    if (data.variables() > 1 && (!data.values.array().isNaN()).rowwise().count().maxCoeff() < 2) {
      remarks_.notes.push_back(
          {NoteKind::doubtful_times, "no two variables have a value at the same time"});
    }
    return data;
  }

  void set_aside_empty_cells() {
    std::set<std::string> filled;
    for (const Series& series : series_) {
      if (std::any_of(series.values.begin(), series.values.end(),
                      [](double x) { return !std::isnan(x); })) {
        filled.insert(series.variable);
      }
    }
    if (filled.empty()) throw Error("every value is missing");
    const auto rest = std::stable_partition(
        series_.begin(), series_.end(),
        [&](const Series& series) { return filled.count(series.variable) > 0; });
    std::vector<std::string> empty;
    for (auto series = rest; series != series_.end(); ++series) {
      if (filled.insert(series->variable).second) empty.push_back(series->variable);
    }
    series_.erase(rest, series_.end());
    if (empty.empty()) return;
    remarks_.notes.push_back({NoteKind::empty_cells,
                              "set aside " + counted(empty.size(), "cell") +
                                  " in which every value is missing: " + text::listed(empty, 3),
                              empty});
  }

  const ReadOptions& options_;
  bool alone_;
  Quantities quantities_;
  ColumnChoice choice_;
  Remarks remarks_;
  std::set<std::string> told_;

  std::optional<Dataset> wide_;  ///< One wide table needs no join.
  SeriesList series_;
  std::vector<std::string> lacking_;
  bool by_column_ = false;
  bool gridded_ = false;
};

}  // namespace maxpca::io::detail
