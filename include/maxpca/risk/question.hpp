#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca {

/// A level of one variable. A plain number is a level in data units.
struct Level {
  /// How the number of a level is to be read.
  enum class Unit {
    data,    ///< It is a value in the variable's own units.
    chance,  ///< It is the share of the rows in which the level is passed.
    years    ///< It is the mean number of years between such rows.
  };

  /// Takes a value in the variable's own units, so that a plain number converts to a level.
  Level(double in_data_units) : number(in_data_units) {}

  /// The level that is passed in this share of the rows, such as 0.001.
  static Level chance(double share) { return {share, Unit::chance}; }

  /// The level that is passed once in this many years, on average.
  static Level years(double period) { return {period, Unit::years}; }

  double number;           ///< The value, the share or the years, as `unit` says.
  Unit unit = Unit::data;  ///< How `number` is to be read.

 private:
  Level(double amount, Unit of) : number(amount), unit(of) {}
};

/// A variable, by name, and its level. The name "*" stands for each variable that has no level
/// elsewhere in the question.
struct NamedLevel {
  std::string variable;  ///< One of the model's names, or `*`.
  Level level;           ///< A plain number is in data units.
};

/// A term of a sum. The name "*" stands for each variable that is not otherwise in the sum.
struct NamedWeight {
  std::string variable;  ///< One of the model's names, or `*`.
  double weight;         ///< It multiplies the variable in data units, and may be negative.
};

/// What is asked about one row of the data. A variable passes its level when it rises above it or,
/// in a model of the lower tail, falls below it; and so does a sum.
///
///     auto question = Question::all({{"Passau", Level::years(100)}, {"Regensburg", 2500}});
///     question.given = {{"Ulm", Level::chance(0.01)}};
struct Question {
  /// Asks for the chance that every one of the levels is passed in the same row.
  static Question all(std::vector<NamedLevel> levels) {
    Question question;
    question.levels = std::move(levels);
    return question;
  }

  /// Asks for the chance that one or more of the levels are passed in a row.
  static Question any(std::vector<NamedLevel> levels) { return at_least(1, std::move(levels)); }

  /// Asks for the chance that `count` or more of the levels are passed in the same row.
  static Question at_least(Index count, std::vector<NamedLevel> levels) {
    Question question = all(std::move(levels));
    question.needed = count;
    return question;
  }

  /// Asks for the chance that a share of the levels, such as 0.3, are passed in the same row.
  static Question at_least_share(double part, std::vector<NamedLevel> levels) {
    Question question = all(std::move(levels));
    question.share = part;
    return question;
  }

  /// The chance that a weighted sum of variables in data units passes a level.
  static Question sum_above(std::vector<NamedWeight> terms, double level) {
    Question question;
    question.sum = std::move(terms);
    question.above = level;
    return question;
  }

  /// Asks for the value at risk of a weighted sum of variables in data units, which the sum passes
  /// with the chance 1 − `part`, and for its expected shortfall.
  static Question sum_quantile(std::vector<NamedWeight> terms, double part) {
    Question question;
    question.sum = std::move(terms);
    question.quantile = part;
    return question;
  }

  std::vector<NamedLevel> levels;  ///< The levels of the event. A question about a sum has none.
  std::optional<Index> needed;     ///< How many of `levels` must be passed; by default all.

  std::vector<NamedWeight> sum;  ///< In place of `levels`, with `above` or `quantile`.
  std::optional<double> above;   ///< The level, in data units, that the sum must pass.
  /// The share, such as 0.999, at which the sum's value at risk is asked.
  std::optional<double> quantile;

  std::vector<NamedLevel> below;  ///< The event also needs that none of these is passed.
  std::vector<NamedLevel> given;  ///< The answer is for rows in which all of these are passed.

  /// In place of `needed`: the share of `levels` that must be passed, above 0 and at most 1.
  std::optional<double> share = {};
  /// They make that a share of area, people or value. Each variable of `levels` needs one, which
  /// must not be negative.
  std::vector<NamedWeight> weights = {};
  bool by_area = false;  ///< In place of `weights`: the areas of the cells of a grid.

  /// Asks for the chance that the levels are passed in one year, by one event or by several. It
  /// takes neither `below` nor `given`.
  bool within_year = false;
  std::optional<double> life = {};  ///< Adds the chance that the event happens in so many years.
};

/// The part that a level plays in a question.
enum class Role {
  event,  ///< It is one of Question::levels.
  below,  ///< It is one of Question::below, and must not be passed.
  given   ///< It is one of Question::given, on which the answer is conditional.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Role role) {
  return role == Role::event ? "event" : role == Role::below ? "below" : "given";
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
