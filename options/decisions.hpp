#pragma once

#include <optional>
#include <string>
#include <vector>

#include <maxpca/risk/design.hpp>
#include <maxpca/risk/losses.hpp>
#include <maxpca/risk/rarity.hpp>

#include "options/common.hpp"

// The options of losses, of the rarity of events, and of design events.
namespace options {

/// The losses of some damage curves or, with a `first_year`, a piece of them.
struct LossRequest {
  std::vector<maxpca::DamagePoint> damage;
  maxpca::LossOptions options;
  std::optional<maxpca::Index> first_year;
  std::optional<maxpca::Index> of_years;
  bool keep_events = false;

  maxpca::LossPieceOptions piece() const { return {first_year.value_or(1), of_years, keep_events}; }
};

inline Table losses(LossRequest& request) {
  maxpca::LossOptions& wanted = request.options;
  const Range coverage{"above 0 and at most 0.95", [](double x) { return x > 0 && x <= 0.95; }};
  return {damage(request.damage, "Take each variable's damage curve from this table.").required(),
          {"years", Years{wanted.years, request.first_year},
           "Draw this many years, or only the piece from FIRST to LAST." +
               default_is(std::to_string(wanted.years))},
          {"periods", PositiveNumbers{wanted.periods},
           "Give the losses of these return periods. The default is the usual ones from 2 to 1000 "
           "years."},
          {"interval", YesOrNo{wanted.interval},
           "Say whether each figure gets an interval, which takes longer. The default is yes."},
          confidence(wanted.confidence, coverage),
          at(wanted.at),
          rows_per_year(wanted.rows_per_year, "taken from the model"),
          seed(wanted.seed),
          threads(wanted.threads)};
}

inline Table loss_piece(LossRequest& request) {
  return {{"of_years", Count{request.of_years},
           "Say how many years all pieces have together, so that this one does its share of the "
           "work on the intervals."},
          {"keep_events", Switch{request.keep_events},
           "Keep each event in the piece, so that the merge can write the tables of Oasis."}};
}

inline Table rarity(maxpca::RarityOptions& wanted) {
  return {{"top", Count{wanted.top}, "Keep only the N rarest, the rarest first."},
          conditions_option("at", wanted.at,
                            "Rate all rows under the conditions of this year, date or value of the "
                            "covariate. By default each has those of its own time."),
          rows_per_year(wanted.rows_per_year, "taken from the model"),
          threads(wanted.threads)};
}

inline Table design(maxpca::DesignTarget& target, maxpca::DesignOptions& wanted) {
  return {{"all", Levels{target.levels}, "Design for these levels, all of which are reached."},
          Option("sum", Weights{target.sum}, "Design for this weighted sum.").excludes("all"),
          damage(target.damage, "Design for the loss that these damage curves give.")
              .excludes("all")
              .excludes("sum"),
          Option("return_period", Number{target.return_period},
                 "Reach the sum or the loss that is passed once in X years.")
              .excludes("all"),
          Option("quantile", Number{target.quantile, share},
                 "Reach its value at risk at this share, such as 0.999.")
              .excludes("all")
              .excludes("return_period"),
          Option("above", Number{target.above, any_number}, "Reach this sum or loss.")
              .excludes("all")
              .excludes("return_period")
              .excludes("quantile"),
          at(wanted.at),
          rows_per_year(wanted.rows_per_year, "taken from the model"),
          {"seed", Seed{wanted.seed},
           "Start the random draws from this number. The default is the model's."},
          threads(wanted.threads)};
}

}  // namespace options
