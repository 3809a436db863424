// A libFuzzer target for the readers of text, the dates and the CSV writer:
//   clang++ -std=c++17 -g -O1 -fsanitize=fuzzer,address,undefined -Iinclude -I<Eigen> <this file>
// Each input is read without options, and again with options that follow from its length.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/read_dataset.hpp>
#include <maxpca/io/tables/csv_writer.hpp>
#include <maxpca/io/tables/dates.hpp>
#include <maxpca/io/tables/table.hpp>

namespace {

using namespace maxpca::io;

void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

void require_printable(const std::string& text) {
  require(detail::printable(text) == text, "names and messages are printable UTF-8");
}

TableOptions options_from(std::size_t seed) {
  std::uint64_t bits = seed * 0x9E3779B97F4A7C15U >> 8;
  const auto pick = [&](unsigned choices) {
    const auto choice = static_cast<unsigned>(bits % choices);
    bits /= choices;
    return choice;
  };
  TableOptions options;
  if (pick(4) == 0) options.separator = static_cast<Separator>(pick(5));
  if (pick(4) == 0) options.decimal = static_cast<Decimal>(pick(2));
  if (pick(16) == 0) options.encoding = static_cast<Encoding>(pick(4));
  if (pick(3) == 0) options.header = pick(2) == 0;
  if (pick(4) == 0) options.units_row = pick(2) == 0;
  if (pick(4) == 0) options.skip = pick(3);
  if (pick(4) == 0) options.skip_footer = pick(3);
  if (pick(4) == 0) options.na = {"-999", "x"};
  if (pick(6) == 0) options.columns = {"3", "1:2"};
  if (pick(6) == 0) options.exclude = {"2"};
  if (pick(6) == 0) options.labels = {"1"};
  return options;
}

void check_table(const Table& table) {
  const auto rows = static_cast<std::size_t>(table.values.rows());
  require(rows > 0 && table.lines.size() == rows, "each row has a line");
  require(std::adjacent_find(table.lines.begin(), table.lines.end(), std::greater_equal<>()) ==
              table.lines.end(),
          "lines ascend");
  require(!table.values.array().isInf().any(), "no value is infinite");
  require(std::set(table.names.begin(), table.names.end()).size() ==
              static_cast<std::size_t>(table.values.cols()),
          "each variable has a name of its own");
  for (const auto* texts : {&table.names, &table.notes, &table.warnings}) {
    for (const std::string& text : *texts) require_printable(text);
  }
  for (const LabelColumn& label : table.labels) {
    require_printable(label.name);
    require(label.cells.size() == rows, "each row has its labels");
    for (const std::string& cell : label.cells) {
      require(detail::valid_utf8_bytes(cell) == cell.size(), "labels are UTF-8");
    }
    try {
      require(day_numbers(label).size() == rows, "each row has a day");
    } catch (const Error& error) {
      require_printable(error.what());
    }
  }
}

void check_round_trip(const Table& table) {
  std::ostringstream csv;
  write_csv(csv, table);
  TableOptions options;
  options.encoding = Encoding::utf8;
  options.separator = Separator::comma;
  options.header = true;
  options.units_row = false;
  options.skip = options.skip_footer = 0;
  options.columns = table.names;
  for (const LabelColumn& label : table.labels) options.labels.push_back(label.name);
  Table back;
  try {
    back = parse_table(csv.str(), options);
  } catch (const Error& error) {
    // Labels full of control characters look like a binary file.
    require(std::string_view(error.what()).find("binary") != std::string_view::npos, error.what());
    return;
  }
  require(back.names == table.names, "names survive writing");
  require(back.values.rows() == table.values.rows(), "rows survive writing");
  const auto before = table.values.array();
  const auto after = back.values.array();
  require((before == after || (before.isNaN() && after.isNaN())).all(), "values survive writing");
  for (std::size_t k = 0; k < table.labels.size(); ++k) {
    require(back.labels[k].cells == table.labels[k].cells, "labels survive writing");
  }
}

/// As any format of text: alone, or cut in two files at a form feed.
void check_dataset(std::string_view bytes, ReadOptions options) {
  if (maxpca::io::detail::is_netcdf(bytes)) return;
  const std::size_t cut = std::min(bytes.find('\f'), bytes.size());
  std::istringstream first{std::string(bytes.substr(0, cut))};
  std::istringstream second{std::string(bytes.substr(std::min(cut + 1, bytes.size())))};
  std::vector<Input> inputs{{first, "a_2019.csv"}};
  if (cut < bytes.size()) inputs.emplace_back(second, "a_2020.csv");
  if (bytes.size() % 5 == 0) options.variable = {"PRCP"};
  if (bytes.size() % 7 == 0) options.long_form = {"1", "2", "3"};
  if (bytes.size() % 11 == 0) options.months = {12, 2};
  options.returns = bytes.size() % 13 == 0;
  try {
    const maxpca::Dataset data = read_dataset(inputs, options);
    require(data.rows() > 0 && data.variables() > 0, "a dataset is not empty");
    require(std::set(data.names.begin(), data.names.end()).size() == data.names.size(),
            "names differ");
    require(std::is_sorted(data.times.seconds.begin(), data.times.seconds.end()), "times ascend");
    require(data.times.empty() || data.times.iso().size() == static_cast<std::size_t>(data.rows()),
            "each row has a time");
    require(data.rows_per_year.value_or(1) > 0, "a year has rows");
    for (const std::string& name : data.names) require_printable(name);
    for (const maxpca::Note& note : data.notes) require_printable(note.text());
  } catch (const Error& error) {
    require_printable(error.what());
  } catch (const maxpca::DataError& error) {
    require_printable(error.what());
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  for (const TableOptions& options : {TableOptions{}, options_from(size)}) {
    ReadOptions reading;
    static_cast<TableOptions&>(reading) = options;
    check_dataset(bytes, reading);
    try {
      const Table table = parse_table(bytes, options);
      check_table(table);
      check_round_trip(table);
    } catch (const Error& error) {
      require_printable(error.what());
    }
  }
  return 0;
}
