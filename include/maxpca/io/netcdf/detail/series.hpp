#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include <maxpca/interrupt.hpp>
#include <maxpca/io/netcdf/detail/cells.hpp>
#include <maxpca/io/netcdf/detail/members.hpp>
#include <maxpca/io/netcdf/detail/ragged.hpp>
#include <maxpca/io/netcdf/detail/value_times.hpp>
#include <maxpca/io/records/detail/quantities.hpp>

namespace maxpca::io::detail::netcdf {

/// Reads one measured variable as a series for each of its cells and members.
class VariableReader {
 public:
  VariableReader(const File& file, Measured measured, const std::string& source,
                 const ReadOptions& options, Remarks& remarks)
      : file_(file),
        measured_(measured),
        values_(*measured.values),
        remarks_(remarks),
        unpack_(file, values_, options.na),
        member_finder_(file, values_, options),
        times_(file, measured, source, remarks) {}

  SeriesList read() {
    if (file_.size(values_.dimensions) == 0) throw Error(values_.name + " has no values");
    const std::optional<Owners> owners =
        values_.dimensions.size() == 1 && measured_.time_axes() == values_.dimensions
            ? owners_of(file_, values_)
            : std::nullopt;
    SeriesList cells = owners ? ragged(*owners) : rectangular();
    const std::string units = file_.text(values_, "units");
    for (Series& cell : cells) {
      cell.quantity = cell.column = values_.name;
      cell.units = units;
    }
    if (unpack_.invalid > 0) {
      remarks_.warn("read " + counted(unpack_.invalid, "value") + " of " + values_.name +
                    " outside its valid range as gaps");
    }
    return cells;
  }

 private:
  /// The dimensions along which one series runs. If the time has another, each station or each lead
  /// of a forecast has times of its own.
  std::vector<int> series_axes() const {
    std::vector<int> axes = measured_.time_axes();
    if (axes.size() < 2) return axes;
    if (axes.size() > 2)
      throw Error(values_.name +
                  " has a time of more than two dimensions; select one series of times");
    const Cells all(file_, values_, values_.dimensions);
    if (all.lie_along(axes[0]) != all.lie_along(axes[1]))
      return {axes[all.lie_along(axes[0]) ? 1 : 0]};
    for (const Variable& lead : file_.variables()) {
      if (lead.dimensions.size() != 1 || !is_lead(file_, lead) ||
          std::count(axes.begin(), axes.end(), lead.dimensions[0]) == 0)
        continue;
      if (times_.are_distinct()) return axes;
      remarks_.warn(
          "the forecasts overlap, so each lead is a variable of its own, dated by the time that it "
          "is for; choose among them with " +
          mention(Option::columns));
      return {axes[axes[0] == lead.dimensions[0] ? 1 : 0]};
    }
    if (values_.dimensions.size() > 2 && times_.are_distinct()) return axes;
    return {axes[times_.share_rising(file_.length(axes[1])) > times_.share_rising(1) ? 0 : 1]};
  }

  /// Every cell has equally many times.
  SeriesList rectangular() {
    const std::vector<int> along = series_axes();
    std::vector<int> others;
    for (const int dimension : values_.dimensions) {
      // ERA5 keeps its final values and its early ones apart, each with gaps for the other's times.
      if (std::count(along.begin(), along.end(), dimension) == 0 &&
          file_.dimension_name(dimension) != "expver")
        others.push_back(dimension);
    }
    const Members members = member_finder_.among(others);
    if (members.dimension)
      others.erase(std::find(others.begin(), others.end(), *members.dimension));
    check_table_size(file_.size(along) * static_cast<double>(members.names.size()),
                     file_.size(others));
    const Cells places_of_cells(file_, values_, others);
    if (members.dimension) others.insert(others.begin(), *members.dimension);
    SeriesList cells(static_cast<std::size_t>(file_.size(others)));
    for (Series& cell : cells) cell.values.assign(static_cast<std::size_t>(file_.size(along)), NAN);
    fill(cells, others, along);

    const std::vector<int> axes = measured_.time_axes();
    std::vector<std::size_t> places(times_.codes.size());
    std::iota(places.begin(), places.end(), std::size_t{0});
    const std::vector<std::size_t> firsts = file_.spread(places, axes, others);
    const std::vector<std::size_t> steps = file_.spread(places, axes, along);
    std::map<std::size_t, std::shared_ptr<Rows>> shared;
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      const auto code = [&](std::size_t step) { return times_.codes[firsts[cell] + steps[step]]; };
      std::shared_ptr<Rows>& rows = shared[firsts[cell]];
      if (!rows) {
        rows = std::make_shared<Rows>(Rows{times_.clock});
        for (std::size_t step = 0; step < steps.size(); ++step) {
          if (code(step) != ValueTimes::none) rows->moments.push_back(code(step));
        }
      }
      cells[cell].rows = rows;
      if (rows->moments.size() == steps.size()) continue;
      std::vector<double> timed;
      for (std::size_t step = 0; step < steps.size(); ++step) {
        if (is_timed(code(step), cells[cell].values[step]))
          timed.push_back(cells[cell].values[step]);
      }
      cells[cell].values = std::move(timed);
    }
    return described(std::move(cells), places_of_cells, members);
  }

  /// The cells of one member come before those of the next.
  static SeriesList described(SeriesList cells, const Cells& places, const Members& members) {
    const auto count = static_cast<std::ptrdiff_t>(cells.size() / members.names.size());
    auto first = cells.begin();
    for (const std::string& member : members.names) {
      SeriesList own(std::make_move_iterator(first), std::make_move_iterator(first + count));
      places.describe(own);
      for (Series& cell : own) cell.member = member;
      first = std::move(own.begin(), own.end(), first);
    }
    return cells;
  }

  /// The values come in slabs along the first dimension. Of two for one place, the first counts.
  void fill(SeriesList& cells, const std::vector<int>& others, const std::vector<int>& along) {
    struct Axis {
      std::size_t length, cell_step, time_step;
      std::size_t place = 0;
    };
    std::vector<Axis> axes;
    for (const int dimension : values_.dimensions) {
      axes.push_back({file_.length(dimension), file_.stride(dimension, others),
                      file_.stride(dimension, along)});
    }
    const std::size_t slice = file_.stride(values_.dimensions[0], values_.dimensions);
    const std::size_t step = std::max<std::size_t>(1, (std::size_t{1} << 23) / slice);
    std::size_t cell = 0;
    std::size_t time = 0;
    for (std::size_t first = 0; first < axes[0].length; first += step) {
      Interruptible::check();
      for (const double stored : file_.numbers(values_, first, step)) {
        double& value = cells[cell].values[time];
        if (std::isnan(value)) value = unpack_(stored);
        for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis) {
          cell += axis->cell_step;
          time += axis->time_step;
          if (++axis->place < axis->length) break;
          cell -= axis->length * axis->cell_step;
          time -= axis->length * axis->time_step;
          axis->place = 0;
        }
      }
    }
  }

  /// A place without a time is padding, and must have no value.
  static bool is_timed(Code time, double value) {
    if (time == ValueTimes::none && !std::isnan(value)) throw Error("a time is missing");
    return time != ValueTimes::none;
  }

  SeriesList ragged(const Owners& owners) {
    check_table_size(1, file_.size({owners.dimension}));
    SeriesList cells(file_.length(owners.dimension));
    std::vector<std::shared_ptr<Rows>> rows;
    for (Series& cell : cells)
      cell.rows = rows.emplace_back(std::make_shared<Rows>(Rows{times_.clock}));
    const std::vector<double> stored = file_.numbers(values_);
    for (std::size_t i = 0; i < owners.stations.size(); ++i) {
      const std::size_t station = owners.stations[i];
      const double value = unpack_(stored[i]);
      if (station == npos || !is_timed(times_.codes[i], value)) continue;
      rows[station]->moments.push_back(times_.codes[i]);
      cells[station].values.push_back(value);
    }
    return described(std::move(cells), Cells(file_, values_, {owners.dimension}),
                     member_finder_.among({}));
  }

  const File& file_;
  Measured measured_;
  const Variable& values_;
  Remarks& remarks_;
  Packing unpack_;
  MemberFinder member_finder_;
  ValueTimes times_;
};

/// Groups may be stations or the members of an ensemble. A cell is named after its group if it has
/// no name, or if another group has the same cell at the same time.
inline void name_after_groups(const std::vector<Measured>& measured,
                              std::vector<SeriesList>& found) {
  std::set<std::tuple<std::string, std::string, std::string, Stamp>> seen;
  bool clash = false;
  for (const SeriesList& cells : found) {
    for (const Series& cell : cells) {
      if (cell.values.empty()) continue;
      clash = clash ||
              !seen.emplace(cell.quantity, cell.station, cell.member, cell.rows->moment(0).local)
                   .second;
    }
  }
  for (std::size_t m = 0; m < measured.size(); ++m) {
    std::string group = measured[m].values->folder;
    if (group.empty()) continue;
    std::replace(group.begin(), group.end(), '/', '_');
    for (Series& cell : found[m]) {
      if (cell.station.empty() || (found[m].size() == 1 && Place::named(cell.station))) {
        cell.station = group.substr(0, group.size() - 1);
      } else if (clash) {
        cell.station = group + cell.station;
      }
    }
  }
}

inline SeriesList series_of(const File& file, const std::string& source, const ReadOptions& options,
                            Quantities& quantities, Remarks& remarks) {
  std::vector<Measured> wanted;
  std::vector<std::string> names;
  for (const Measured& measured : measured_in(file, quantities.any_asked())) {
    const Variable& values = *measured.values;
    if (!quantities.wants(values.name, values.folder + values.name)) continue;
    wanted.push_back(measured);
    if (std::count(names.begin(), names.end(), values.name) == 0) names.push_back(values.name);
  }
  if (names.size() > 1 && !quantities.any_asked()) Quantities::refuse_several(names);
  std::vector<SeriesList> found;
  found.reserve(wanted.size());
  for (const Measured& measured : wanted)
    found.push_back(VariableReader(file, measured, source, options, remarks).read());
  if (wanted.size() > names.size()) name_after_groups(wanted, found);
  SeriesList all;
  for (SeriesList& cells : found) std::move(cells.begin(), cells.end(), std::back_inserter(all));
  return all;
}

}  // namespace maxpca::io::detail::netcdf
