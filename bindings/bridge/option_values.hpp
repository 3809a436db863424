#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/parse.hpp>
#include <maxpca/io/tables/damage.hpp>

#include "arguments.hpp"
#include "options/types.hpp"

// How each type of option is given in Python and R.
namespace bridge {

/// The ends of a run of whole numbers, which is given as "FIRST:LAST" or number by number. With a
/// `cycle`, 1 follows it.
inline std::pair<std::int64_t, std::int64_t> run_in(const Arguments& given, const std::string& name,
                                                    const std::string& rule,
                                                    std::int64_t cycle = 0) {
  if (const auto* text = given[name].as<std::string>()) {
    const std::size_t colon = text->find(':');
    const auto end_in = [&](const std::string& part) {
      const double end = maxpca::text::number(part).value_or(0.5);
      if (end != std::floor(end) || std::abs(end) > options::most_count)
        given.refuse(name, rule, given[name]);
      return static_cast<std::int64_t>(end);
    };
    return {end_in(text->substr(0, colon)), end_in(text->substr(colon + 1))};
  }
  const auto all = given.get<Wholes>(name);
  const auto breaks = [&](std::int64_t one, std::int64_t next) {
    return next != (one == cycle ? 1 : one + 1);
  };
  const auto is_huge = [](std::int64_t one) {
    return one < -options::most_count || one > options::most_count;
  };
  if (all.empty() || (cycle > 0 && all.size() > static_cast<std::size_t>(cycle)) ||
      std::any_of(all.begin(), all.end(), is_huge) ||
      std::adjacent_find(all.begin(), all.end(), breaks) != all.end()) {
    given.refuse(name, rule, given[name]);
  }
  return {all.front(), all.back()};
}

/// Reads one argument as a type, and sets the type's field.
class OptionReader {
 public:
  OptionReader(const Arguments& given, std::string name) : given_(given), name_(std::move(name)) {}

  /// A type whose values the languages have themselves.
  template <typename Type>
  void operator()(const Type& type) const {
    set(type.field);
  }

  void operator()(const options::Choice& type) const {
    type.place.set(given_.place_among(name_, type.words));
  }

  void operator()(const options::Tail& type) const {
    (*this)(options::choice(type.field, choices_to(maxpca::Side::lower)));
  }

  void operator()(const options::Notation& type) const {
    if (!type.set(given_.get<std::string>(name_))) given_.refuse(name_, type.expected, value());
  }

  void operator()(const options::Ranks& type) const {
    const auto [first, last] = run_in(given_, name_, "consecutive whole numbers");
    type.field.set({first, last});
  }

  /// A piece is its two ends, or all of its years.
  void operator()(const options::Years& type) const {
    if (number_in(value())) return set(type.last);
    const std::string rule = "a whole number, or the first and the last year of a piece";
    const auto* text = value().as<std::string>();
    if (text != nullptr && text->find(':') == std::string::npos)
      given_.refuse(name_, rule, value());
    const Wholes ends = text == nullptr ? given_.get<Wholes>(name_) : Wholes();
    const auto [first, last] =
        ends.size() == 2 ? std::pair(ends[0], ends[1]) : run_in(given_, name_, rule);
    type.first.set(first);
    type.last.set(last);
  }

  void operator()(const options::Months& type) const {
    const auto [first, last] =
        run_in(given_, name_, "consecutive months, such as 6, 7, 8 or 12, 1, 2", 12);
    type.field.set({static_cast<int>(first), static_cast<int>(last)});
  }

  void operator()(const options::LongColumns& type) const {
    const auto names = given_.get<Texts>(name_);
    if (names.size() != 3 || std::set<std::string>(names.begin(), names.end()).size() != 3) {
      given_.refuse(name_, "three columns: the station, the time and the value", {});
    }
    type.field.set({names[0], names[1], names[2]});
  }

  /// One level without a name is that of every variable.
  void operator()(const options::Levels& type) const {
    const bool is_single = number_in(value()) || value().as<std::string>() != nullptr;
    std::vector<maxpca::NamedLevel> levels;
    for (const auto& [variable, item] :
         is_single ? Record{{"*", value()}} : given_.get<Record>(name_)) {
      std::optional<maxpca::Level> level = number_in(item);
      if (const auto* text = item.as<std::string>()) level = maxpca::parse_level(*text);
      if (!level) {
        const std::string shown = maxpca::text::printable(variable);
        given_.refuse(name_, R"(levels such as 250, "0.1%" or "100y" for )" + shown, item);
      }
      levels.push_back({variable, *level});
    }
    type.field.set(std::move(levels));
  }

  void operator()(const options::Weights& type) const {
    std::vector<maxpca::NamedWeight> weights;
    for (const auto& [variable, item] : given_.get<Record>(name_)) {
      if (!number_in(item)) given_.refuse(name_, "a number for each variable", item);
      weights.push_back({variable, *number_in(item)});
    }
    type.field.set(std::move(weights));
  }

  void operator()(const options::KnownLevels& type) const {
    const Arguments table = given_.part(name_);
    const auto variables = table.get<Texts>("variable");
    const auto periods = table.get<Numbers>("return_period");
    const auto levels = table.get<Numbers>("level");
    if (periods.size() != variables.size() || levels.size() != variables.size()) {
      given_.refuse(name_,
                    "a table whose columns variable, return_period and level are equally long", {});
    }
    std::vector<maxpca::KnownLevel> known;
    known.reserve(variables.size());
    for (std::size_t row = 0; row < variables.size(); ++row)
      known.push_back({variables[row], periods[row], levels[row]});
    type.field.set(std::move(known));
  }

  void operator()(const options::Damage& type) const {
    if (const auto* path = value().as<Bytes>())
      return type.field.set(maxpca::io::read_damage(std::filesystem::path(path->bytes)));
    const Arguments table = given_.part(name_);
    const auto variables = table.get<Texts>("variable");
    const auto levels = table.get<Numbers>("level");
    const auto losses = table.get<Numbers>("loss");
    if (variables.empty() || levels.size() != variables.size() || losses.size() != variables.size())
      given_.refuse(name_, "a table whose columns variable, level and loss are equally long", {});
    std::vector<maxpca::DamagePoint> points;
    points.reserve(variables.size());
    for (std::size_t row = 0; row < variables.size(); ++row)
      points.push_back({variables[row], levels[row], losses[row]});
    type.field.set(std::move(points));
  }

  void operator()(const options::CountingWeights& type) const {
    if (const auto* word = value().as<std::string>(); word != nullptr && *word == "area")
      return type.by_area.set(true);
    if (value().as<Record>() == nullptr)
      given_.refuse(name_, R"(a number for each variable, or "area")", value());
    (*this)(options::Weights{type.field});
  }

  void operator()(const options::CovariateSeries& type) const {
    if (const auto* word = value().as<std::string>(); word != nullptr && *word == "time")
      return type.field.set(maxpca::Covariate::time());
    if (value().as<Record>() == nullptr)
      given_.refuse(name_, R"(a value for each year or date, or "time")", value());
    const Arguments series = given_.part(name_);
    type.field.set({series.need<std::string>("name"), series.get<Texts>("times"),
                    series.get<Numbers>("values")});
  }

 private:
  const Value& value() const { return given_[name_]; }

  template <typename Kind>
  void set(const options::Field<Kind>& field) const {
    field.set(given_.get<Kind>(name_));
  }

  const Arguments& given_;
  std::string name_;
};

}  // namespace bridge
