#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <maxpca/risk/ask.hpp>

#include "commands.hpp"

namespace cli {

/// A flag of NAME=LEVEL,…. With `or_one_for_all`, a level alone stands for that of each variable.
CLI::Option* add_levels(CLI::App& app, const std::string& name,
                        std::vector<maxpca::NamedLevel>& levels, const std::string& help,
                        bool or_one_for_all = false);

/// Throws a usage error if a level is in years. It is for a model without times.
void refuse_years(const std::vector<maxpca::NamedLevel>& levels);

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

/// The error of one of these questions, with its place.
std::runtime_error with_place(const maxpca::QuestionError& error,
                              const std::vector<AskedQuestion>& asked);

}  // namespace cli
