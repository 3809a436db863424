#pragma once

#include <string>

#include <maxpca/analysis/options.hpp>

#include "options/option.hpp"

// The options with which a model is applied to new data.
namespace options {

inline Option scale(maxpca::Units& field, const std::string& help) {
  using maxpca::Units;
  const Choices<Units> scales{
      {"data", Units::data}, {"pareto", Units::pareto}, {"frechet", Units::frechet}};
  return {"scale", choice<Units>(field, scales), help};
}

/// For the way from rows to codes, and back.
struct Codes {
  maxpca::Units units = maxpca::Units::pareto;

  Table table() {
    return {scale(units,
                  "Print on this scale. On the default, pareto, 100 is a value that one row in 100 "
                  "reaches. With data, each component has the units of the variable that it is "
                  "mainly read from.")};
  }
};

struct Reconstruction {
  maxpca::Units units = maxpca::Units::data;

  Table table() {
    return {scale(units,
                  "Print on this scale. The default is the data's own units. On the Pareto scale, "
                  "100 is a value that one row in 100 reaches.")};
  }
};

}  // namespace options
