#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/ghcn_flags.hpp>
#include <maxpca/io/tables/detail/columns/checks.hpp>

// The ways in which agencies mark values in what are otherwise ordinary tables.
namespace maxpca::io::detail {

/// Whether it is a file of the U.S. National Data Buoy Center.
inline bool is_buoy_table(const Layout& layout) {
  const std::vector<std::string>& names = layout.names;
  return layout.separator == Separator::spaces && names.size() > 4 &&
         is_one_of(names[0], {"YY", "YYYY"}) && names[1] == "MM" && names[2] == "DD" &&
         names[3] == "hh";
}

/// What marks a gap in every column of an agency's table.
inline std::vector<std::string> agency_gaps(const Layout& layout, Remarks& remarks) {
  if (is_buoy_table(layout)) return {"MM"};
  // The German weather service ends each row with "eor".
  if (layout.names.back() != "eor" &&
      std::count(layout.names.begin(), layout.names.end(), "STATIONS_ID") == 0)
    return {};
  remarks.note("read -999 as a gap, as the German weather service writes it");
  return {"-999"};
}

/// A buoy's file fills each column with its own number of nines, and wrote 98 for 1998.
inline void mend_buoy_table(const Layout& layout, Body& body, Remarks& remarks) {
  std::size_t count = 0;
  for (std::size_t j = 0; j < layout.names.size(); ++j) {
    const std::string& name = layout.names[j];
    const double fill =
        is_one_of(name, {"PRES", "BAR", "GTIME"})                                      ? 9999
        : is_one_of(name, {"WD", "WDIR", "MWD", "DIR", "GDR", "ATMP", "WTMP", "DEWP"}) ? 999
        : is_one_of(name,
                    {"WSPD", "SPD", "GST", "GSP", "WVHT", "DPD", "APD", "VIS", "PTDY", "TIDE"})
            ? 99
            : NAN;
    for (std::size_t row = 0; row < body.rows(); ++row) {
      double& value = body.grid[j * body.stride + row];
      if (j == 0 && value < 100) value += value < 69 ? 2000 : 1900;
      if (value != fill) continue;
      value = NAN;
      ++count;
    }
    // A column of nothing but fills, as for a sensor that the buoy lacks, holds no numbers.
    if (!std::isnan(fill) && all_numbers(body.column(j), [](double) { return false; })) {
      for (Occurrences& numbers : body.summary[j].marks) numbers = {};
      body.summary[j].spelt_gaps = true;
    }
  }
  if (count > 0) remarks.note("read " + counted(count, "fill value") + " of the buoy as gaps");
}

/// Applies the flags that stand in other columns than the values.
class FlagColumns {
 public:
  FlagColumns(const Layout& layout, Body& body)
      : layout_(layout), body_(body), splitter_(layout.separator) {
    for (std::size_t j = 0; j < layout.names.size(); ++j)
      columns_.emplace(lower(layout.names[j]), j);
  }

  void apply(const Selection& selection, Remarks& remarks) {
    for (const std::size_t j : selection.variables) {
      if (j + 1 < selection.kinds.size() && selection.kinds[j + 1] == LabelKind::text)
        blank_missing(j);
      apply_ghcn(j);
      if (lower(layout_.names[j]) == "value") fill_dry_days(j);
    }
    if (missing_ > 0)
      remarks.note("read " + counted(missing_, "fill value") + " with the flag M as gaps");
    if (dry_ > 0)
      remarks.note("read " + counted(dry_, "value") + " with the qualifier of a dry stream as 0");
    ghcn_.tell(remarks);
  }

 private:
  /// The first that has one of some names in small letters, or npos.
  std::size_t column(std::initializer_list<std::string> names) const {
    for (const std::string& name : names) {
      if (const auto found = columns_.find(name); found != columns_.end()) return found->second;
    }
    return npos;
  }

  double& value(std::size_t row, std::size_t j) { return body_.grid[j * body_.stride + row]; }

  std::string_view cell(std::size_t row, std::size_t j) {
    if (j == npos) return {};
    Cursor cursor{layout_.body.text.substr(body_.offsets[row])};
    splitter_.next(cursor, record_, j + 1);
    return j < record_.fields.size() ? record_.fields[j].text : std::string_view();
  }

  /// A usual fill value that the flag beside it calls missing is a gap, as "-999.00 M" in CAMELS.
  void blank_missing(std::size_t j) {
    for (std::size_t row = 0; row < body_.rows(); ++row) {
      if (!(value(row, j) < -9) || !is_usual_sentinel(value(row, j)) || cell(row, j + 1) != "M")
        continue;
      value(row, j) = NAN;
      ++missing_;
    }
  }

  /// GHCN's flags have columns of their own, or stand together as "measurement,quality,source". Its
  /// monthly summaries put a count of days before them.
  void apply_ghcn(std::size_t j) {
    const std::string name = lower(layout_.names[j]);
    const auto flag = [&](const std::string& kind) {
      const std::size_t own = column({kind + "flag_" + name, name + "_" + kind + "flag"});
      return own == npos && names_value(name)
                 ? column({kind + "flag", kind + "_flag", "fl_" + kind})
                 : own;
    };
    const std::size_t together = column({names_value(name) ? "attributes" : name + "_attributes"});
    const std::size_t measurement = flag("m");
    const std::size_t quality = flag("q");
    if (together == npos && (measurement == npos || quality == npos)) return;
    const bool monthly = cell(0, column({"date"})).size() < 8;
    for (std::size_t row = 0; row < body_.rows(); ++row) {
      std::string_view flags = cell(row, together);
      if (together != npos && std::count(flags.begin(), flags.end(), ',') < 2) continue;
      const auto next = [&](std::size_t own) {
        if (together == npos) return cell(row, own);
        const std::string_view first = take_while(flags, [](char c) { return c != ','; });
        take(flags, {","});
        return first;
      };
      if (monthly) next(npos);
      const std::string_view how = next(measurement);
      value(row, j) =
          ghcn_(value(row, j), how, next(quality), [&] { return at_line(body_.lines[row]); });
    }
  }

  /// The Water Data API of the USGS leaves a flow empty, and says in its qualifier that there was
  /// none.
  void fill_dry_days(std::size_t j) {
    const std::size_t qualifier = column({"qualifier"});
    const std::size_t parameter = column({"parameter_code"});
    for (std::size_t row = 0; row < body_.rows() && qualifier != npos; ++row) {
      if (!std::isnan(value(row, j)) || !means_no_flow(cell(row, qualifier), cell(row, parameter)))
        continue;
      value(row, j) = 0;
      ++dry_;
    }
  }

  const Layout& layout_;
  Body& body_;
  Splitter splitter_;
  Record record_;
  std::map<std::string, std::size_t> columns_;
  GhcnFlags ghcn_;
  std::size_t missing_ = 0;
  std::size_t dry_ = 0;
};

}  // namespace maxpca::io::detail
