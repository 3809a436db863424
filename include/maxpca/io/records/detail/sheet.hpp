#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/records/detail/column_choice.hpp>
#include <maxpca/io/records/detail/column_parts.hpp>
#include <maxpca/io/records/detail/member_column.hpp>
#include <maxpca/io/records/detail/member_rows.hpp>
#include <maxpca/io/records/detail/quantities.hpp>
#include <maxpca/io/records/detail/row_keys.hpp>
#include <maxpca/io/records/detail/wide.hpp>

namespace maxpca::io::detail {

/// A text table of any shape: wide, long, or the record of one station.
class Sheet {
 public:
  /// `text` must outlive this.
  Sheet(std::string_view text, std::string source, const ReadOptions& options, ColumnChoice& wishes,
        Remarks& remarks)
      : source_(std::move(source)),
        options_(options),
        remarks_(remarks),
        scan_(text, options, remarks) {
    own_ = wishes.within(options, scan_);
    Remarks on_names;
    selection_ = select_columns(scan_.layout, scan_.body, own_, on_names);
    if (ColumnParts(scan_.layout, selection_, options.variable).names_stations()) return;
    remarks.notes.insert(remarks.notes.end(), on_names.notes.begin(), on_names.notes.end());
  }

  /// Finds the times, members and stations. A table that is read `alone` has no stations if its
  /// columns are given.
  void find_keys(bool alone) {
    const bool recognise = !alone || own_.columns.empty() || options_.long_form;
    if (const std::size_t j = member_column(scan_, selection_, options_); j != npos) {
      const Selection rest = without_column(selection_, j);
      KeyFinder finder(scan_, rest, options_);
      finder.set_members(j, coded_column(scan_, j));
      keys_ = finder.find(recognise);
      if (options_.members || acts_as_members(keys_.members, keys_.times)) {
        selection_ = rest;
        return;
      }
    }
    keys_ = KeyFinder(scan_, selection_, options_).find(recognise);
  }

  bool has_header() const { return scan_.layout.has_header; }

  /// Whether its columns are the variables.
  bool is_wide() const {
    return !keys_.is_long() && !options_.long_form && options_.variable.empty();
  }

  /// The table as it stands.
  Dataset wide() {
    if (own_.columns != options_.columns || own_.exclude != options_.exclude ||
        own_.labels != options_.labels) {
      // This throws, and names the column that is not there.
      select_columns(scan_.layout, scan_.body, options_, remarks_);
    }
    if (!keys_.stations.texts.empty()) keep_values();
    Dataset data = wide_dataset(scan_, selection_, keys_, options_, source_, remarks_);
    if (keys_.members.codes.empty()) return data;
    for (std::size_t row = 0; row < data.lines.size(); ++row)
      data.members.push_back(member_of(row, data.lines[row]));
    label_members(data);
    return data;
  }

  /// The series of the wanted quantities.
  SeriesList series(Quantities& quantities) {
    if (keys_.times.codes.empty()) {
      check_cells(scan_.body, selection_);  // One bad cell may be why a column is no time.
      throw Error("there is no column of dates or times to join the rows on");
    }
    const std::vector<std::size_t> place = keep_values();
    const bool by_column = keys_.quantities.codes.empty();
    const ColumnParts parts(scan_.layout, selection_, options_.variable);
    if (by_column) {
      remove_variables(
          [&](std::size_t j) { return !quantities.wants(parts.quantity(j), parts.quantity(j)); });
    } else if (selection_.variables.size() > 1) {
      refuse_several_values();
    }
    if (selection_.variables.empty() && (quantities.any_asked() || !own_.exclude.empty())) {
      return {};
    }
    scan_.settle(selection_, options_, remarks_);
    std::vector<std::size_t>().swap(scan_.body.offsets);
    if (keys_.is_long()) remarks_.note(long_form_note());

    Remarks ignored;
    const bool narrowed =
        own_.columns.size() + own_.exclude.size() > 0 &&
        select_columns(scan_.layout, scan_.body, {}, ignored).variables.size() > 1;
    SeriesList found;
    for (const Group& group : groups(clock_of(keys_.times, keys_.key, scan_.body.lines,
                                              options_.date_order, source_, remarks_))) {
      for (const std::size_t j : selection_.variables) {
        if (!by_column && !quantities.wants(group.quantity, selection_.names[j])) continue;
        const std::string& name = by_column ? parts.quantity(j) : group.quantity;
        Series& one = found.emplace_back(Series{
            group.station.empty() ? parts.station(j) : group.station, name, name, group.rows});
        one.singled_out = narrowed;
        one.member = group.member;
        one.values.reserve(group.table_rows.size());
        for (const Code row : group.table_rows) one.values.push_back(scan_.body.column(j)[row]);
        if (place.size() < 2) continue;
        const double latitude = scan_.body.column(place[0])[group.table_rows[0]];
        const double longitude = scan_.body.column(place[1])[group.table_rows[0]];
        if (std::abs(latitude) <= 90 && std::abs(longitude) <= 360) {
          one.position = {latitude, longitude};
        }
      }
    }
    return found;
  }

 private:
  /// The rows of one station, quantity and member.
  struct Group {
    std::string station;
    std::string quantity;
    std::string member;
    std::shared_ptr<Rows> rows;
    std::vector<Code> table_rows = {};
  };

  std::string member_of(std::size_t row, std::size_t line) const {
    if (keys_.members.codes.empty()) return {};
    const std::string& name = keys_.members.texts[keys_.members.codes[row]];
    if (name.empty() || name == "NA") throw Error(at_line(line) + " does not name its member");
    return printable(name);
  }

  template <typename Test>
  void remove_variables(Test test) {
    std::vector<std::size_t>& variables = selection_.variables;
    variables.erase(std::remove_if(variables.begin(), variables.end(), test), variables.end());
  }

  /// Leaves only the measurements as variables, and returns the columns of latitude and longitude.
  std::vector<std::size_t> keep_values() {
    std::map<int, std::size_t> place;
    remove_variables([&](std::size_t j) {
      const std::string name = lower(selection_.names[j]);
      const bool is_aside = keys_.value != npos && j != keys_.value;
      if (keys_.stations.codes.empty() || (!own_.columns.empty() && !options_.long_form)) {
        return is_aside;
      }
      if (is_aside && (name == "y" || name == "x")) place.try_emplace(name == "y" ? 0 : 1, j);
      if (is_one_of(name, {"lat", "latitude"})) place[0] = j;
      if (is_one_of(name, {"lon", "long", "lng", "longitude"})) place[1] = j;
      return is_aside || std::count(keys_.columns.begin(), keys_.columns.end(), j) > 0 ||
             (keys_.is_long() && names_position(name) && !is_measured_height(j)) ||
             (keys_.is_long() &&
              scan_.body.summary[j].numbers() + scan_.body.summary[j].others.count == 0);
    });
    if (options_.long_form) {
      selection_.variables =
          ColumnFinder(selection_.names)({options_.long_form->value}, Option::long_form);
    }
    if (place.size() < 2) return {};
    return {place[0], place[1]};
  }

  /// The height of a station stays as it is, but that of its water does not.
  bool is_measured_height(std::size_t j) const {
    if (!names_height(selection_.names[j])) return false;
    const Values values = scan_.body.column(j);
    std::set<double> seen;
    for (const double value : values) {
      if (!std::isnan(value) && seen.insert(value).second &&
          seen.size() > 4 * keys_.stations.texts.size())
        return true;
    }
    return false;
  }

  [[noreturn]] void refuse_several_values() const {
    std::vector<std::string> names;
    for (const std::size_t j : selection_.variables)
      names.push_back(in_quotes(selection_.names[j]));
    throw Error("a row's value may be in " + listed(names) + "; give the others as " +
                mention(Option::exclude));
  }

  Message long_form_note() const {
    std::vector<std::string> names;
    for (const std::size_t j : keys_.columns) {
      names.insert(names.begin(), in_quotes(selection_.names[j]));
    }
    return "read a long table, with a series for each " + listed(names);
  }

  std::vector<Group> groups(const std::shared_ptr<const Clock>& clock) const {
    const auto code = [](const CodedColumn& column, std::size_t row) {
      return column.codes.empty() ? 0 : column.codes[row];
    };
    const auto text = [&](const CodedColumn& column, std::size_t row) {
      if (column.codes.empty()) return std::string();
      if (column.texts[column.codes[row]].empty()) {
        throw Error(at_line(scan_.body.lines[row]) + " does not name its station or its quantity");
      }
      return printable(column.texts[column.codes[row]]);
    };
    std::vector<Group> found;
    std::vector<std::map<std::pair<Code, Code>, std::size_t>> places(
        std::max<std::size_t>(1, keys_.stations.texts.size()));
    for (std::size_t row = 0; row < scan_.body.rows(); ++row) {
      const auto [place, is_new] = places[code(keys_.stations, row)].try_emplace(
          {code(keys_.quantities, row), code(keys_.members, row)}, found.size());
      if (is_new) {
        found.push_back({text(keys_.stations, row), text(keys_.quantities, row),
                         member_of(row, scan_.body.lines[row]),
                         std::make_shared<Rows>(Rows{clock})});
      }
      found[place->second].table_rows.push_back(static_cast<Code>(row));
    }
    for (Group& group : found) {
      group.rows->moments.reserve(group.table_rows.size());
      group.rows->lines.reserve(group.table_rows.size());
      for (const Code row : group.table_rows) {
        group.rows->moments.push_back(keys_.times.codes[row]);
        group.rows->lines.push_back(static_cast<Code>(scan_.body.lines[row]));
      }
    }
    return found;
  }

  std::string source_;
  const ReadOptions& options_;
  Remarks& remarks_;
  Scan scan_;
  TableOptions own_;  ///< The options, with only those columns that this table has.
  Selection selection_;
  RowKeys keys_;
};

}  // namespace maxpca::io::detail
