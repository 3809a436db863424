// Holds the library to what each release said of the models that it stored; see pin.py. The random
// numbers may change, and notes may be added, but no figure may move.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/analysis/parse.hpp>
#include <maxpca/io/models/model_file.hpp>
#include <maxpca/io/models/stored_model.hpp>

#include "support/catch.hpp"
#include "support/files.hpp"

namespace pinned {
namespace {

using maxpca::Index;
using Json = nlohmann::json;

// A figure that is drawn may be off by this many of its standard errors. Over a thousand such
// figures are compared, and other random numbers must not fail on one of them.
constexpr double standard_errors = 5;

// A figure that is not drawn may differ by what another compiler or order of sums does to it.
constexpr double rounding = 1e-9;

/// A stored model, with what its release said of it.
struct Pin {
  std::filesystem::path file;
  Json said;
};

/// The models of all releases.
std::vector<Pin> all_pins() {
  std::set<std::filesystem::path> files;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(support::test_file("released/models"))) {
    if (entry.path().extension() == ".json") files.insert(entry.path());
  }
  REQUIRE(files.size() >= 8);
  std::vector<Pin> pins;
  for (const std::filesystem::path& file : files) {
    const auto said = std::filesystem::path(file).replace_extension(".expected");
    pins.push_back({file, Json::parse(support::read_file(said))});
  }
  return pins;
}

std::vector<maxpca::NamedLevel> levels_in(const Json& arguments, const char* key) {
  std::vector<maxpca::NamedLevel> levels;
  if (!arguments.contains(key)) return levels;
  for (const auto& item : arguments.at(key).items()) {
    const Json& level = item.value();
    const std::string written = level.is_string() ? level.get<std::string>() : level.dump();
    levels.push_back({item.key(), maxpca::parse_level(written).value()});
  }
  return levels;
}

maxpca::Question question_in(const Json& asked) {
  maxpca::Question question;
  question.levels = levels_in(asked, asked.contains("any") ? "any" : "all");
  if (asked.contains("any")) question.needed = asked.value<Index>("at_least", 1);
  for (const maxpca::NamedLevel& term : levels_in(asked, "sum")) {
    question.sum.push_back({term.variable, term.level.number});
  }
  if (asked.contains("above")) question.above = asked.at("above").get<double>();
  if (asked.contains("quantile")) question.quantile = asked.at("quantile").get<double>();
  question.below = levels_in(asked, "below");
  question.given = levels_in(asked, "given");
  return question;
}

/// A null stands for a figure that is undefined.
void check_exact(double found, const Json& said) {
  if (said.is_null()) {
    CHECK(std::isnan(found));
  } else {
    CHECK_THAT(found, WithinRel(said.get<double>(), rounding));
  }
}

void check_exact(const maxpca::Matrix<double>& found, const Json& said) {
  REQUIRE(static_cast<std::size_t>(found.rows()) == said.size());
  Index i = 0;
  for (const Json& row : said) {
    REQUIRE(static_cast<std::size_t>(found.cols()) == row.size());
    Index k = 0;
    for (const Json& cell : row) check_exact(found(i, k++), cell);
    ++i;
  }
}

/// Compares an answer with the mean of the released ones under several seeds.
class AnswerCheck {
 public:
  AnswerCheck(const maxpca::Answer& answer, const Json& said, double seeds)
      : answer_(answer), said_(said) {
    // An answer cannot buy room by stating a larger error than the release or the manual did.
    const double released = said.at("numerical_error");
    CHECK(answer.numerical_error <= std::max(1.5 * released, 0.004));
    // A stated error is itself estimated from few draws, so the larger of the two is taken.
    error_ = std::hypot(std::max(answer.numerical_error, released), released / std::sqrt(seeds));
  }

  void run() const {
    check_chance();
    check_quantile();
    check_record();
    check_drivers();
    check_levels();
    check_exact(answer_.max_stable_probability, said_.at("max_stable_probability"));
    check_exact(answer_.unreduced_probability, said_.at("unreduced_probability"));
    std::set<std::string> kinds;
    for (const maxpca::Note& note : answer_.notes) kinds.insert(name_of(note.kind));
    for (const Json& kind : said_.at("notes")) {
      INFO("the note " << kind);
      CHECK(kinds.count(kind.get<std::string>()) == 1);
    }
  }

 private:
  double mean_of(const char* key) const { return said_.at(key).at("mean"); }

  static void check_near(const char* what, double found, double said, double error) {
    INFO(what);
    CHECK_THAT(found, WithinAbs(said, standard_errors * error + rounding * std::abs(said)));
  }

  /// For a figure whose error no answer states. Its spread among the seeds stands for that, and is
  /// raised by a fifth since it is estimated. `least` is what it inherits from the stated error.
  static void check_spread(const char* what, double found, const Json& said, double least) {
    check_near(what, found, said.at("mean"),
               std::max(1.2 * said.at("spread").get<double>(), least));
  }

  /// The ends are quantiles of 200 random laws, and so are far less exact than the figure. An end
  /// can also rest on one vote under all pinned seeds, and on the next under another. So its error
  /// is at least a twentieth of its distance from the figure, which is half of what such a quantile
  /// of a normal law has.
  ///
  /// For a sum, all those laws share one small batch of weighted draws. Under about one seed in a
  /// hundred a heavy draw throws an end outward, so it may then lie as far out again.
  void check_interval(const char* key, double value, const maxpca::Interval<double>& range) const {
    CHECK(range.lower <= value);
    CHECK(value <= range.upper);
    const auto check_end = [&](double end, const Json& said) {
      if (said.is_null()) return;
      const double mean = said.at("mean");
      const double outward = mean - std::log(std::abs(value));
      const double room = said_.at("question").contains("sum") ? outward : 0;
      const double found = std::log(std::abs(end));
      const double allowed = std::clamp(found - mean, std::min(0.0, room), std::max(0.0, room));
      check_spread(key, found - allowed, said, std::max(error_, std::abs(outward) / 20));
    };
    check_end(range.lower, said_.at(key).at(0));
    check_end(range.upper, said_.at(key).at(1));
  }

  void check_chance() const {
    const bool is_quantile = said_.contains("value_at_risk");  // Its chance is the one asked for.
    const double error = is_quantile ? 0 : error_;
    const double chance = mean_of("probability");
    check_near("probability", answer_.probability, chance, error * chance);
    if (!is_quantile) check_interval("log_interval", answer_.probability, answer_.interval.value());
    if (!said_.contains("return_period")) return;
    const maxpca::Figure period = answer_.return_period.value();
    check_near("return period", period.value, mean_of("return_period"),
               error * mean_of("return_period"));
    if (said_.contains("log_return_period_interval")) {
      check_interval("log_return_period_interval", period.value, period.interval);
    }
  }

  /// The stated error is that of the chance beyond the level. In a Pareto tail of shape ξ, a share
  /// e of that chance moves the level by e (1 − ξ) times the mean excess. Without a mean, ξ is over
  /// 1 and the level moves by about e ξ times itself.
  void check_quantile() const {
    REQUIRE(answer_.value_at_risk.has_value() == said_.contains("value_at_risk"));
    REQUIRE(answer_.expected_shortfall.has_value() == said_.contains("expected_shortfall"));
    if (!answer_.value_at_risk) return;
    const double level = mean_of("value_at_risk");
    const double excess =
        std::abs(answer_.expected_shortfall ? mean_of("expected_shortfall") - level : level);
    const maxpca::Figure at_risk = *answer_.value_at_risk;
    check_spread("value at risk", at_risk.value, said_.at("value_at_risk"), error_ * excess);
    check_interval("log_interval", at_risk.value, at_risk.interval);
    if (!answer_.expected_shortfall) return;
    const maxpca::Figure shortfall = *answer_.expected_shortfall;
    check_spread("shortfall", shortfall.value, said_.at("expected_shortfall"), error_ * excess);
    check_interval("log_expected_shortfall_interval", shortfall.value, shortfall.interval);
  }

  void check_record() const {
    const maxpca::Check check = answer_.check.value();
    const Json& said = said_.at("check");
    CHECK(check.observed == said.at("observed").get<Index>());
    CHECK(check.rows == said.at("rows").get<Index>());
    check_spread("expected rows", check.expected, said.at("expected"), error_ * check.expected);
  }

  /// Nothing is drawn for the shares, but those of a quantile follow its level.
  void check_drivers() const {
    CHECK(answer_.drivers.size() == said_.at("drivers").size());
    for (const Json& said : said_.at("drivers")) {
      const auto driver =
          std::find_if(answer_.drivers.begin(), answer_.drivers.end(), [&](const auto& each) {
            return each.component + 1 == said.at("component").get<Index>();
          });
      REQUIRE(driver != answer_.drivers.end());
      CHECK(driver->variable == said.at("variable").get<std::string>());
      check_spread("share", driver->share, said.at("share"), answer_.value_at_risk ? error_ : 0);
    }
  }

  void check_levels() const {
    CHECK(answer_.levels.size() ==
          said_.at("levels").size() + said_.at("below").size() + said_.at("given").size());
    for (const maxpca::AnsweredLevel& level : answer_.levels) {
      const Json& list =
          said_.at(level.role == maxpca::Role::event ? "levels" : name_of(level.role));
      const auto said = std::find_if(list.begin(), list.end(), [&](const Json& each) {
        return each.at("variable") == level.variable;
      });
      REQUIRE(said != list.end());
      check_exact(level.level, said->at("level"));
      check_exact(level.probability, said->at("probability"));
    }
  }

  const maxpca::Answer& answer_;
  const Json& said_;
  double error_ = 0;  // The standard error of the difference, as a share of the probability.
};

/// Puts those of a model's questions whose place is `chosen` to an Analysis or a StoredModel.
template <typename Model, typename Choice>
void check_answers(const Model& model, const Pin& pin, Choice chosen) {
  std::vector<const Json*> said;
  std::vector<maxpca::Question> questions;
  for (std::size_t q = 0; q < pin.said.at("answers").size(); ++q) {
    if (!chosen(q)) continue;
    said.push_back(&pin.said.at("answers")[q]);
    questions.push_back(question_in(said.back()->at("question")));
  }
  const std::vector<maxpca::Answer> answers = model.risk(questions);
  REQUIRE(answers.size() == said.size());
  for (std::size_t q = 0; q < answers.size(); ++q) {
    INFO(pin.file << ": " << said[q]->at("question"));
    AnswerCheck(answers[q], *said[q], pin.said.at("seeds")).run();
  }
}

/// Each model has one of the eight usual forms of question in the quick test, and each another.
bool is_quick(std::size_t model, std::size_t question) { return question == model % 8; }

/// Draws a share of what the release drew.
maxpca::EventSet events_of(const maxpca::Analysis& model, const Json& said, Index divisor) {
  const auto seed = model.data_model().seed;
  if (said.contains("years")) {
    maxpca::CatalogueOptions options;
    options.above = levels_in(said, "above");
    options.seed = seed;
    return model.catalogue(said.at("years").get<Index>() / divisor, options);
  }
  const Index rows = said.at("rows").get<Index>() / divisor;
  if (said.contains("given")) return model.scenarios(rows, levels_in(said, "given"), {{}, seed});
  maxpca::EventSet events;
  events.variables = model.variables();
  events.values = model.simulate(rows, seed).events.values;
  return events;
}

/// The counts that pin.py makes.
std::map<std::string, double> counts_in(const maxpca::EventSet& events, double level, double sign) {
  std::map<std::string, double> counts = {{"events", static_cast<double>(events.size())}};
  const auto passes = (sign * events.values.array() > sign * level).eval();
  Index k = 0;
  for (const std::string& name : events.variables) {
    counts[name + " passes"] = static_cast<double>(passes.col(k++).count());
  }
  for (Index i = 0; i < events.size(); ++i)
    ++counts[std::to_string(passes.row(i).count()) + " pass"];
  if (events.dates.empty()) return counts;  // The program prints drivers only in a catalogue.
  for (const Index driver : events.drivers) {
    ++counts["driver " + events.components.at(static_cast<std::size_t>(driver))];
  }
  for (const maxpca::EventDate& date : events.dates)
    ++counts["month " + std::to_string(date.month)];
  return counts;
}

/// A count is Poisson in a catalogue, and binomial among a given number of rows. Twice its root, or
/// the arcsine for a share, has a variance of 1 however small the count is, and that of the release
/// adds 1 / divisor.
void check_counts(const Pin& pin, Index divisor) {
  const maxpca::Analysis model(maxpca::io::load_model(pin.file));
  const double sign = model.options().side == maxpca::Side::lower ? -1 : 1;
  const double share = 1 / static_cast<double>(divisor);
  for (const Json& said : pin.said.at("draws")) {
    INFO(pin.file << ": " << said);
    const maxpca::EventSet events = events_of(model, said, divisor);
    const auto rows = static_cast<double>(events.size());
    const auto steadied = [&](double count) {
      if (said.contains("years")) return 2 * std::sqrt(count);
      return 2 * std::sqrt(rows) * std::asin(std::sqrt(std::min(1.0, count / rows)));
    };
    if (said.contains("rows")) REQUIRE(events.size() == said.at("rows").get<Index>() / divisor);
    std::map<std::string, double> counts = counts_in(events, said.at("level"), sign);
    for (const auto& item : said.at("counts").items()) counts.try_emplace(item.key(), 0);
    for (const auto& entry : counts) {
      const double expected = share * said.at("counts").value(entry.first, 0.0);
      INFO(entry.first << ": " << entry.second << ", where " << expected << " are expected");
      // The root of a count near 0 is not normal, which half a unit more allows for.
      CHECK_THAT(steadied(entry.second),
                 WithinAbs(steadied(expected), standard_errors * std::sqrt(1 + share) + 0.5));
    }
  }
}

TEST_CASE("a released model gives its released answer to a question") {
  std::size_t place = 0;
  for (const Pin& pin : all_pins()) {
    const auto chosen = [&](std::size_t q) { return is_quick(place, q); };
    check_answers(maxpca::Analysis(maxpca::io::load_model(pin.file)), pin, chosen);
    ++place;
  }
}

TEST_CASE("a released model gives its released answers to all other questions", "[slow]") {
  std::size_t place = 0;
  for (const Pin& pin : all_pins()) {
    const auto chosen = [&](std::size_t q) { return !is_quick(place, q); };
    check_answers(maxpca::io::StoredModel(pin.file), pin, chosen);
    ++place;
  }
}

TEST_CASE("a released model gives its released tail dependence, codes and rebuilt rows") {
  using maxpca::Units;
  for (const Pin& pin : all_pins()) {
    INFO(pin.file);
    const maxpca::Analysis model(maxpca::io::load_model(pin.file));
    const Json& pairs = pin.said.at("chi");
    REQUIRE(model.variables() == pairs.at("variables").get<std::vector<std::string>>());
    const maxpca::Chi chi = model.chi();
    check_exact(chi.empirical(), pairs.at("empirical"));
    check_exact(chi.reconstructed(), pairs.at("reconstructed"));

    const Json& said = pin.said.at("new_data");
    maxpca::Matrix<double> values(said.at("rows").size(), model.variables().size());
    Index i = 0;
    for (const Json& row : said.at("rows")) {
      Index k = 0;
      for (const Json& cell : row)
        values(i, k++) = cell.is_null() ? std::nan("") : cell.get<double>();
      ++i;
    }
    const maxpca::Dataset rows(values, model.variables());
    for (const auto& scale : std::map<std::string, Units>{
             {"pareto", Units::pareto}, {"frechet", Units::frechet}, {"data", Units::data}}) {
      INFO(scale.first);
      check_exact(model.encode(rows, scale.second).values, said.at("encode").at(scale.first));
      check_exact(model.reconstruct(rows, scale.second).values,
                  said.at("reconstruct").at(scale.first));
    }
  }
}

TEST_CASE("short catalogues and scenarios of a released model have the released counts") {
  for (const Pin& pin : all_pins()) check_counts(pin, 250);
}

TEST_CASE("long catalogues and scenarios of a released model have the released counts", "[slow]") {
  for (const Pin& pin : all_pins()) check_counts(pin, 5);
}

}  // namespace
}  // namespace pinned
