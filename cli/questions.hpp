#pragma once

#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include <maxpca/risk/ask.hpp>

#include "parser/command.hpp"

namespace cli {

/// Throws a usage error if a level is in years. It is for a model without times.
void refuse_years(const std::vector<maxpca::NamedLevel>& levels);

/// The flags that make up one risk question.
class QuestionFlags {
 public:
  /// They store their values in this object.
  Flags flags();

  /// Throws a usage error if the flags are no whole question.
  maxpca::Question question(bool knows_rows_per_year) const;

 private:
  maxpca::Question question_;
  std::set<std::string> given_;             ///< The names of the parts.
  std::vector<maxpca::NamedLevel> levels_;  ///< Those of all parts.
};

struct AskedQuestion {
  maxpca::Question question;
  std::string text;   ///< Its line in a file of questions.
  std::string place;  ///< "FILE, line N: ", for messages. Both are empty on the command line.
};

/// A question a line, written as flags. Empty lines, and those that begin with #, are skipped.
std::vector<AskedQuestion> read_questions(const std::string& path, bool knows_rows_per_year);

/// The error of one of these questions, with its place.
std::runtime_error with_place(const maxpca::QuestionError& error,
                              const std::vector<AskedQuestion>& asked);

}  // namespace cli
