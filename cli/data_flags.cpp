// The flags that say how DATA is read, and which of its rows are taken.

#include <maxpca/analysis/parse.hpp>

#include "flags.hpp"
#include "text.hpp"

namespace cli {
namespace {

namespace io = maxpca::io;

/// A list that may be given with commas, or by repeating the flag.
void add_list(CLI::App& app, const std::string& name, std::vector<std::string>& items,
              const std::string& help) {
  const auto store = [&items](const CLI::results_t& lists) {
    for (const std::string& list : lists) {
      for (const std::string& item : split_at_commas(list)) {
        if (!item.empty() || list.empty()) items.push_back(item);
      }
    }
    return true;
  };
  app.add_option(name, store, help)->take_all()->type_name("A,B,...");
}

std::optional<io::LongForm> parse_long_form(const std::string& text) {
  const std::vector<std::string> names = split_at_commas(text);
  if (names.size() != 3 || names[0] == names[1] || names[0] == names[2] || names[1] == names[2]) {
    return std::nullopt;
  }
  return io::LongForm{names[0], names[1], names[2]};
}

void add_time_flags(CLI::App& app, maxpca::Preparation& wanted) {
  const auto parse_months = [](const std::string& text) -> std::optional<maxpca::Season> {
    const auto first = parse_whole_number(text.substr(0, text.find(':')), 1);
    const auto last = parse_whole_number(text.substr(text.find(':') + 1), 1);
    if (!first || !last || *first > 12 || *last > 12) return std::nullopt;
    return maxpca::Season{static_cast<int>(*first), static_cast<int>(*last)};
  };
  const auto parse_end = [](const std::string& text) {
    return maxpca::is_period_end(text) ? std::optional(text) : std::nullopt;
  };
  const std::string a_date = "a date such as 1961, 1961-04 or 1961-04-01";
  app.option_defaults()->group("Choosing the time");
  add_parsed(app, "--months", wanted.months,
             "Keep only these months, such as 6:8 for June to August or 12:2 for winter.",
             "months from 1 to 12, as in 6:8", parse_months)
      ->type_name("FIRST:LAST");
  add_parsed(app, "--from", wanted.from,
             "Keep the rows from this year, month or day on, as in 1961 or 1961-04.", a_date,
             parse_end)
      ->type_name("DATE");
  add_parsed(app, "--to", wanted.to, "Keep the rows up to the end of this year, month or day.",
             a_date, parse_end)
      ->type_name("DATE");
  app.add_flag("--returns", wanted.returns,
               "Turn prices into log returns. Add --lower-tail to study losses.");
}

}  // namespace

CLI::Option* add_window_flag(CLI::App& app, std::optional<maxpca::Duration>& window) {
  return add_parsed(app, "--window", window,
                    "Gather the rows into events of this length, so that one flood counts once. "
                    "Write 7 for days, or 36h or 90min.",
                    "a length of time such as 9 (days), 36h or 90min", maxpca::parse_duration)
      ->type_name("LENGTH");
}

void add_table_flags(CLI::App& app, DataRequest& data) {
  using io::Decimal, io::Encoding, io::Separator;
  app.add_option("DATA", data.paths,
                 "Name one or more tables, station files, NetCDF files or folders of them, or - "
                 "for standard input.")
      ->required()
      ->type_name("FILE");
  add_time_flags(app, data.options);
  io::ReadOptions& table = data.options;
  const Choices<bool> yes_no = {{"yes", true}, {"no", false}};
  app.option_defaults()->group("Reading the files, where the program cannot tell by itself");
  add_list(app, "--variable", table.variable,
           "Take this quantity, such as PRCP, where the stations measure several.");
  add_parsed(app, "--long", table.long_form,
             "Name the three columns of a table that has a row for each station and time.",
             "three columns, as in site,date,flow", parse_long_form)
      ->type_name("STATION,TIME,VALUE");
  add_list(app, "--na", table.na, "Read these values as missing too, as in --na=-999.");
  add_choice<Separator>(app, "--separator", table.separator, "Say what stands between the cells.",
                        {{"comma", Separator::comma},
                         {"semicolon", Separator::semicolon},
                         {"tab", Separator::tab},
                         {"spaces", Separator::spaces},
                         {"pipe", Separator::pipe}});
  add_choice<Decimal>(app, "--decimal", table.decimal,
                      "Say whether numbers are written as 1.5 or as 1,5.",
                      {{"point", Decimal::point}, {"comma", Decimal::comma}});
  add_choice<Encoding>(app, "--encoding", table.encoding, "Say how the text is encoded.",
                       {{"utf-8", Encoding::utf8},
                        {"utf-16le", Encoding::utf16le},
                        {"utf-16be", Encoding::utf16be},
                        {"windows-1252", Encoding::windows1252}});
  add_choice(app, "--header", table.header, "Say whether the first row names the columns.", yes_no);
  add_choice(app, "--units-row", table.units_row, "Say whether a row of units follows the names.",
             yes_no);
  add_choice<io::DateOrder>(app, "--date-order", table.date_order,
                            "Give the order of day, month and year, for dates such as 01/02/2024.",
                            {{"ymd", io::DateOrder::year_month_day},
                             {"dmy", io::DateOrder::day_month_year},
                             {"mdy", io::DateOrder::month_day_year}});
  using Lines = std::optional<std::size_t>;
  add_count<Lines, std::size_t>(app, "--skip", table.skip, "Skip this many lines above the table.",
                                0);
  add_count<Lines, std::size_t>(app, "--skip-footer", table.skip_footer,
                                "Skip this many lines below the table.", 0);
  add_list(app, "--labels", table.labels,
           "Treat these columns as labels of the rows, and not as measurements.");
  add_list(app, "--exclude", table.exclude,
           "Leave out these columns. Give each by its name, by its position from 1, or in a range "
           "such as 2:5.");
}

void add_variable_flags(CLI::App& app, DataRequest& data) {
  add_table_flags(app, data);
  add_list(app, "--columns", data.options.columns, "Use only these columns as the variables.");
}

}  // namespace cli
