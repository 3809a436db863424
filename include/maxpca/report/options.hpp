#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/message.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca {

/// A question for a report to answer.
struct TitledQuestion {
  Question question;
  std::string title = {};  ///< Shown beside its number.
};

struct ReportOptions {
  Index folds = 3;    ///< Blocks of rows for the held-out curve.
  Spelling spelling;  ///< Of the options that the page advises on; by default as in C++.
  std::vector<TitledQuestion> questions = {};
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
