#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/blocks/table.hpp>

namespace maxpca::detail {

/// Fits the tails of a table in blocks, as MarginFitting does those of a whole one. Only the
/// excesses of the variables that lend to the others are gathered.
class BlockTails {
 public:
  /// The variables have so many values.
  BlockTails(const BlockTable& table, const std::vector<Index>& counts,
             const AnalysisOptions& options)
      : table_(table),
        rules_{options.tail_level, options.lone_tails || table.variables() == 1,
               options.window.has_value()},
        threads_(options.threads) {
    if (!rules_.lone_tails) extend_short_records(counts);
  }

  /// The margins with only the ends of their records. They have their parts and give their notes,
  /// but no figure may be taken from them.
  Margins abridged() const {
    std::vector<Margin> margins;
    for (auto& part : table_.run(TailsJob{rules_, loans()}, table_.shares(), briefing())) {
      for (auto& [ends, parts] : part) margins.emplace_back(std::move(ends), std::move(parts));
    }
    return {std::move(margins), table_.sides().side(), table_.sides().low()};
  }

 private:
  void extend_short_records(const std::vector<Index>& counts) {
    std::vector<Index> brief;
    for (Index k = 0; k < size_of(counts); ++k) {
      if (!LongRun::candidates_of(k, counts).empty()) brief.push_back(k);
    }
    const BlockTable::Shares own = table_.shares_of(brief);
    BlockTable::Shares helped;
    for (const std::vector<Index>& share : own) {
      std::set<Index> all(share.begin(), share.end());
      for (const Index k : share) {
        for (const Index j : LongRun::candidates_of(k, counts)) all.insert(j);
      }
      helped.emplace_back(all.begin(), all.end());
    }
    const auto mark_helpers = [&](Index job, BlockVariable& variable) {
      variable.is_helper =
          !std::binary_search(at(own, job).begin(), at(own, job).end(), variable.number);
    };
    for (const auto& part : table_.run(ExtensionJob{counts}, helped, mark_helpers))
      extensions_.insert(part.begin(), part.end());
  }

  BlockTable::Briefing briefing() const {
    return [this](Index /*job*/, BlockVariable& variable) {
      const auto own = extensions_.find(variable.number);
      if (own != extensions_.end()) variable.extension = own->second;
    };
  }

  ForEnds<std::vector<Index>> regular_tails() const {
    ForEnds<std::vector<Index>> regular;
    for (const auto& part : table_.run(RegularJob{rules_}, table_.shares())) {
      for (Index e = 0; e < size_of(regular); ++e) append(at(regular, e), at(part, e));
    }
    return regular;
  }

  ForEnds<TailLoans> loans() const {
    const ForEnds<std::vector<Index>> regular = regular_tails();
    LenderJob job{rules_, {}, {}};
    std::set<Index> lenders;
    for (Index e = 0; e < size_of(regular); ++e) {
      at(job.lenders, e) = spread_among(at(regular, e), TailPooling::most_lenders);
      at(job.compared, e) = TailPooling::compared_among(at(regular, e));
      lenders.insert(at(job.lenders, e).begin(), at(job.lenders, e).end());
    }
    const auto lent =
        table_.run(job, table_.shares_of({lenders.begin(), lenders.end()}), briefing());
    Workers workers(threads_);
    ForEnds<TailLoans> found;
    for (Index e = 0; e < size_of(found); ++e) {
      TailPooling::Samples samples;
      TailOverlap overlap(table_.outline().rows());
      for (const ForEnds<LenderJob::Lent>& part : lent) {
        append(samples, at(part, e).first);
        overlap.add(at(part, e).second);
      }
      at(found, e) = TailPooling(samples, overlap, size_of(at(regular, e)),
                                 false_alarm_at(at(both_ends, e)), workers)
                         .loans();
    }
    return found;
  }

  const BlockTable& table_;
  TailRules rules_;
  int threads_;
  std::map<Index, LongRun::Extension> extensions_;
};

}  // namespace maxpca::detail
