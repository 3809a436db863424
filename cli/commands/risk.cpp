#include "options/risk.hpp"

#include <iostream>
#include <stdexcept>

#include <maxpca/analysis/shared_notes.hpp>
#include <maxpca/io/models/stored_model.hpp>

#include "answers.hpp"
#include "commands.hpp"
#include "flags.hpp"
#include "questions.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class RiskCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    const Flags parts = question_.flags();
    flags.insert(flags.end(), parts.begin(), parts.end());
    Flag& file = add_file(flags, "--questions", file_,
                          "Answer many questions from this file, or from standard input for -. "
                          "Each line holds the flags of one.");
    for (const Flag& part : parts) file.excludes.push_back(part.name);
    add(flags, options::risk(options_));
    add_json_flag(flags, json_);
  }

  void run() {
    if (!file_) question_.question(true);  // Bad usage is refused before the model is read.
    const maxpca::io::StoredModel model(path_of(model_), options_.threads);
    if (!options_.rows_per_year) options_.rows_per_year = model.rows_per_year();
    const bool has_years = options_.rows_per_year.has_value();
    const std::vector<AskedQuestion> asked =
        file_ ? read_questions(*file_, has_years)
              : std::vector<AskedQuestion>{{question_.question(has_years), "", ""}};
    std::vector<maxpca::Answer> answers = answers_to(model, asked);
    using maxpca::ShownFigures;
    tell(take_shared_notes(answers, json_ ? ShownFigures::all : ShownFigures::headline));
    Json all = Json::array();
    for (std::size_t q = 0; q < asked.size(); ++q) {
      for (const maxpca::Note& note : answers[q].notes) tell(note, asked[q].place);
      const ShownAnswer shown{asked[q].question, answers[q], options_, model.side()};
      if (json_) {
        all.push_back(answer_json(shown));
      } else {
        if (file_) {
          std::cout << (q > 0 ? "\n" : "") << "Question " << q + 1 << ": "
                    << printable(asked[q].text) << '\n';
        }
        std::cout << shown;
      }
    }
    if (json_) print_json(file_ ? Json{{"answers", all}} : all[0]);
  }

 private:
  std::vector<maxpca::Answer> answers_to(const maxpca::io::StoredModel& model,
                                         const std::vector<AskedQuestion>& asked) const {
    std::vector<maxpca::Question> questions;
    questions.reserve(asked.size());
    for (const AskedQuestion& one : asked) questions.push_back(one.question);
    try {
      return model.risk(questions, options_);
    } catch (const maxpca::QuestionError& error) {
      throw with_place(error, asked);
    }
  }

  std::string model_;
  QuestionFlags question_;
  std::optional<std::string> file_;
  maxpca::RiskOptions options_;
  bool json_ = false;
};

}  // namespace

Command risk_command() {
  return {
      "risk",
      "Say how likely a joint extreme is\nThe answer has a return period, an interval, and a check "
      "against the record. Write a LEVEL as a value in the data's units (250), as the share of "
      "rows that pass it (0.1%), or as a return period (100y). The NAME * stands for each variable "
      "that is not named otherwise. To pass a level is to rise above it or, in a model of the "
      "lower tail, to fall below it.",
      "  maxpca risk model.json --all Passau=5000,Regensburg=2000\n"
      "  maxpca risk model.json --any '*=100y' --at-least 5 --rows-per-year 8.4\n"
      "  maxpca risk model.json --all Passau=0.1% --given Ulm=1% --below 'Bad Tölz=50%'\n"
      "  maxpca risk model.json --all Trento=36 --at 2020 --versus 1961\n"
      "  maxpca risk model.json --sum AAPL=0.6,XOM=0.4 --quantile 0.999 --json",
      action_of<RiskCommand>};
}

}  // namespace cli
