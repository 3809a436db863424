#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/blocks/block.hpp>
#include <maxpca/analysis/detail/notes.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/margins/detail/margin_fitting.hpp>
#include <maxpca/risk/level_table.hpp>
#include <maxpca/risk/query/joint_model.hpp>

// The jobs that fit the tails of a block, and give its return levels.
namespace maxpca::detail {

/// Extends short records by the long ones that come with them as helpers.
struct ExtensionJob {
  std::vector<Index> counts;  ///< Of the values of each variable of the whole table.

  auto fields() { return std::tie(counts); }

  std::vector<std::pair<Index, LongRun::Extension>> operator()(const ColumnBlock& block) const {
    const std::vector<Index> numbers = block.numbers();
    const std::vector<Index> own =
        block.places_where([](const BlockVariable& variable) { return !variable.is_helper; });
    LongRun::Candidates candidates(numbers.size());
    for (const Index k : own)
      at(candidates, k) = places_within(numbers, LongRun::candidates_of(at(numbers, k), counts));
    const View<double> values = block.data.values;
    const LongRun long_run(values, std::move(candidates), Workers::alone());
    std::vector<std::pair<Index, LongRun::Extension>> found;
    found.reserve(own.size());
    for (const Index k : own) found.emplace_back(at(numbers, k), long_run.extension(k));
    return found;
  }
};

/// What an analysis's options say of its tails.
struct TailRules {
  std::optional<double> tail_level;
  bool lone_tails = false;
  bool are_events = false;  ///< Whether the rows are those of windows.

  /// Returns work(fitting) for the fitting of a block's margins.
  template <typename Work>
  auto on(const ColumnBlock& block, Work work) const {
    const View<double> values = block.data.values;
    const MarginOptions options{block.sides.side(), Missing::mask, tail_level, 1,
                                block.sides.low(),  lone_tails};
    const RowNamer name_row = [&](Index row) { return fitted_place(block.data, row, are_events); };
    std::vector<LongRun::Extension> extensions;
    extensions.reserve(block.variables.size());
    for (const BlockVariable& variable : block.variables)
      extensions.push_back(variable.extension.value_or(LongRun::Extension()));
    MarginFitting fitting(values, options, name_row, false);
    fitting.take_as_part(block.numbers(), std::move(extensions));
    return work(fitting);
  }
};

/// Finds the variables whose tails are regular.
struct RegularJob {
  TailRules rules;

  ForEnds<std::vector<Index>> operator()(const ColumnBlock& block) const {
    return rules.on(block, [&](MarginFitting& fitting) {
      const auto regular_at = [&](TailEnd end) {
        return items_at(block.numbers(), TailPooling::regular_among(fitting.samples_at(end)));
      };
      return ForEnds<std::vector<Index>>{regular_at(TailEnd::extreme),
                                         regular_at(TailEnd::opposite)};
    });
  }
};

/// Finds the excesses of those that lend to the others, and the overlap of some of them.
struct LenderJob {
  using Lent = std::pair<TailPooling::Samples, TailOverlap>;

  TailRules rules;
  ForEnds<std::vector<Index>> lenders;
  ForEnds<std::vector<Index>> compared;

  auto fields() { return std::tie(rules, lenders, compared); }

  ForEnds<Lent> operator()(const ColumnBlock& block) const {
    return rules.on(block, [&](MarginFitting& fitting) {
      ForEnds<Lent> found;
      for (Index e = 0; e < size_of(found); ++e) {
        const TailPooling::Samples samples = fitting.samples_at(at(both_ends, e));
        at(found, e) = {
            items_at(samples, places_within(block.numbers(), at(lenders, e))),
            fitting.overlap_of(samples, places_within(block.numbers(), at(compared, e)))};
      }
      return found;
    });
  }
};

/// Fits the margins. Of each record it returns only the ends, whose values a note may name.
struct TailsJob {
  using Abridged = std::pair<std::vector<double>, MarginParts>;

  TailRules rules;
  ForEnds<TailLoans> loans;

  auto fields() { return std::tie(rules, loans); }

  std::vector<Abridged> operator()(const ColumnBlock& block) const {
    constexpr Index at_each_end = 10;
    std::vector<Abridged> found;
    for (const Margin& margin :
         rules.on(block, [&](MarginFitting& fitting) { return fitting.margins(loans); })) {
      const std::vector<double>& record = margin.record();
      const Index count = std::min(at_each_end, size_of(record) / 2);
      std::vector<double> ends(record.begin(), record.begin() + count);
      ends.insert(ends.end(), record.end() - count, record.end());
      found.emplace_back(std::move(ends), margin.parts());
    }
    return found;
  }
};

/// The law in which the variables are independent. A return level takes from a law only the ranks
/// of its own variable, so this one gives it as well as any.
inline JointLaw law_of_ranks(const Matrix<double>& values, const Sides& sides) {
  JointRecord record = ranked_record(oriented(values, sides), Workers::alone());
  std::vector<LawGroup> groups;
  for (RankedColumn& column : record) {
    column.fills.resize(static_cast<std::size_t>(column.gaps()));
    groups.push_back({{size_of(groups)}, Dependence(), {Alternative()}});
  }
  return {std::move(record), std::move(groups)};
}

struct LevelsJob {
  struct Table {
    std::vector<double> periods;
    Matrix<double> levels;
    Matrix<double> low;
    Matrix<double> high;

    auto fields() { return std::tie(periods, levels, low, high); }
  };

  std::vector<double> years;
  std::optional<double> rows_per_year;
  double confidence = 0;
  std::uint64_t seed = 0;

  auto fields() { return std::tie(years, rows_per_year, confidence, seed); }

  Table operator()(const ColumnBlock& block) const {
    const Margins margins = block.margins();
    const JointLaw law = law_of_ranks(block.data.values, block.sides);
    JointModel model(block.data.names, margins);
    model.law = &law;
    const LevelTable table = level_table_of(model, years, {rows_per_year, confidence, seed, 1});
    return {table.periods, table.levels, table.low, table.high};
  }
};

}  // namespace maxpca::detail
