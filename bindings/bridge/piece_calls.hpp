#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/loss_piece_file.hpp>
#include <maxpca/io/models/model_file.hpp>
#include <maxpca/io/ord_files.hpp>
#include <maxpca/io/tables/damage.hpp>

#include "fit_calls.hpp"
#include "options/decisions.hpp"

// The calls by which many processes share the years of a catalogue or of losses.
namespace bridge::calls {

inline Value loss_piece(Call& call) {
  options::LossRequest wanted;
  accept(call, {"analysis", "out"}, options::losses(wanted) + options::loss_piece(wanted));
  if (!call.has("years")) call.refuse("years", "given", {});
  std::optional<std::filesystem::path> out;
  if (call.has("out")) out = path_in(call, "out", call["out"]);
  if (wanted.keep_events)
    maxpca::io::OrdFiles::check_years(wanted.of_years.value_or(wanted.options.years));
  const maxpca::LossPiece piece =
      call.analysis().loss_piece(wanted.damage, wanted.options, wanted.piece());
  std::string text = maxpca::io::format_loss_piece(piece);
  if (out) maxpca::io::write_atomically(*out, text);
  return Record{{"first_year", piece.first_year},
                {"last_year", piece.last_year},
                {"events", piece.event_count},
                {"stored", Bytes{std::move(text)}}};
}

/// The `first` and the `last` year of each chunk, and whether all together are only a piece.
inline Value cut_years(Call& call) {
  std::optional<Index> first;
  Index last = 0;
  Index length = 0;
  accept(call, {},
         {options::Option("years", options::Years{last, first}, "").required(),
          options::Option("years_per_chunk", options::Count{length}, "").required()});
  if (first.value_or(1) < 1 || last < first.value_or(1) || last > options::most_count) {
    call.refuse("years",
                "from 1 to " + std::to_string(options::most_count) +
                    (first ? ", the first year before the last" : ""),
                call["years"]);
  }
  if (length < 1) call.refuse("years_per_chunk", "at least 1", call["years_per_chunk"]);
  Wholes firsts;
  Wholes lasts;
  for (Index year = first.value_or(1); year <= last; year = lasts.back() + 1) {
    firsts.push_back(year);
    lasts.push_back(year + std::min(length - 1, last - year));
  }
  return Record{
      {"first", std::move(firsts)}, {"last", std::move(lasts)}, {"is_piece", first.has_value()}};
}

/// The text of the model's file, from which `resume` needs to learn nothing again.
inline Value stored_model(Call& call) {
  accept(call, {"analysis"});
  const Analysis& analysis = call.analysis();
  return Bytes{maxpca::io::format_model(analysis.data_model(), analysis.options().threads)};
}

/// For processes that cannot see the file.
inline Value read_damage(Call& call) {
  using maxpca::DamagePoint;
  accept(call, {"path"});
  const std::vector<DamagePoint> points =
      maxpca::io::read_damage(path_in(call, "path", call["path"]));
  return Record{{"variable", column_of<Texts>(points, &DamagePoint::variable)},
                {"level", column_of<Numbers>(points, &DamagePoint::level)},
                {"loss", column_of<Numbers>(points, &DamagePoint::loss)}};
}

}  // namespace bridge::calls
