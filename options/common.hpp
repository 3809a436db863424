#pragma once

#include <cstdint>
#include <optional>
#include <string>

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

inline Option confidence(double& field, Range range) {
  return {"confidence", Number{field, range},
          "Make the intervals hold the truth with this chance." +
              default_is(maxpca::text::exact(field))};
}

}  // namespace options
