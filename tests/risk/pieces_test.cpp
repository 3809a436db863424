#include <maxpca/io/loss_piece_file.hpp>
#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/events/piece_ids.hpp>

#include "support/catch.hpp"
#include "support/changing.hpp"
#include "support/planted_drivers.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// It has drivers, and wet and dry years. Its events get their days after they are drawn.
const DataModel& model_for_pieces() {
  static const DataModel model = [] {
    DataModel planted = PlantedDrivers{0.5, 0.3}.model(0.7);
    planted.years = {0.3, 0.1};
    return planted;
  }();
  return model;
}

/// Each row has the year, the month, the day and the driver of an event, and then its values.
MatrixXd dated_values(const EventSet& events) {
  MatrixXd rows(events.size(), 4 + events.values.cols());
  for (Index i = 0; i < events.size(); ++i) {
    const auto [year, month, day] = detail::at(events.dates, i);
    rows.row(i) << static_cast<double>(year), month, day,
        static_cast<double>(detail::at(events.causes, i)), events.values.row(i);
  }
  return rows;
}

/// Checks that the pieces which end with some years make up the catalogue.
void check_cuts(const DataModel& model, CatalogueOptions options, const std::vector<Index>& ends) {
  const MatrixXd whole = dated_values(draw_catalogue(model, ends.back(), options));
  options.first_year = 1;
  const std::vector<Index> uncut = draw_catalogue(model, ends.back(), options).ids;
  std::vector<Index> ids;
  for (const Index last : ends) {
    const EventSet piece = draw_catalogue(model, last, options);
    REQUIRE(detail::size_of(ids) + piece.size() <= whole.rows());
    CHECK((dated_values(piece) == whole.middleRows(detail::size_of(ids), piece.size())));
    ids.insert(ids.end(), piece.ids.begin(), piece.ids.end());
    options.first_year = last + 1;
  }
  CHECK(detail::size_of(ids) == whole.rows());
  CHECK(ids == uncut);
  CHECK(std::adjacent_find(ids.begin(), ids.end(), std::greater_equal<>()) == ids.end());
}

TEST_CASE("the pieces of a catalogue have its events, wherever it is cut") {
  CatalogueOptions options;
  options.threads = 2;
  options.block_years = GENERATE(as<std::optional<Index>>(), std::nullopt, 100, 900);
  check_cuts(model_for_pieces(), options, {1, 2, 99, 100, 101, 777, 900, 1500});
}

TEST_CASE("the pieces of a catalogue of annual maxima have its events") {
  DataModel maxima = model_for_pieces();
  maxima.years = {0, 0, true};
  maxima.rows_per_year = 1;
  check_cuts(maxima, {}, {7, 2047, 2048, 2049, 5000});
}

TEST_CASE("the pieces of a catalogue keep its seasons and its conditions", "[slow]") {
  check_cuts(Analysis(SharedSeason::sample(8, 1), quick_options()).data_model(), {},
             {3, 400, 1100});
  AnalysisOptions warming = quick_options();
  warming.covariate = WarmingSites::covariate();
  CatalogueOptions options;
  options.at = Conditions::covariate(1.5);
  check_cuts(Analysis(WarmingSites::sample(2, 1), warming).data_model(), options, {3, 400, 2500});
}

TEST_CASE("a late piece is drawn without the years before it, and its ids show their years") {
  CatalogueOptions options;
  options.first_year = 999'999'991;
  options.block_years = GENERATE(as<std::optional<Index>>(), std::nullopt, 7);
  const EventSet piece = draw_catalogue(model_for_pieces(), 1'000'000'000, options);
  REQUIRE(piece.size() > 0);
  CHECK(piece.dates.front().year >= *options.first_year);
  CHECK(piece.id_of(0) == piece.dates.front().year * 1000 + 1);
  CHECK_THAT(piece.notes.back().text(), says("events in 10 years"));
  CHECK_THROWS_WITH(draw_catalogue(model_for_pieces(), 5, options), says("its last (5), got 9"));
}

TEST_CASE("a year with more events than its ids have room for is refused") {
  const detail::PieceIds ids({}, 0.5, 10);
  CHECK(ids(std::vector<EventDate>(99, {7, 1, 1})).back() == 799);
  CHECK_THROWS_WITH(ids(std::vector<EventDate>(100, {7, 1, 1})), says("the year 7 has more"));
}

const std::vector<DamagePoint> piece_damage{{"*", 4, 0}, {"*", 20, 100}};

LossOptions loss_years(Index years) {
  LossOptions options;
  options.years = years;
  options.interval = false;
  return options;
}

/// It goes through its text, as it does between machines.
LossPiece stored_piece(const LossOptions& options, const LossPieceOptions& piece,
                       const DataModel& model = model_for_pieces(),
                       const std::vector<DamagePoint>& damage = piece_damage) {
  return io::parse_loss_piece(
      io::format_loss_piece(draw_loss_piece(model, damage, options, piece)));
}

/// All figures but the shares.
std::vector<double> exact_figures(const Losses& losses) {
  std::vector<double> all{static_cast<double>(losses.events), losses.numerical_error};
  const auto add = [&](const Figure& figure) {
    all.push_back(figure.value);
    if (!std::isnan(figure.interval.lower))
      all.insert(all.end(), {figure.interval.lower, figure.interval.upper});
  };
  add(losses.average_annual_loss);
  for (const PeriodLosses& point : losses.curve) {
    for (const Figure& figure :
         {point.occurrence, point.aggregate, point.occurrence_shortfall, point.aggregate_shortfall})
      add(figure);
  }
  return all;
}

TEST_CASE("merged pieces give the losses and the events of one run") {
  const auto collecting = [](std::vector<double>& cells) {
    return [&cells](const std::vector<EventLoss>& events) {
      for (const auto& [id, date, loss, exposure] : events)
        cells.insert(cells.end(), {static_cast<double>(id), static_cast<double>(date.year),
                                   1.0 * date.month, 1.0 * date.day, loss, exposure});
    };
  };
  std::vector<double> drawn;
  std::vector<double> replayed;
  const DataModel& model = model_for_pieces();
  const Losses whole = estimate_losses(model, piece_damage, loss_years(3000), collecting(drawn));
  const DataModel stored = io::parse_model(io::format_model(model));
  const std::vector<LossPiece> pieces{
      stored_piece(loss_years(3000), {1235, {}, true}, stored),
      stored_piece(loss_years(1), {1, {}, true}),
      stored_piece(loss_years(1234), {2, {}, true}, model, {piece_damage[1], piece_damage[0]})};
  const Losses merged =
      merge_losses(model, piece_damage, pieces, loss_years(3000), collecting(replayed));
  CHECK(whole.events > 3000);
  CHECK(exact_figures(merged) == exact_figures(whole));
  CHECK((replayed == drawn));
  for (const auto shares : {&Losses::variables, &Losses::drivers}) {
    REQUIRE((merged.*shares).size() == (whole.*shares).size());
    for (std::size_t j = 0; j < (whole.*shares).size(); ++j) {
      CHECK((merged.*shares)[j].name == (whole.*shares)[j].name);
      CHECK_THAT((merged.*shares)[j].share, WithinRel((whole.*shares)[j].share, 1e-12));
    }
  }
}

TEST_CASE("the intervals are those of one run, whichever of them the pieces drew", "[slow]") {
  const auto with_interval = [](Index years, double period) {
    LossOptions options;
    options.years = years;
    options.periods = {period};
    return options;
  };
  const DataModel& model = model_for_pieces();
  const std::vector<DamagePoint> damage{{"v1", 5, 0}, {"v1", 20, 100}};
  const LossOptions run = with_interval(2000, 50);
  std::vector<LossPiece> pieces{stored_piece(with_interval(1500, 50), {1, 2000}, model, damage),
                                stored_piece(with_interval(1900, 50), {1501}, model, damage),
                                stored_piece(with_interval(2000, 20), {1901, 2000}, model, damage)};
  CHECK(pieces[0].replicates.size() == 30);
  CHECK(pieces[1].replicates.empty());
  CHECK(exact_figures(merge_losses(model, damage, pieces, run)) ==
        exact_figures(estimate_losses(model, damage, run)));
  for (LossReplicate& replicate : pieces[0].replicates) replicate.figures[0] = 1e6;
  CHECK(merge_losses(model, damage, pieces, run).average_annual_loss.interval.upper == 1e6);
}

TEST_CASE("pieces that do not make up the run are refused") {
  const DataModel& model = model_for_pieces();
  const LossPiece first = stored_piece(loss_years(40), {1});
  const auto merge_with = [&](const LossPiece& second, const LossSink& sink = {}) {
    return merge_losses(model, piece_damage, {first, second}, loss_years(100), sink);
  };
  const LossPiece rest = stored_piece(loss_years(100), {41});
  CHECK(merge_with(rest).years == 100);
  CHECK_THROWS_WITH(merge_with(first), says("piece 1 and piece 2 both have the years 1 to 40"));
  CHECK_THROWS_WITH(merge_with(stored_piece(loss_years(100), {40})), says("both have the year 40"));
  CHECK_THROWS_WITH(merge_with(stored_piece(loss_years(90), {42})),
                    says("no piece has the year 41, the years 91 to 100"));
  CHECK_THROWS_WITH(merge_with(stored_piece(loss_years(101), {41})),
                    says("piece 2 ends with the year 101"));
  CHECK_THROWS_WITH(merge_with(rest, [](const auto&) {}), says("without keeping its events"));
  CHECK_THROWS_WITH(stored_piece(loss_years(100), {41, 90}), says("has only 90 years"));

  LossOptions other = loss_years(100);
  other.rows_per_year = 49;
  CHECK_THROWS_WITH(merge_with(stored_piece(other, {41})), says("with 49 rows in a year"));
  other.seed = 2;
  CHECK_THROWS_WITH(merge_with(stored_piece(other, {41})), says("with the seed 2"));
  CHECK_THROWS_WITH(
      merge_with(stored_piece(loss_years(100), {41}, model, {{"*", 4, 0}, {"*", 20, 101}})),
      says("piece 2 was drawn with other damage curves"));

  DataModel calmer = model;
  calmer.years.variance = 0.2;
  DataModel blended = model;
  blended.law = PlantedDrivers{0.5, 0.3}.model(0.6).law;
  for (const DataModel& changed : {calmer, blended, with_known_levels(model, {{"v2", 1000, 40}})})
    CHECK_THROWS_WITH(merge_with(stored_piece(loss_years(100), {41}, changed)),
                      says("from another model"));

  LossPiece changed = rest;
  changed.totals.pop_back();
  CHECK_THROWS_WITH(merge_with(changed), says("does not have the losses of each year"));
  changed.origin.version = "0.1.0";
  CHECK_THROWS_WITH(merge_with(changed), says("by maxpca 0.1.0"));
}

TEST_CASE("a piece's text is refused if it is cut short or changed") {
  std::string text = io::format_loss_piece(stored_piece(loss_years(40), {11}));
  CHECK_THROWS_WITH(io::parse_loss_piece(text.substr(0, text.size() / 2)), says("cut short"));
  CHECK_THROWS_WITH(io::parse_loss_piece("[1]"), says("not a piece of losses"));
  text.replace(text.find(": 11,"), 5, ": 12,");
  CHECK_THROWS_WITH(io::parse_loss_piece(text), says("changed or damaged"));
}

}  // namespace
