#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <maxpca/report/detail/chart.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>
#include <maxpca/report/detail/table.hpp>

// The section on the losses that the user's damage curves give.
namespace maxpca::detail::report {

inline Markup loss_chart(const Losses& losses, Figure PeriodLosses::*kind,
                         const std::string& title) {
  std::vector<Slice> band;
  std::vector<Point> curve;
  for (const PeriodLosses& point : losses.curve) {
    band.push_back({point.return_period, (point.*kind).interval});
    curve.emplace_back(point.return_period, (point.*kind).value);
  }
  // A band that reaches far beyond the curve is cut.
  const double top = std::min(band.back().range.upper, 2 * curve.back().second);
  Chart chart(
      chart_width, 200,
      {"return period (years)", curve.front().first, curve.back().first, Axis::Ticks::powers},
      {"loss", 0, top > 0 ? 1.05 * top : 1});
  chart.band(band);
  chart.line(curve, "curve");
  chart.group("first");
  return figure(element("b", title), chart.draw(title + " by the return period"));
}

inline Markup share_table(const std::vector<LossShare>& shares, const char* heading) {
  constexpr std::size_t most = 8;
  Table table("lrr", {heading, "average annual loss", "share"});
  for (std::size_t j = 0; j < std::min(most, shares.size()); ++j)
    table.add({shortened(shares[j].name, 140), rounded(shares[j].average_annual_loss, 3),
               percent(shares[j].share)});
  if (shares.size() > most)
    table.add({"and " + std::to_string(shares.size() - most) + " more", "", ""});
  return element("figure", table.draw());
}

inline Markup losses_section(const Findings& findings) {
  if (!findings.risk.losses) return {};
  const Losses& losses = *findings.risk.losses;
  Table table("rrr", {"once in (years)", "largest event", "year's total"});
  for (const PeriodLosses& point : losses.curve)
    table.add({rounded(point.return_period), with_interval(point.occurrence),
               with_interval(point.aggregate)});
  return section(
      "losses", "Losses",
      "The damage curves give an average annual loss of " +
          element("b", with_interval(losses.average_annual_loss)) + ", and " +
          rounded(losses.record_annual_loss, 3) +
          " for the record itself. The plots show the loss that one year in so many "
          "passes, among " +
          rounded(static_cast<double>(losses.years)) +
          " drawn years. Bands and brackets are 90% intervals.",
      side_by_side(loss_chart(losses, &PeriodLosses::occurrence, "The largest event of a year") +
                   loss_chart(losses, &PeriodLosses::aggregate, "A year's total")) +
          table.draw() +
          side_by_side(share_table(losses.variables, "variable") +
                       share_table(losses.drivers, "driver")));
}

}  // namespace maxpca::detail::report
