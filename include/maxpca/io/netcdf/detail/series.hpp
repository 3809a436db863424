#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include <maxpca/interrupt.hpp>
#include <maxpca/io/netcdf/detail/cells.hpp>
#include <maxpca/io/netcdf/detail/contents.hpp>
#include <maxpca/io/records/detail/quantities.hpp>

namespace maxpca::io::detail::netcdf {

/// Reads one measured variable as a series for each of its cells.
class VariableReader {
 public:
  VariableReader(const File& file, Measured measured, const std::string& source,
                 const std::vector<std::string>& na)
      : file_(file),
        values_(*measured.values),
        time_(*measured.time),
        unpack_(file, values_, na),
        clock_(std::make_shared<Clock>(
            Clock{source, {}, Key::time, calendar_named(file.text(time_, "calendar"))})),
        scale_(file.text(time_, "units"), *clock_->calendar) {}

  SeriesList read(Remarks& remarks) {
    if (file_.size(values_.dimensions) == 0) throw Error(values_.name + " has no values");
    std::vector<std::size_t> owners;
    const int stations = find_owners(owners);
    SeriesList cells = stations >= 0 ? ragged(stations, owners) : orthogonal();
    const std::string units = file_.text(values_, "units");
    for (Series& cell : cells) {
      cell.quantity = cell.column = values_.name;
      cell.units = units;
    }
    if (unpack_.invalid > 0) {
      remarks.warn("read " + counted(unpack_.invalid, "value") + " of " + values_.name +
                   " outside its valid range as gaps");
    }
    return cells;
  }

 private:
  /// Every cell has every time.
  SeriesList orthogonal() {
    const std::vector<int>& all = values_.dimensions;
    const auto axis = time_.dimensions.empty()
                          ? all.end()
                          : std::find(all.begin(), all.end(), time_.dimensions[0]);
    std::vector<int> others(all.begin(), axis);
    if (axis != all.end()) others.insert(others.end(), axis + 1, all.end());
    check_table_size(file_.size(time_.dimensions), file_.size(others));

    const auto rows = std::make_shared<Rows>(Rows{clock_});
    for (const double count : values_of(file_, time_, false)) {
      clock_->moments.push_back(scale_(count, time_.type == NC_FLOAT));
    }
    const std::size_t times = clock_->moments.size();
    rows->moments.resize(times);
    std::iota(rows->moments.begin(), rows->moments.end(), Code{0});
    SeriesList cells = Cells(file_, others).series();
    for (Series& cell : cells) {
      cell.rows = rows;
      cell.values.resize(times);
    }

    // The values come in slabs along the first dimension: cells before the time, times, cells after
    // it.
    const auto inner =
        axis == all.end() ? 1 : static_cast<std::size_t>(file_.size({axis + 1, all.end()}));
    const auto slice = static_cast<std::size_t>(file_.size({all.begin() + 1, all.end()}));
    const std::size_t step = std::max<std::size_t>(1, (std::size_t{1} << 23) / slice);
    std::size_t outer = 0;
    std::size_t time = 0;
    for (std::size_t first = 0; first < file_.length(all[0]); first += step) {
      Interruptible::check();
      const std::vector<double> slab = file_.numbers(values_, first, step);
      for (std::size_t at = 0; at < slab.size(); at += inner) {
        for (std::size_t i = 0; i < inner; ++i) {
          cells[outer * inner + i].values[time] = unpack_(slab[at + i]);
        }
        time = (time + 1) % times;
        if (time == 0) ++outer;
      }
    }
    return cells;
  }

  /// For the layouts of section 9.3 in which each station has times of its own: the station of each
  /// value, and as the result the dimension of the stations. For the others, −1.
  int find_owners(std::vector<std::size_t>& owners) const {
    if (time_.dimensions.size() > 1) {
      if (time_.dimensions.size() > 2 || time_.dimensions != values_.dimensions) {
        throw Error(
            values_.name +
            " has a time of several dimensions, as forecasts do; select one series of times");
      }
      const std::size_t length = file_.length(time_.dimensions[1]);
      check_table_size(static_cast<double>(length), file_.size({time_.dimensions[0]}));
      for (std::size_t station = 0; station < file_.length(time_.dimensions[0]); ++station) {
        owners.insert(owners.end(), length, station);
      }
      return time_.dimensions[0];
    }
    if (values_.dimensions != time_.dimensions) return -1;
    const std::size_t total = file_.length(values_.dimensions[0]);
    check_table_size(static_cast<double>(total), 1);
    for (const Variable& link : file_.variables()) {
      if (!link.is_number() || link.dimensions.size() != 1) continue;
      if (file_.text(link, "sample_dimension") == file_.dimension_name(values_.dimensions[0])) {
        std::size_t station = 0;
        for (const double count : file_.numbers(link)) {
          if (!(count >= 0 && count <= static_cast<double>(total - owners.size()))) {
            throw Error(link.name + " counts more values than there are");
          }
          owners.insert(owners.end(), static_cast<std::size_t>(count), station++);
        }
        return link.dimensions[0];
      }
      const int stations = link.dimensions == values_.dimensions
                               ? file_.dimension_named(file_.text(link, "instance_dimension"))
                               : -1;
      if (stations < 0) continue;
      for (const double index : values_of(file_, link)) {
        if (index < 0 || index >= file_.size({stations})) {
          throw Error(link.name + " points to a station that is not there");
        }
        owners.push_back(std::isnan(index) ? npos : static_cast<std::size_t>(index));
      }
      return stations;
    }
    return -1;
  }

  SeriesList ragged(int stations, const std::vector<std::size_t>& owners) {
    check_table_size(1, file_.size({stations}));
    SeriesList cells = Cells(file_, {stations}).series();
    std::vector<std::shared_ptr<Rows>> rows;
    for (Series& cell : cells) cell.rows = rows.emplace_back(std::make_shared<Rows>(Rows{clock_}));
    const std::vector<double> times = values_of(file_, time_, false);
    const std::vector<double> stored = file_.numbers(values_);
    for (std::size_t i = 0; i < owners.size(); ++i) {
      const double value = unpack_(stored[i]);
      if (owners[i] == npos || (std::isnan(times[i]) && std::isnan(value))) continue;  // Padding.
      rows[owners[i]]->moments.push_back(static_cast<Code>(clock_->moments.size()));
      clock_->moments.push_back(scale_(times[i], time_.type == NC_FLOAT));
      cells[owners[i]].values.push_back(value);
    }
    return cells;
  }

  const File& file_;
  const Variable& values_;
  const Variable& time_;
  Packing unpack_;
  std::shared_ptr<Clock> clock_;
  TimeScale scale_;
};

inline SeriesList series_of(const File& file, const std::string& source,
                            const std::vector<std::string>& na, Quantities& quantities,
                            Remarks& remarks) {
  std::vector<Measured> wanted;
  std::vector<std::string> names;
  for (const Measured& measured : measured_in(file)) {
    if (!quantities.wants(measured.values->name, measured.values->name)) continue;
    wanted.push_back(measured);
    names.push_back(measured.values->name);
  }
  if (names.size() > 1 && !quantities.any_asked()) Quantities::refuse_several(names);
  SeriesList found;
  for (const Measured& measured : wanted) {
    SeriesList cells = VariableReader(file, measured, source, na).read(remarks);
    std::move(cells.begin(), cells.end(), std::back_inserter(found));
  }
  return found;
}

}  // namespace maxpca::io::detail::netcdf
