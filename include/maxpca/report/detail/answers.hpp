#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <maxpca/analysis/describe.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>

// The section that answers the user's questions.
namespace maxpca::detail::report {

/// Adds the facts that say what was asked, with each level in data units.
inline void describe_question(const Question& question, const Answer& answer, Side side,
                              Facts& facts) {
  const auto levels = [&](Role role, const std::string& term) {
    std::vector<std::string> found;
    for (const AnsweredLevel& level : answer.levels) {
      if (level.role != role) continue;
      found.push_back(level.variable + (level.side == Side::upper ? " > " : " < ") +
                      significant(level.level));
    }
    if (!found.empty()) facts.add(term, listed(found, 6));
  };
  std::vector<std::string> terms;
  for (const auto& [name, weight] : question.sum) {
    terms.push_back(significant(weight, 8) + " × " +
                    (name != "*"               ? name
                     : question.sum.size() > 1 ? "each other variable"
                                               : "each variable"));
  }
  if (!terms.empty()) facts.add("The sum of", listed(terms, 6));
  if (question.above) {
    facts.add(side == Side::upper ? "Rises above" : "Falls below", significant(*question.above, 8));
  }
  const std::string count = describe_count(question);
  levels(Role::event, count == "any" ? "At least 1 of" : "A" + count.substr(1) + " of");
  levels(Role::below, "None of");
  levels(Role::given, "Given");
}

inline Markup answer_facts(const Findings& findings, const Question& question,
                           const Answer& answer) {
  Facts facts;
  describe_question(question, answer, findings.analysis.options().side, facts);
  if (answer.value_at_risk) {
    facts.add("Value at risk", element("b", with_interval(*answer.value_at_risk)) + " at " +
                                   significant(*question.quantile, 15));
    if (answer.expected_shortfall) {
      facts.add("Expected shortfall", with_interval(*answer.expected_shortfall));
      std::vector<std::string> parts;
      for (const auto& [variable, contribution] : answer.contributions)
        parts.push_back(variable + " " + rounded(contribution, 3));
      facts.add("Contributions", listed(parts, 8));
    }
  } else {
    facts.add(question.within_year     ? "Chance per year"
              : question.given.empty() ? "Chance per row"
                                       : "Conditional chance",
              element("b", with_interval({answer.probability, *answer.interval})));
    if (answer.return_period) {
      facts.add("Return period", element("b", with_interval(*answer.return_period, " years")));
    }
  }
  if (answer.life_probability)
    facts.add("Chance in " + significant(*question.life) + " years",
              with_interval(*answer.life_probability));
  if (!answer.drivers.empty()) facts.add("Drivers", describe(answer.drivers));
  facts.add("Check", "at levels that the record reaches, it has this event in " +
                         counted(answer.check->observed, "row") + ", and the law expects " +
                         fixed(answer.check->expected, 1));
  for (const Note& note : answer.notes) {
    if (note.kind != NoteKind::partial_norm) facts.add(note, findings.options.spelling);
  }
  return facts.draw();
}

inline Markup answers_section(const Findings& findings) {
  const std::vector<TitledQuestion>& asked = findings.options.questions;
  if (asked.empty()) return {};
  Markup answers;
  for (std::size_t q = 0; q < asked.size(); ++q) {
    const std::string title =
        "Question " + std::to_string(q + 1) + (asked[q].title.empty() ? "" : ": " + asked[q].title);
    answers += element("article", element("h3", title) + answer_facts(findings, asked[q].question,
                                                                      findings.risk.answers[q]));
  }
  return section("questions", "The questions",
                 "Each figure follows from the joint law, and has its 90% interval in brackets. "
                 "The drivers are those of the law that bring the event, each with its share.",
                 answers);
}

}  // namespace maxpca::detail::report
