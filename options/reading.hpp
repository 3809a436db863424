#pragma once

#include <cstddef>
#include <string>

#include <maxpca/io/read_options.hpp>

#include "options/option.hpp"

// The options that say how files are read, and which of their rows are taken.
namespace options {

inline Table preparation(maxpca::Preparation& wanted) {
  return grouped(
      "Choosing the time",
      {{"months", Months{wanted.months},
        "Keep only these months, such as 6:8 for June to August or 12:2 for winter."},
       {"from", Date{wanted.from},
        "Keep the rows from this year, month or day on, as in 1961 or 1961-04."},
       {"to", Date{wanted.to}, "Keep the rows up to the end of this year, month or day."},
       {"returns", Switch{wanted.returns},
        "Turn prices into log returns. Add --lower-tail to study losses."},
       {"peak_lists", YesOrNo{wanted.peak_lists},
        "Say whether each variable lists only its peaks, so that a gap means that it had none."}});
}

constexpr const char* layout_heading = "Reading the files, where the program cannot tell by itself";

/// An option for each guess of the reader.
inline Table layout(maxpca::io::ReadOptions& files) {
  using maxpca::io::DateOrder, maxpca::io::Decimal, maxpca::io::Encoding, maxpca::io::Separator;
  const Choices<Separator> separators{{"comma", Separator::comma},
                                      {"semicolon", Separator::semicolon},
                                      {"tab", Separator::tab},
                                      {"spaces", Separator::spaces},
                                      {"pipe", Separator::pipe}};
  const Choices<Decimal> decimals{{"point", Decimal::point}, {"comma", Decimal::comma}};
  const Choices<Encoding> encodings{{"utf-8", Encoding::utf8},
                                    {"utf-16le", Encoding::utf16le},
                                    {"utf-16be", Encoding::utf16be},
                                    {"windows-1252", Encoding::windows1252}};
  const Choices<DateOrder> orders{{"ymd", DateOrder::year_month_day},
                                  {"dmy", DateOrder::day_month_year},
                                  {"mdy", DateOrder::month_day_year}};
  using maxpca::io::JoinBy;
  const Choices<JoinBy> joins{{"exact", JoinBy::exact},
                              {"day", JoinBy::day},
                              {"water_year", JoinBy::water_year},
                              {"year", JoinBy::year}};
  const auto set_members = [&files](const std::string& name) {
    files.members = name;
    return !name.empty();
  };
  return grouped(
      layout_heading,
      {{"variable", Names{files.variable},
        "Take this quantity, such as PRCP, where the stations measure several."},
       {"long_form", LongColumns{files.long_form},
        "Name the three columns of a table that has a row for each station and time."},
       {"members",
        Notation{"NAME", "the name of a dimension or a column, or \"none\"", set_members},
        "Name the dimension or the column of an ensemble's members, which become further years. "
        "Write none if there is no ensemble."},
       {"na", Names{files.na}, "Read these values as missing too, as in --na=-999."},
       {"separator", choice<Separator>(files.separator, separators),
        "Say what stands between the cells."},
       {"decimal", choice<Decimal>(files.decimal, decimals),
        "Say whether numbers are written as 1.5 or as 1,5."},
       {"encoding", choice<Encoding>(files.encoding, encodings), "Say how the text is encoded."},
       {"header", YesOrNo{files.header}, "Say whether the first row names the columns."},
       {"units_row", YesOrNo{files.units_row}, "Say whether a row of units follows the names."},
       {"date_order", choice<DateOrder>(files.date_order, orders),
        "Give the order of day, month and year, for dates such as 01/02/2024."},
       {"join", choice<JoinBy>(files.join, joins),
        "Say which times of different series share a row."},
       {"utc_midnights", YesOrNo{files.utc_midnights},
        "Say whether daily stamps in UTC are local midnights, as 15:00 is in Tokyo."},
       {"skip", Whole<std::size_t>{files.skip, 0}, "Skip this many lines above the table."},
       {"skip_footer", Whole<std::size_t>{files.skip_footer, 0},
        "Skip this many lines below the table."},
       {"labels", Names{files.labels},
        "Treat these columns as labels of the rows, and not as measurements."},
       {"exclude", Names{files.exclude},
        "Leave out these columns. Give each by its name, by its position from 1, or in a range "
        "such as 2:5."}});
}

/// For new data, whose variables a model chooses.
inline Table reading_for_model(maxpca::io::ReadOptions& files) {
  return preparation(files) + layout(files);
}

inline Table reading(maxpca::io::ReadOptions& files) {
  const Option columns{"columns", Names{files.columns}, "Use only these columns as the variables."};
  return reading_for_model(files) + grouped(layout_heading, {columns});
}

}  // namespace options
