#pragma once

#include <cmath>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include <maxpca/io/ord_files.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>
#include <maxpca/io/tables/event_csv.hpp>

namespace maxpca::io {

namespace detail {

/// Numbers with a comma before each. Whole ones have no exponent, which Oasis would not read.
inline std::string ord_cells(std::initializer_list<double> numbers) {
  std::string cells;
  for (const double number : numbers) {
    cells += ',';
    if (number == std::floor(number) && number < 1e15) {
      cells += std::to_string(std::llround(number));
    } else {
      append_number(cells, number);
    }
  }
  return cells;
}

}  // namespace detail

MAXPCA_INLINE OrdFiles::OrdFiles(const std::filesystem::path& folder, Index years)
    : folder_(folder), weight_(1 / static_cast<double>(years)) {
  check_years(years);
  std::error_code code;
  std::filesystem::create_directories(folder, code);
  if (code)
    throw Error("cannot make the folder " + detail::shown_path(folder) + ": " + code.message(),
                code);
  const std::string period = "Period,PeriodWeight,EventId,Year,Month,Day,Hour,Minute,SummaryId,";
  const std::string sample = "SampleId,Loss,ImpactedExposure\n";
  const std::string moments =
      "ChanceOfLoss,MeanLoss,SDLoss,MaxLoss,FootprintExposure,MeanImpactedExposure,"
      "MaxImpactedExposure\n";
  spools_.emplace_back(folder / "selt.csv").add("EventId,SummaryId," + sample);
  spools_.emplace_back(folder / "melt.csv")
      .add("EventId,SummaryId,SampleType,EventRate," + moments);
  spools_.emplace_back(folder / "splt.csv").add(period + sample);
  spools_.emplace_back(folder / "mplt.csv").add(period + "SampleType," + moments);
  spools_.emplace_back(folder / "occurrence.csv")
      .add("event_id,period_no,occ_year,occ_month,occ_day\n");
}

MAXPCA_INLINE void OrdFiles::check_years(Index years) {
  maxpca::detail::require(years <= most_occurrence_years, "the tables of Oasis hold at most ",
                          most_occurrence_years, " years, got ", years);
}

MAXPCA_INLINE LossSink OrdFiles::sink() {
  return [this](const std::vector<EventLoss>& events) { add(events); };
}

/// There is one summary. An event's loss is certain, so it is both its mean, which Oasis calls the
/// sample −1, and its only sample.
MAXPCA_INLINE void OrdFiles::add(const std::vector<EventLoss>& events) {
  using detail::ord_cells;
  const auto write = [&](std::size_t file, std::initializer_list<std::string_view> parts) {
    for (const std::string_view part : parts) spools_[file].add(part);
    spools_[file].add("\n");
  };
  for (const auto& [id, date, loss, exposure] : events) {
    maxpca::detail::require(id <= INT32_MAX, "the tables of Oasis hold at most ", INT32_MAX,
                            " events");
    const std::string event = std::to_string(id);
    const std::string year = std::to_string(date.year);
    const std::string day =
        ord_cells({static_cast<double>(date.year), 1.0 * date.month, 1.0 * date.day});
    const std::string weight = ord_cells({weight_});
    const std::string sample = ord_cells({loss, exposure});
    const std::string moments =
        ord_cells({loss > 0 ? 1.0 : 0.0, loss, 0, loss, exposure, exposure, exposure});
    for (const char* number : {"-1", "1"}) {
      write(0, {event, ",1,", number, sample});
      write(2, {year, weight, ",", event, day, ",0,0,1,", number, sample});
    }
    write(1, {event, ",1,1", weight, moments});
    write(3, {year, weight, ",", event, day, ",0,0,1,1", moments});
    write(4, {event, ",", year, day});
  }
}

MAXPCA_INLINE void OrdFiles::finish(const Losses& losses) {
  std::string table = "SummaryId,EPCalc,EPType,ReturnPeriod,Loss\n";
  double type = 0;
  for (const auto figure : {&PeriodLosses::occurrence, &PeriodLosses::occurrence_shortfall,
                            &PeriodLosses::aggregate, &PeriodLosses::aggregate_shortfall}) {
    ++type;
    for (auto point = losses.curve.rbegin(); point != losses.curve.rend(); ++point)
      table +=
          '1' + detail::ord_cells({1, type, point->return_period, ((*point).*figure).value}) + '\n';
  }
  for (Spool& spool : spools_) spool.finish();
  write_atomically(folder_ / "ept.csv", table);
}

}  // namespace maxpca::io
