#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/risk/question.hpp>

#include "commands.hpp"

namespace cli {

/// The flags that make up one risk question.
class QuestionFlags {
 public:
  /// Returns the flags that it added.
  std::vector<CLI::Option*> declare(CLI::App& app);

  /// Throws a usage error if the flags are no whole question.
  maxpca::Question question(bool knows_rows_per_year) const;

 private:
  maxpca::Question question_;
  std::vector<maxpca::NamedLevel> any_;
};

struct AskedQuestion {
  maxpca::Question question;
  std::string text;   ///< Its line in a file of questions.
  std::string place;  ///< "FILE, line N: ", for messages. Both are empty on the command line.
};

/// A question a line, written as flags. Empty lines, and those that begin with #, are skipped.
std::vector<AskedQuestion> read_questions(const std::string& path, bool knows_rows_per_year);

}  // namespace cli
