#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/models/detail/json_fields.hpp>
#include <maxpca/io/models/detail/packed_column.hpp>
#include <maxpca/risk/data_model.hpp>

// The key "columns" of a large model, which stands in for its records and its atoms.
namespace maxpca::io::detail {

inline constexpr std::string_view columns_begin = ",\n  \"columns\": [";
inline constexpr std::string_view columns_end = "\n]\n}\n";

/// A variable's entries of the atoms that rows give, as the estimator forms them.
class AtomEntries {
 public:
  /// Before version 3, the zeros of a dry stream had their highest rank.
  AtomEntries(const maxpca::detail::RankedColumn& ranks, bool lowers_idle_ties)
      : places_(ranks.places),
        count_(maxpca::detail::size_of(places_) - maxpca::detail::size_of(ranks.fills)) {
    const std::int32_t last =
        places_.empty() ? 0 : *std::max_element(places_.begin(), places_.end());
    if (lowers_idle_ties && maxpca::detail::is_idle_tie(last, count_)) idle_ = last;
  }

  /// 0 for a gap.
  double operator()(Index row, double radius) const {
    const std::int32_t place = maxpca::detail::at(places_, row);
    const auto count = static_cast<double>(count_);
    return place == 0 ? 0
                      : maxpca::detail::standard_value(place == idle_ ? count : place, count,
                                                       Scale::pareto) /
                            radius;
  }

 private:
  const std::vector<std::int32_t>& places_;
  Index count_;
  std::int32_t idle_ = 0;
};

inline bool are_rows_of(const std::vector<Index>& rows, Index count) {
  return std::all_of(rows.begin(), rows.end(), [&](Index row) { return row >= 0 && row < count; });
}

/// The ranks that a file stores, which are those of the plain values. The model must have a law.
inline const maxpca::detail::JointRecord& plain_ranks(const DataModel& fitted) {
  return fitted.adjusted ? *fitted.adjusted->ranks : fitted.law->record();
}

/// The row of the law's record that gave each atom. It is empty if the model's parts do not come
/// from one record, as those that a user puts together need not.
inline std::vector<Index> rows_in_record(const DataModel& fitted) {
  using namespace maxpca::detail;
  const EstimatedMeasure<double>& measure = fitted.measure;
  if (!fitted.law || fitted.law->rows() != measure.observations) return {};
  std::vector<AtomEntries> entries;
  for (const RankedColumn& ranks : plain_ranks(fitted)) entries.emplace_back(ranks, true);
  const auto gives_atom = [&](Index row, Index i, Index k) {
    const double entry = at(entries, k)(row, measure.radii(i));
    return entry == measure.atoms()(i, k) && (entry > 0) == measure.observed(i, k);
  };
  std::vector<Index> rows = measure.source_rows;
  bool are_same = are_rows_of(rows, measure.observations);
  for (Index k = 0; k < measure.variables() && are_same; ++k) {
    for (Index i = 0; i < measure.size() && are_same; ++i) are_same = gives_atom(at(rows, i), i, k);
  }
  if (are_same) return rows;

  // The measure also counts the rows that were dropped for their gaps. The others kept their order.
  const auto is_earlier = [&](Index a, Index b) { return at(rows, a) < at(rows, b); };
  Index row = 0;
  for (const Index i : sorted_indices(measure.size(), is_earlier)) {
    for (Index k = 0; k < measure.variables();) {
      if (row == measure.observations) return {};
      if (gives_atom(row, i, k++)) continue;
      ++row;
      k = 0;
    }
    at(rows, i) = row++;
  }
  return rows;
}

/// A text for each variable, or none if one of them cannot be packed.
inline std::vector<std::string> packed_columns(const DataModel& fitted, int threads) {
  std::vector<std::string> texts(fitted.variables.size());
  maxpca::detail::Workers(threads).for_each(fitted.model.variables(), [&](Index k) {
    const maxpca::detail::RankedColumn& ranks = maxpca::detail::at(plain_ranks(fitted), k);
    maxpca::detail::at(texts, k) = packed(fitted.margins[k].record(), ranks).value_or("");
  });
  if (std::count(texts.begin(), texts.end(), "") > 0) texts.clear();
  return texts;
}

/// Ends the file's text with them, a line for each.
inline void append_columns(std::string& text, const std::vector<std::string>& columns) {
  std::size_t size = text.size() + columns_begin.size() + columns_end.size();
  for (const std::string& column : columns) size += column.size() + 4;
  text.reserve(size);
  text += columns_begin;
  for (const std::string& column : columns) text.append("\n\"").append(column).append("\",");
  text.pop_back();
  text += columns_end;
}

/// Takes the columns off a file that is laid out as it was written, so that the JSON parser need
/// not read them. Any other file stays whole.
inline std::vector<std::string_view> cut_columns(std::string_view& file) {
  const std::size_t closing = file.size() - std::min(file.size(), columns_end.size());
  if (closing == 0 || file[closing - 1] != '"') return {};  // This spares a plain file the search.
  const std::size_t begin = file.find(columns_begin);
  if (begin == std::string_view::npos) return {};
  std::string_view rest = file.substr(begin + columns_begin.size());
  std::vector<std::string_view> columns;
  while (rest.substr(0, 2) == "\n\"") {
    const std::size_t end = rest.find('"', 2);
    if (end == std::string_view::npos) break;
    columns.push_back(rest.substr(2, end - 2));
    if (columns.back().find('\\') != std::string_view::npos) break;
    rest.remove_prefix(end + 1);
    if (rest == columns_end) {
      file = file.substr(0, begin);
      return columns;
    }
    if (rest.substr(0, 1) != ",") break;
    rest.remove_prefix(1);
  }
  return {};
}

/// What the columns stand in for.
struct Bulk {
  std::vector<std::vector<double>> records;
  maxpca::detail::JointRecord ranks;
  Matrix<double> atoms;
  Mask observed;
};

/// Unpacks the columns that are wanted.
inline Bulk read_columns(const JsonField& file, const std::vector<std::string_view>& texts,
                         const std::vector<Index>& wanted, int threads) {
  using maxpca::detail::at;
  const JsonField measure = file["measure"];
  const Index count = measure["observations"].index();
  const auto rows = measure["rows"].indices<Index>();
  const Vector<double> radii = measure["radii"].vector();
  const Index variables = maxpca::detail::size_of(texts);
  if (!are_rows_of(rows, count) || maxpca::detail::size_of(rows) != radii.size() ||
      radii.size() > count) {
    measure["rows"].fail("must name one of the observations for each radius");
  }
  const nlohmann::json none;
  const auto field = [&](Index k) { return JsonField(none, "columns[" + std::to_string(k) + "]"); };
  if (static_cast<double>(count) * static_cast<double>(variables) >
      static_cast<double>(max_cells)) {
    measure["observations"].fail("is beyond the limit of " + std::to_string(max_cells) + " cells");
  }
  for (Index k = 0; k < variables; ++k) {
    if (6 * maxpca::detail::size_of(at(texts, k)) < count)
      field(k).fail("is too short for its rows");
  }

  const bool is_recent = file["version"].whole_number() >= 3;
  const Index width = maxpca::detail::size_of(wanted);
  Bulk bulk{std::vector<std::vector<double>>(wanted.size()),
            maxpca::detail::JointRecord(wanted.size()), Matrix<double>(radii.size(), width),
            Mask(radii.size(), width)};
  maxpca::detail::Workers(threads).for_each(width, [&](Index j) {
    const Index k = at(wanted, j);
    Column column = field(k).checked([&] { return unpacked_column(at(texts, k), count); });
    const AtomEntries entry(column.ranks, is_recent);
    for (Index i = 0; i < radii.size(); ++i) bulk.atoms(i, j) = entry(at(rows, i), radii(i));
    bulk.observed.col(j) = bulk.atoms.col(j).array() != 0;
    at(bulk.records, j) = std::move(column.record);
    at(bulk.ranks, j) = std::move(column.ranks);
  });
  return bulk;
}

}  // namespace maxpca::io::detail
