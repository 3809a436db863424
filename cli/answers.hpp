#pragma once

#include <ostream>

#include <maxpca/margins/margins.hpp>
#include <maxpca/risk/answer.hpp>

#include "summary.hpp"

namespace cli {

/// An answer, with all that it takes to show it.
struct ShownAnswer {
  const maxpca::Question& question;
  const maxpca::Answer& answer;
  const maxpca::RiskOptions& options;
  maxpca::Side side;
};

/// A figure that is infinite or unknown is null.
Json answer_json(const ShownAnswer& shown);

std::ostream& operator<<(std::ostream& out, const ShownAnswer& shown);

}  // namespace cli
