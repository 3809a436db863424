#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/conditions/conditions.hpp>
#include <maxpca/conditions/covariate.hpp>
#include <maxpca/io/read_options.hpp>
#include <maxpca/risk/damage.hpp>
#include <maxpca/risk/question.hpp>

// The types that an option can have. The program reads each from the text of a flag, and the bridge
// from a value of Python or R. The program refuses a number outside its range at once, as bad
// usage, and the bridge leaves that to the library.
namespace options {

/// Where an option's value goes. If the option is not given, the field keeps its default.
template <typename Value>
class Field {
 public:
  Field(Value& field) : set_([&field](Value value) { field = std::move(value); }) {}
  Field(std::optional<Value>& field) : set_([&field](Value value) { field = std::move(value); }) {}
  explicit Field(std::function<void(Value)> set) : set_(std::move(set)) {}

  void set(Value value) const { set_(std::move(value)); }

 private:
  std::function<void(Value)> set_;
};

/// True or false. Its flag takes no value.
struct Switch {
  Field<bool> field;
};

/// True or false. Its flag takes yes or no.
struct YesOrNo {
  Field<bool> field;
};

/// The largest count that the program takes. It fits an int, and no real problem comes near it.
constexpr std::int64_t most_count = 1'000'000'000;

template <typename Integer>
struct Whole {
  Field<Integer> field;
  std::uint64_t least = 1;
};
using Count = Whole<maxpca::Index>;

struct Seed {
  Field<std::uint64_t> field;
};

/// Some of the finite numbers.
struct Range {
  const char* words;  ///< They complete "it must be".
  bool (*holds)(double);
};
inline const Range any_number{"a number", [](double) { return true; }};
inline const Range positive{"a positive number", [](double x) { return x > 0; }};
inline const Range share{"between 0 and 1", [](double x) { return x > 0 && x < 1; }};

struct Number {
  Field<double> field;
  Range range = positive;
};

struct PositiveNumbers {
  Field<std::vector<double>> field;
};

/// One of some words. The program writes their underscores as hyphens.
struct Choice {
  std::vector<std::string> words;
  Field<std::size_t> place;
};

template <typename Kind>
using Choices = std::vector<std::pair<std::string, Kind>>;

template <typename Kind>
Choice choice(Field<Kind> field, const Choices<Kind>& choices) {
  std::vector<std::string> words;
  for (const auto& each : choices) words.push_back(each.first);
  const auto set = [field, choices](std::size_t place) { field.set(choices[place].second); };
  return {std::move(words), Field<std::size_t>(set)};
}

/// The word for one of the choices.
template <typename Kind>
std::string word_for(Kind value, const Choices<Kind>& choices) {
  for (const auto& [word, each] : choices) {
    if (each == value) return word;
  }
  return {};
}

/// A value with a notation of its own, which every front end takes as a text.
struct Notation {
  std::string placeholder;  ///< As in "LENGTH".
  std::string expected;     ///< It completes "it must be". The program drops its double quotes.
  std::function<bool(const std::string&)> set;  ///< Returns whether the text is of this notation.
};

/// Names of columns or variables, or other texts.
struct Names {
  Field<std::vector<std::string>> field;
};

/// A year, a month, a day or a time.
struct Date {
  Field<std::string> field;
};

/// "upper" or "lower". Its flag takes no value, and stands for the latter.
struct Tail {
  Field<maxpca::Side> field;
};

struct Ranks {
  Field<maxpca::RankRange> field;
};

/// A number of years, which is the `last`; or a piece of them, which also has a `first`.
struct Years {
  Field<maxpca::Index> last;
  Field<maxpca::Index> first;
};

struct Months {
  Field<maxpca::Season> field;
};

struct LongColumns {
  Field<maxpca::io::LongForm> field;
};

/// Levels by the names of their variables.
struct Levels {
  Field<std::vector<maxpca::NamedLevel>> field;
  /// Whether the program takes a level alone for that of each variable, as the bridge always does.
  bool or_one_for_all = false;
};

/// Numbers by the names of their variables.
struct Weights {
  Field<std::vector<maxpca::NamedWeight>> field;
};

/// The user's own levels and bounds. The program takes the name of their file.
struct KnownLevels {
  Field<std::vector<maxpca::KnownLevel>> field;
};

/// A covariate. The program takes the name of its file, or the word "time".
struct CovariateSeries {
  Field<maxpca::Covariate> field;
};

/// Damage curves. The program takes the name of their file.
struct Damage {
  Field<std::vector<maxpca::DamagePoint>> field;
};

/// What each variable counts for: numbers by their names, or the word "area". The program also
/// takes the name of a file.
struct CountingWeights {
  Field<std::vector<maxpca::NamedWeight>> field;
  Field<bool> by_area;
};

using Type = std::variant<Switch, YesOrNo, Count, Whole<int>, Whole<std::size_t>, Seed, Number,
                          PositiveNumbers, Choice, Notation, Names, Date, Tail, Ranks, Years,
                          Months, LongColumns, Levels, Weights, KnownLevels, CovariateSeries,
                          Damage, CountingWeights>;

}  // namespace options
