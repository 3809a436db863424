#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <maxpca/risk/ask.hpp>
#include <maxpca/risk/query/answerer.hpp>
#include <maxpca/risk/query/resolver.hpp>

namespace maxpca {

namespace detail {

MAXPCA_INLINE std::vector<Answer> answers_to(const DataModel& fitted, const AtomCodes& codes,
                                             const std::vector<Question>& questions,
                                             RiskOptions options) {
  if (!options.rows_per_year) options.rows_per_year = fitted.rows_per_year;
  check_options(options);
  const Setting setting(fitted, options.at, options.months, options.threads);
  std::optional<Setting> other;
  if (options.versus) {
    if (!fitted.adjusted || !fitted.adjusted->adjustment.covariate)
      throw Refusal(mention(Option::versus) + " needs a model that was fitted with " +
                    mention(Option::covariate));
    other.emplace(fitted, options.versus, options.months, options.threads, Option::versus);
  }
  const Resolver resolve(setting.model(), options.rows_per_year);
  std::vector<Query> queries;
  for (const Question& question : questions) {
    try {
      queries.push_back(resolve(question));
      queries.back().has_interval = options.interval;
      if (auto& rows = queries.back().rows_of_year) *rows *= setting.share_of_rows();
    } catch (const std::invalid_argument& error) {
      throw QuestionError(size_of(queries), message_of(error));
    }
  }
  Workers workers(options.threads);
  const auto& law = setting.model().law;
  const std::shared_ptr<void> draws = law ? law->copula().share_draws() : nullptr;
  const Answerer answer(setting, other ? &*other : nullptr, codes, options, workers);
  std::vector<Answer> answers(queries.size());
  std::vector<std::string> faults(queries.size());
  workers.for_each(size_of(queries), [&](Index q) {
    try {
      at(answers, q) = answer(at(queries, q));
    } catch (const std::invalid_argument& error) {
      at(faults, q) = error.what();
    }
  });
  for (Index q = 0; q < size_of(faults); ++q) {
    if (!at(faults, q).empty()) throw QuestionError(q, at(faults, q));
  }
  return answers;
}

}  // namespace detail

MAXPCA_INLINE std::vector<Answer> ask(const DataModel& fitted,
                                      const std::vector<Question>& questions,
                                      const RiskOptions& options) {
  detail::check_consistent(fitted);
  return detail::answers_to(fitted, detail::atom_codes(fitted), questions, options);
}

MAXPCA_INLINE Answer ask(const DataModel& fitted, const Question& question,
                         const RiskOptions& options) {
  return ask(fitted, std::vector<Question>{question}, options).front();
}

}  // namespace maxpca
