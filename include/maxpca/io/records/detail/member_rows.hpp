#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/io/records/detail/axis.hpp>

// In a join, the members of an ensemble stand one below the other.
namespace maxpca::io::detail {

/// Makes sure that all series have a member, or none. One member alone is no ensemble.
inline void settle_members(SeriesList& all, const ReadOptions& options) {
  std::set<std::string> members;
  for (const Series& series : all) members.insert(series.member);
  const bool some_lack = members.erase("") > 0;
  if (members.empty() && options.members.value_or(no_members) != no_members) {
    throw Error(mention(Option::members) + ": no file has a column or a dimension " +
                in_quotes(*options.members));
  }
  if (members.size() < 2) {
    for (Series& series : all) series.member.clear();
  } else if (some_lack) {
    const auto source = [&](bool lacks) {
      const auto is_such = [&](const Series& series) { return series.member.empty() == lacks; };
      return std::find_if(all.begin(), all.end(), is_such)->rows->clock->source;
    };
    throw Error(source(false) + " has members of an ensemble but " + source(true) +
                " has none, so they cannot be joined; read them apart, or give " +
                mention(Option::members, no_members));
  }
}

/// Gives a dataset's members a label, after those that tell the time.
inline void label_members(Dataset& data) {
  const auto is_taken = [](const LabelColumn& label) { return label.name == "member"; };
  const bool taken = std::any_of(data.labels.begin(), data.labels.end(), is_taken) ||
                     std::count(data.names.begin(), data.names.end(), "member") > 0;
  data.labels.push_back({taken ? "ensemble_member" : "member", LabelKind::text, data.members});
}

/// Has a copy of the axis for each member, and a single one without members.
class MemberRows {
 public:
  MemberRows(const SeriesList& all, const JointAxis& axis) : axis_(axis) {
    for (const Series& series : all) {
      if (firsts_.try_emplace(series.member, size()).second) names_.push_back(series.member);
    }
  }

  std::size_t size() const { return names_.size() * axis_.size(); }

  /// The row at which the axis of a series begins.
  std::size_t first_of(const Series& series) const { return firsts_.at(series.member); }

  /// Repeats for each member the times and labels that the axis gave a dataset, and drops the rows
  /// of times that a member's files do not have.
  void describe(Dataset& data, const SeriesList& all) const {
    if (names_.size() < 2) return;
    repeat(data.times.seconds);
    repeat(data.times.offsets);
    for (LabelColumn& label : data.labels) repeat(label.cells);
    for (const std::string& name : names_)
      data.members.insert(data.members.end(), axis_.size(), name);
    const std::vector<Index> kept = covered_rows(all);
    if (kept.size() < size()) maxpca::detail::keep_rows(data, kept);
    label_members(data);
  }

 private:
  template <typename Item>
  void repeat(std::vector<Item>& items) const {
    const std::vector<Item> once = items;
    for (std::size_t m = 1; m < names_.size(); ++m)
      items.insert(items.end(), once.begin(), once.end());
  }

  std::vector<Index> covered_rows(const SeriesList& all) const {
    std::vector<bool> covered(size());
    std::set<std::pair<std::size_t, const Rows*>> seen;
    for (const Series& series : all) {
      const std::size_t first = first_of(series);
      if (!seen.emplace(first, series.rows.get()).second) continue;
      const std::vector<Code>& places = axis_.places(*series.rows->clock);
      for (const Code moment : series.rows->moments) covered[first + places[moment]] = true;
    }
    std::vector<Index> rows;
    for (std::size_t row = 0; row < size(); ++row) {
      if (covered[row]) rows.push_back(static_cast<Index>(row));
    }
    return rows;
  }

  const JointAxis& axis_;
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> firsts_;
};

}  // namespace maxpca::io::detail
