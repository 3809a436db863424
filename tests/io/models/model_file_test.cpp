#include <nlohmann/json.hpp>

#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/probability.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

nlohmann::json stored_json(int version = 2) {
  return nlohmann::json::parse(
      read_file(test_file("io/models/version" + std::to_string(version) + ".json")));
}

TEST_CASE("a saved model reads back exactly") {
  const MatrixXd data = with_gaps(sample_logistic(4, 0.5, 300), 0.1, 1);
  DataModelOptions options;
  options.side = GENERATE(Side::upper, Side::lower);
  options.estimate = {Threshold::exceedances(40), Norm::euclidean, Missing::mask};
  options.fit.seed = UINT64_MAX;
  const DataModel fitted = fit_data_model(data, {"Mühlau", "\"[{", "=1+1", "\\"}, 2, options);
  const ScratchFolder folder;
  io::save_model(folder.file("model.json"), fitted);
  const DataModel loaded = io::load_model(folder.file("model.json"));
  CHECK(loaded.variables == fitted.variables);
  CHECK(loaded.seed == UINT64_MAX);
  CHECK(loaded.loss == reconstruction_error(loaded.measure, loaded.model));
  CHECK(distance(reconstruct(loaded, 1.7 * data), reconstruct(fitted, 1.7 * data)) == 0);
  CHECK(io::format_model(loaded) == io::format_model(fitted));
  CHECK(risk(loaded, {{0, 2}, {3, 2}}, Joint::all).probability ==
        risk(fitted, {{0, 2}, {3, 2}}, Joint::all).probability);
}

TEST_CASE("every part of a margin is stored, and damage to one is named") {
  MatrixXd data = sample_logistic(3, 0.3, 400).array().log();
  data.col(0).tail(250).fill(NAN);
  data(5, 2) = 1e6;
  DataModelOptions options;
  options.estimate.missing = Missing::mask;
  options.low = {1};
  DataModel fitted = fit_data_model(data, {"short", "low", "wild"}, 1, options);
  fitted.rows_per_year = 20;
  fitted = with_known_levels(fitted, {{"low", 100, -3}, {"low", HUGE_VAL, -9}});

  const std::string text = io::format_model(fitted);
  const DataModel loaded = io::parse_model(text);
  CHECK(io::format_model(loaded) == text);
  CHECK(loaded.margins.low() == options.low);
  for (Index k = 0; k < 3; ++k) {
    for (const double chance : {1e-7, 0.3, 1 - 1e-7})
      CHECK(loaded.margins[k].level(chance) == fitted.margins[k].level(chance));
  }

  const auto with = [&](const char* place, const nlohmann::json& value) {
    nlohmann::json json = nlohmann::json::parse(text);
    json.at(nlohmann::json::json_pointer(place)) = value;
    return io::parse_model(json.dump());
  };
  CHECK_THROWS_WITH(with("/margins/0/tail/errors/1", -1), says("'margins[0].tail.errors'"));
  CHECK_THROWS_WITH(with("/margins/0/long_run/own/0", 9), says("two rising lists"));
  CHECK_THROWS_WITH(with("/margins/0/opposite_tail/scale", 0), says("'margins[0]'"));
  CHECK_THROWS_WITH(with("/margins/1/known/0/chance", 2), says("must grow rarer"));
  CHECK_THROWS_WITH(with("/margins/1/bound", 0), says("must not lie within the record"));
  CHECK_THROWS_WITH(with("/margins/2/tail/misfit/values", 400), says("must count some"));
}

TEST_CASE("a model of format version 1 opens whole") {
  const DataModel loaded = io::load_model(test_file("io/models/version1.json"));
  CHECK(loaded.variables == std::vector<std::string>{"Mühlau", "Oberfeld", "Talheim"});
  CHECK(loaded.measure.has_gaps());
  CHECK_THAT(plain_loss(loaded.measure, loaded.model.decoder(), loaded.model.encoder()),
             WithinRel(loaded.loss, 1e-12));
  nlohmann::json written = nlohmann::json::parse(io::format_model(loaded));
  written["version"] = 1;
  for (const auto& change : nlohmann::json::diff(stored_json(1), written)) {
    CHECK(change["op"] == "add");
  }
}

TEST_CASE("a model of format version 2 opens whole") {
  const DataModel loaded = io::load_model(test_file("io/models/version2.json"));
  REQUIRE(loaded.law);
  CHECK(loaded.rows_per_year == 8.5);
  CHECK(loaded.days_of_year.at(1) == 61);
  CHECK(loaded.stations.at(0).downstream == 1U);
  CHECK(loaded.law->group_of(0) == loaded.law->group_of(2));
  nlohmann::json saved = stored_json();
  saved["version"] = io::model_version;
  CHECK(nlohmann::json::parse(io::format_model(loaded)) == saved);
}

TEST_CASE("models of format version 3 open whole, with their seasons, conditions and years") {
  for (const std::string kind : {"covariate", "volatility"}) {
    const std::string text = read_file(test_file("io/models/version3_" + kind + ".json"));
    nlohmann::json saved = nlohmann::json::parse(text);
    saved["version"] = io::model_version;
    const DataModel loaded = io::parse_model(text);
    CHECK(nlohmann::json::parse(io::format_model(loaded)) == saved);
    CHECK(saved["conditions"].contains(kind));
    CHECK(loaded.law->has_season(0) == (kind == "covariate"));
    CHECK((loaded.years.variance > 0) == (kind == "covariate"));
  }
}

TEST_CASE("a damaged or newer model gets an error that names the place") {
  const auto with = [](const char* place, const nlohmann::json& value) {
    nlohmann::json json = stored_json();
    json[nlohmann::json::json_pointer(place)] = value;
    return io::parse_model(json.dump());
  };
  CHECK_THROWS_WITH(with("/version", 4), says("version 4, which is newer"));
  CHECK_THROWS_WITH(with("/days_of_year/0", 366), says("between 1 and 365, got 366"));
  CHECK_THROWS_WITH(with("/days_of_year", {5}), says("a day of the year for each row"));
  CHECK_THROWS_WITH(with("/format", "other"), says("no model file"));
  CHECK_THROWS_WITH(with("/norm", "median"), says("'norm' has the unknown value"));
  CHECK_THROWS_WITH(with("/decoder/1", {1}), says("'decoder[1]' must be as long"));
  CHECK_THROWS_WITH(with("/encoder/0/0", -1), says("the encoder must be finite and non-negative"));
  CHECK_THROWS_WITH(with("/encoder/0/0", "1"), says("'encoder[0]' must hold numbers"));
  CHECK_THROWS_WITH(with("/margins/2/tail/scale", 0), says("'margins[2]'"));
  CHECK_THROWS_WITH(with("/measure/radii", {5}), says("a radius and a row for each atom"));
  CHECK_THROWS_WITH(with("/variables", {"a"}), says("a name for each variable (3)"));
  CHECK_THROWS_WITH(with("/law/groups/0/variables/1", 0), says("in one group only"));
  CHECK_THROWS_WITH(with("/law/groups/0/dependence/common", 2), says("add up to at most 1"));
  CHECK_THROWS_WITH(with("/law/groups/0/alternatives/0/votes", 0), says("votes"));
  CHECK_THROWS_WITH(with("/law/record/1/places/0", 9999), says("a place must be between"));
  CHECK_THROWS_WITH(with("/law/record/1/places/0", -1), says("'law.record[1].places' must hold"));
  CHECK_THROWS_WITH(with("/margins/0/record/-", 1), says("the same number of values"));
  CHECK_THROWS_WITH(io::parse_model(stored_json().dump().substr(0, 200)), says("cut short"));
  CHECK_THROWS_WITH(io::parse_model("{\n\n,}"), says("line 3"));
  CHECK_THROWS_WITH(io::parse_model(std::string(100000, '[')), says("nested deeper"));
  CHECK_THROWS_WITH(io::parse_model("[1e999]"), says("too large"));
}

TEST_CASE("a model that lacks any key is refused") {
  const nlohmann::json whole = stored_json();
  for (const auto& entry : whole.items()) {
    nlohmann::json json = whole;
    json.erase(entry.key());
    CHECK_THROWS_MATCHES(io::parse_model(json.dump()), io::Error,
                         Catch::Matchers::Predicate<io::Error>([&](const io::Error& error) {
                           return std::string(error.what()).find(entry.key()) != std::string::npos;
                         }));
  }
}

}  // namespace
