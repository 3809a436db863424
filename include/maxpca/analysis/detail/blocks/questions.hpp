#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/risk/ask.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

inline std::string no_such_variable(const std::string& name,
                                    const std::vector<std::string>& names) {
  return "the model has no variable '" + name + "'; it has " + text::listed(names);
}

/// The variables that some questions depend on. One whose weight is 0 is not among them, so a
/// question on a region needs only that region.
class AskedVariables {
 public:
  AskedVariables(const std::vector<std::string>& names, const std::vector<Question>& questions)
      : names_(names) {
    for (const std::string& name : names) numbers_.emplace(name, size_of(numbers_));
    for (const Question& question : questions) {
      add(question);
      ++question_;
    }
  }

  const std::set<Index>& needed() const { return needed_; }

  /// The same question to a model of some variables, which include the needed ones.
  Question restricted(Question question, const std::set<Index>& kept) const {
    const auto is_absent = [&](const NamedWeight& item) {
      return !is_wildcard(item.variable) && kept.count(number_of(item.variable)) == 0;
    };
    for (std::vector<NamedWeight>* items : {&question.sum, &question.weights})
      items->erase(std::remove_if(items->begin(), items->end(), is_absent), items->end());
    return question;
  }

 private:
  void add(const Question& question) {
    const std::set<Index> weightless = with_no_weight(question.weights);
    for (const NamedLevel& level : question.levels) add(level.variable, weightless);
    for (const auto* levels : {&question.below, &question.given}) {
      for (const NamedLevel& level : *levels) add(level.variable, {});
    }
    const std::set<Index> absent = with_no_weight(question.sum);
    for (const NamedWeight& term : question.sum) {
      if (term.weight != 0) add(term.variable, absent);
    }
    // A list that became empty would mean another question.
    for (const auto* items : {&question.sum, &question.weights}) {
      if (!items->empty() && !is_wildcard(items->front().variable))
        add(items->front().variable, {});
    }
  }

  /// The wildcard stands for all but the `spared` variables.
  void add(const std::string& name, const std::set<Index>& spared) {
    if (!is_wildcard(name)) return static_cast<void>(needed_.insert(number_of(name)));
    for (Index k = 0; k < size_of(names_); ++k) {
      if (spared.count(k) == 0) needed_.insert(k);
    }
  }

  std::set<Index> with_no_weight(const std::vector<NamedWeight>& items) const {
    std::set<Index> found;
    for (const NamedWeight& item : items) {
      if (is_wildcard(item.variable)) continue;
      const Index k = number_of(item.variable);
      if (item.weight == 0) found.insert(k);
    }
    return found;
  }

  bool is_wildcard(const std::string& name) const {
    return name == "*" && numbers_.count(name) == 0;
  }

  Index number_of(const std::string& name) const {
    const auto found = numbers_.find(name);
    if (found == numbers_.end()) throw QuestionError(question_, no_such_variable(name, names_));
    return found->second;
  }

  const std::vector<std::string>& names_;
  std::map<std::string_view, Index> numbers_;
  std::set<Index> needed_;
  Index question_ = 0;
};

}  // namespace maxpca::detail
