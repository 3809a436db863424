#pragma once

#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/message.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/query/cell_areas.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/query/query.hpp>
#include <maxpca/risk/query/years.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

inline void check_options(const RiskOptions& options) {
  require(options.confidence > 0 && options.confidence <= 0.99,
          "the confidence must be above 0 and at most 0.99, got ", options.confidence);
  if (options.rows_per_year) check_rows_per_year(*options.rows_per_year);
}

/// Turns questions into queries, and refuses those that make no sense.
class Resolver {
 public:
  Resolver(const JointModel& fitted, std::optional<double> rows_per_year)
      : fitted_(fitted), rows_per_year_(rows_per_year) {
    for (Index k = 0; k < size_of(fitted.variables); ++k) indices_[at(fitted.variables, k)] = k;
  }

  Query operator()(const Question& question) const {
    check_form(question);
    std::set<Index> named;
    for (const auto* levels : {&question.levels, &question.below, &question.given}) {
      named.merge(named_in(*levels));
    }
    Query query;
    for (const auto& [levels, role] :
         {std::pair{&question.levels, Role::event}, std::pair{&question.below, Role::below},
          std::pair{&question.given, Role::given}}) {
      for (const auto& [k, item] : expanded(*levels, named)) {
        query.limits.push_back(limit(k, item->level, role));
      }
    }
    const Index levels = query.count(Role::event);
    query.needed = question.share ? levels : question.needed.value_or(levels);
    require(levels > 0 || !question.sum.empty(), "'*' leaves no variable for the event");
    require(levels == 0 || (query.needed >= 1 && query.needed <= levels),
            "the number that must pass must be between 1 and the number of levels (", levels,
            "), got ", query.needed);
    if (question.share) ask_share(question, query);
    ask_years(question, query);

    for (const auto& [k, item] : expanded(question.sum, named_in(question.sum))) {
      require(std::isfinite(item->weight), "the weight of ", name(k), " must be finite, got ",
              item->weight);
      // A margin on the other side than the sum describes the negated term.
      const double turn = fitted_.margins.sign() * fitted_.margins.sign(k);
      if (item->weight != 0) query.terms.push_back({k, turn * item->weight});
    }
    require(question.sum.empty() || !query.terms.empty(), "a sum needs a weight that is not 0");
    query.unit = unit_of(query.terms);
    for (Term& term : query.terms) term.weight /= query.unit;
    query.above = fitted_.margins.sign() * question.above.value_or(0) / query.unit;
    query.quantile = question.quantile;
    return query;
  }

 private:
  /// The weights by the variables.
  std::map<Index, double> weights_of(const Question& question) const {
    std::map<Index, double> weights;
    if (question.by_area) {
      const std::vector<Station> none;
      for (const auto& [cell, area] :
           cell_areas(fitted_.stations != nullptr ? *fitted_.stations : none)) {
        if (indices_.count(cell) > 0) weights[indices_.at(cell)] = area;
      }
    }
    for (const auto& [k, item] : expanded(question.weights, named_in(question.weights))) {
      require(item->weight >= 0 && item->weight < 1e300, "the weight of ", name(k),
              " must be finite and not negative, got ", item->weight);
      weights[k] = item->weight;
    }
    return weights;
  }

  /// Sets what is needed of the levels. One without weight is dropped, and equal weights become a
  /// plain count.
  void ask_share(const Question& question, Query& query) const {
    constexpr double rounding = 1e-9;  // So that 30% of ten levels are three.
    const bool has_weights = question.by_area || !question.weights.empty();
    const std::map<Index, double> weights = weights_of(question);
    std::vector<Limit> kept;
    std::vector<double> sizes;
    for (Limit limit : query.limits) {
      if (limit.role == Role::event && has_weights) {
        require(weights.count(limit.variable) > 0,
                "each variable of the event needs a weight, but ", name(limit.variable),
                " has none");
        limit.weight = weights.at(limit.variable);
      }
      if (limit.weight > 0) kept.push_back(limit);
      if (limit.weight > 0 && limit.role == Role::event) sizes.push_back(limit.weight);
    }
    require(!sizes.empty(), "the event needs a variable whose weight is above 0");
    query.limits = std::move(kept);
    std::sort(sizes.begin(), sizes.end(), std::greater<>());
    query.needed_weight =
        *question.share * (1 - rounding) * std::accumulate(sizes.begin(), sizes.end(), 0.0);
    query.needed = 0;
    for (double left = query.needed_weight; left > 0 && query.needed < size_of(sizes);
         ++query.needed)
      left -= at(sizes, query.needed);
    // The weights do not matter if the lightest levels are enough too.
    if (std::accumulate(sizes.end() - query.needed, sizes.end(), 0.0) < query.needed_weight) return;
    query.needed_weight = 0;
    for (Limit& limit : query.limits) limit.weight = 1;
  }

  void ask_years(const Question& question, Query& query) const {
    if (!question.within_year && !question.life) return;
    if (!rows_per_year_) refuse_years("the question is about years");
    require(fitted_.law != nullptr,
            "this model has no joint law, which a question about years needs; fit it again");
    require(!question.quantile && question.given.empty(),
            "a question about years takes neither a quantile nor given levels");
    require(!question.within_year || question.below.empty(),
            "a question within a year takes no levels that must not be passed");
    require(question.life.value_or(1) > 0 && std::isfinite(question.life.value_or(1)),
            "the life must be a positive number of years, got ", question.life.value_or(1));
    if (question.within_year) query.rows_of_year = rows_per_year_;
    query.life = question.life;
  }

  /// A power of two, which loses no digit. It is 1 unless a term is beyond 1e100.
  double unit_of(const std::vector<Term>& terms) const {
    constexpr int safe = 332;
    int most = safe;
    for (const Term& term : terms) {
      const std::vector<double>& record = fitted_.margins[term.variable].record();
      const double largest = std::max(std::abs(record.front()), std::abs(record.back()));
      if (largest > 0) most = std::max(most, std::ilogb(term.weight) + std::ilogb(largest));
    }
    return std::ldexp(1.0, std::min(most - safe, 1000));
  }

  static void check_form(const Question& question) {
    require(question.levels.empty() != question.sum.empty(),
            "a question needs either levels or a sum");
    require(question.share || (question.weights.empty() && !question.by_area),
            "weights need a share of the levels that must be passed, such as 30%");
    require(question.weights.empty() || !question.by_area, "give either weights or areas");
    require(question.share.value_or(1) > 0 && question.share.value_or(1) <= 1,
            "the share that must pass must be above 0% and at most 100%, got ",
            100 * question.share.value_or(1), "%");
    if (question.sum.empty()) {
      require(!question.above && !question.quantile, "'above' and 'quantile' need a sum");
      return;
    }
    require(!question.needed && !question.share, "a number that must pass needs levels, not a sum");
    require(question.above.has_value() != question.quantile.has_value(),
            "a sum needs either a level or a quantile");
    require(std::isfinite(question.above.value_or(0)), "the level of the sum must be finite");
    const double share = question.quantile.value_or(0.5);
    require(share > 0 && share < 1, "a quantile must be between 0 and 1, got ", share);
    require(!question.quantile || question.below.empty(),
            "a quantile can be given that levels are passed, but not combined with levels that "
            "are not");
  }

  const char* name(Index variable) const { return at(fitted_.variables, variable).c_str(); }

  bool is_wildcard(const std::string& text) const {
    return text == "*" && indices_.count(text) == 0;
  }

  Index index_of(const std::string& text) const {
    const auto found = indices_.find(text);
    if (found == indices_.end()) {
      refuse({"the model has no variable '", text.c_str(), "'; it has ",
              text::listed(fitted_.variables).c_str()});
    }
    return found->second;
  }

  template <typename Item>
  std::set<Index> named_in(const std::vector<Item>& items) const {
    std::set<Index> named;
    for (const Item& item : items) {
      if (!is_wildcard(item.variable)) named.insert(index_of(item.variable));
    }
    return named;
  }

  /// Each variable with its item, where "*" is every variable that is not `named`.
  template <typename Item>
  std::vector<std::pair<Index, const Item*>> expanded(const std::vector<Item>& items,
                                                      const std::set<Index>& named) const {
    std::vector<std::pair<Index, const Item*>> found;
    std::set<std::string_view> seen;
    for (const Item& item : items) {
      require(seen.insert(item.variable).second,
              "an event must name each variable once, but names ", item.variable.c_str(), " twice");
      if (!is_wildcard(item.variable)) {
        found.emplace_back(index_of(item.variable), &item);
        continue;
      }
      for (Index k = 0; k < size_of(fitted_.variables); ++k) {
        if (named.count(k) == 0) found.emplace_back(k, &item);
      }
    }
    return found;
  }

  Limit limit(Index k, const Level& level, Role role) const {
    const Margin& margin = fitted_.margins[k];
    require(std::isfinite(level.number), "the level of ", name(k), " must be finite, got ",
            level.number);
    if (level.unit == Level::Unit::data) {
      const double value = fitted_.margins.sign(k) * level.number;
      return {k, role, value, margin.exceedance_probability(value), true};
    }
    double chance = level.number;
    if (level.unit == Level::Unit::years) {
      if (!rows_per_year_) refuse_years(std::string("the level of ") + name(k) + " is in years");
      require(level.number * *rows_per_year_ > 1, "the return period of ", name(k),
              " must be longer than one row (", 1 / *rows_per_year_, " years), got ", level.number);
      chance = 1 / (level.number * *rows_per_year_);
    }
    require(chance > 0 && chance < 1, "the chance of ", name(k),
            " must be between 0% and 100%, got ", 100 * chance, "%");
    require(chance >= least_chance, "the chance of ", name(k), " must be at least ", least_chance,
            ", got ", chance);
    return {k, role, margin.level(chance), chance, false};
  }

  JointModel fitted_;
  std::optional<double> rows_per_year_;
  std::map<std::string_view, Index> indices_;
};

}  // namespace maxpca::detail
