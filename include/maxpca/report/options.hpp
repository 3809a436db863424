#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/message.hpp>
#include <maxpca/risk/damage.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca {

/// A question for a report to answer.
struct TitledQuestion {
  Question question;       ///< It is answered as by Analysis::risk.
  std::string title = {};  ///< It is shown beside the question's number.
};

/// What make_report() puts on the page, beyond what the analysis decides.
struct ReportOptions {
  Index folds = 3;    ///< Blocks of rows for the held-out curve.
  Spelling spelling;  ///< How the page writes the options that it advises on; by default as in C++.
  std::vector<TitledQuestion> questions = {};  ///< The page answers these, in this order.
  std::vector<DamagePoint> damage = {};        ///< With these curves, it draws the losses.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
