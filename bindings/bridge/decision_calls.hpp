#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <maxpca/io/loss_piece_file.hpp>
#include <maxpca/io/ord_files.hpp>

#include "options/decisions.hpp"
#include "risk_calls.hpp"

// The calls on losses, on the rarity of events, and on design events.
namespace bridge {

inline Record shares_out(const std::vector<maxpca::LossShare>& shares, const char* key) {
  using maxpca::LossShare;
  return {{key, column_of<Texts>(shares, &LossShare::name)},
          {"average_annual_loss", column_of<Numbers>(shares, &LossShare::average_annual_loss)},
          {"share", column_of<Numbers>(shares, &LossShare::share)}};
}

inline Record curve_out(const std::vector<maxpca::PeriodLosses>& curve) {
  using maxpca::PeriodLosses;
  using Figures = std::vector<maxpca::Figure>;
  Record record{{"return_period", column_of<Numbers>(curve, &PeriodLosses::return_period)}};
  add_figures(record, "occurrence", column_of<Figures>(curve, &PeriodLosses::occurrence));
  add_figures(record, "aggregate", column_of<Figures>(curve, &PeriodLosses::aggregate));
  add_figures(record, "occurrence_shortfall",
              column_of<Figures>(curve, &PeriodLosses::occurrence_shortfall));
  add_figures(record, "aggregate_shortfall",
              column_of<Figures>(curve, &PeriodLosses::aggregate_shortfall));
  return record;
}

/// Each is the `path` of its file, or its `stored` text.
inline std::vector<maxpca::LossPiece> pieces_in(Call& call) {
  return each_in(call, "pieces", [](Arguments& piece) {
    return piece.has("path") ? maxpca::io::read_loss_piece(path_in(piece, "pieces", piece["path"]))
                             : maxpca::io::parse_loss_piece(piece.need<Bytes>("stored").bytes);
  });
}

namespace calls {

inline Value losses(Call& call) {
  options::LossRequest wanted;
  accept(call, {"analysis", "ord", "pieces"}, options::losses(wanted));
  if (wanted.first_year) {
    throw Failure(
        "`years` must be the number of all years here; draw a piece of them with `loss_piece`, and "
        "give all such as `pieces`");
  }
  const maxpca::LossOptions& options = wanted.options;
  std::optional<maxpca::io::OrdFiles> files;
  if (call.has("ord")) files.emplace(path_in(call, "ord", call["ord"]), options.years);
  const maxpca::LossSink sink = files ? files->sink() : nullptr;
  const maxpca::Losses found =
      call.has("pieces")
          ? call.analysis().merge_losses(wanted.damage, pieces_in(call), options, sink)
          : call.analysis().losses(wanted.damage, options, sink);
  if (files) {
    files->finish(found);
    call.tell(notes_on_dates(call.analysis().data_model()));
  }
  Record record{{"years", found.years},
                {"events", found.events},
                {"confidence", options.confidence},
                {"numerical_error", found.numerical_error},
                {"record_annual_loss", found.record_annual_loss},
                {"curve", curve_out(found.curve)},
                {"variables", shares_out(found.variables, "variable")},
                {"drivers", shares_out(found.drivers, "driver")},
                {"conditions",
                 found.conditions.empty() ? Value() : maxpca::text::printable(found.conditions)},
                {"description", describe(found, options.confidence)},
                {"notes", call.told(found.notes)}};
  add_figure(record, "average_annual_loss", found.average_annual_loss);
  return record;
}

inline Value rarity(Call& call) {
  using maxpca::RatedEvent;
  maxpca::RarityOptions options;
  accept(call, {"analysis", "data"}, options::rarity(options));
  Dataset rows = dataset_in(call);
  rows.notes.clear();
  if (!options.rows_per_year && !call.analysis().rows_per_year())
    throw Failure("return periods need `rows_per_year`, since the model has no times");
  maxpca::Rarity rated = call.analysis().rarity(std::move(rows), options);
  const auto row = [&](const RatedEvent& event) { return event.row + call.language().first_index; };
  const auto names = [](const RatedEvent& event) { return Value(event.variables); };
  return Record{{"row", column_of<Wholes>(rated.events, row)},
                {"time", rated.periods.times.empty() ? Value() : rated.periods.times.iso()},
                {"return_period", column_of<Numbers>(rated.events, &RatedEvent::return_period)},
                {"driver", column_of<Texts>(rated.events, &RatedEvent::driver)},
                {"made_rare_by", column_of<List>(rated.events, names)},
                {"values", std::move(rated.periods.values)},
                {"notes", call.told(rated.periods.notes)}};
}

inline Value design(Call& call) {
  maxpca::DesignTarget target;
  maxpca::DesignOptions options;
  accept(call, {"analysis"}, options::design(target, options));
  maxpca::DesignEvents found = call.analysis().design_events(target, options);
  return Record{{"description", describe(found)},
                {"driver", found.drivers},
                {"weight", found.weights},
                {"values", std::move(found.values)},
                {"level", found.level},
                {"probability", found.probability},
                {"return_period", found.return_period},
                {"notes", call.told(found.notes)}};
}

}  // namespace calls
}  // namespace bridge
