#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/message.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/fit_data_model.hpp>
#include <maxpca/risk/probability.hpp>

namespace maxpca {

/// One of several questions cannot be answered. `what` gives the cause.
class QuestionError : public detail::Refusal {
 public:
  /// Takes the question's place among those asked, counting from 0, and why it is refused.
  QuestionError(Index place, const Message& cause) : Refusal(cause), place_(place) {}

  /// Which question it is, counting from 0.
  Index place() const { return place_; }

 private:
  Index place_;
};

namespace detail {

struct AtomCodes;

/// As ask(), where the codes of the model's atoms are known.
MAXPCA_INLINE std::vector<Answer> answers_to(const DataModel& fitted, const AtomCodes& codes,
                                             const std::vector<Question>& questions,
                                             RiskOptions options);

}  // namespace detail

/// Answers questions by the model's joint law, each with an interval and a check. An answer does
/// not depend on the other questions. Throws a QuestionError for the first that cannot be answered.
MAXPCA_INLINE std::vector<Answer> ask(const DataModel& fitted,
                                      const std::vector<Question>& questions,
                                      const RiskOptions& options = {});

/// Answers one question, as the overload for several does.
///
///     const Answer answer = ask(fitted, Question::any({{"*", Level::chance(0.001)}}));
MAXPCA_INLINE Answer ask(const DataModel& fitted, const Question& question,
                         const RiskOptions& options = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/ask.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
