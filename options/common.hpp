#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "options/option.hpp"

// The options that several tables have.
namespace options {

inline Option seed(std::uint64_t& field) {
  return {"seed", Seed{field},
          "Start the random draws from this number, so that a run can be repeated." +
              default_is(std::to_string(field))};
}

inline Option threads(int& field) {
  return {"threads", Whole<int>{field, 0},
          "Use this many threads, which changes no result. The default is one for each processor "
          "that the program may use."};
}

/// `usual` completes "by default it is".
inline Option rows_per_year(std::optional<double>& field, const std::string& usual) {
  return {"rows_per_year", Number{field},
          "Say how many rows a year has, which levels in years and return periods need. By default "
          "it is " +
              usual + '.'};
}

inline Option conditions_option(std::string name, std::optional<maxpca::Conditions>& field,
                                std::string help) {
  const auto set = [&field](const std::string& text) {
    field = maxpca::parse_conditions(text);
    return field.has_value();
  };
  return {
      std::move(name),
      Notation{"WHEN",
               R"(a year such as 2020, a date, a value of the covariate such as 1.5, or "latest")",
               set},
      std::move(help)};
}

inline Option at(std::optional<maxpca::Conditions>& field) {
  return conditions_option("at", field,
                           "Answer for this year or date, or for this value of the covariate. "
                           "Write value=2020 for a value that looks like a year. The default is "
                           "latest: the record's last year or, with volatility, the next row.");
}

/// `use` is the help's first sentence.
inline Option damage(std::vector<maxpca::DamagePoint>& field, const std::string& use) {
  return {"damage", Damage{field},
          use +
              " The table has the columns variable, level and loss. A curve is straight between "
              "its points, and constant beyond them."};
}

inline Option confidence(double& field, Range range) {
  return {"confidence", Number{field, range},
          "Make the intervals hold the truth with this chance." +
              default_is(maxpca::text::exact(field))};
}

}  // namespace options
