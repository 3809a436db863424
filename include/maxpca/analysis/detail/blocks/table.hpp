#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <maxpca/analysis/blocks.hpp>
#include <maxpca/analysis/detail/blocks/jobs.hpp>

namespace maxpca::detail {

/// A table in blocks as its analysis sees it. It keeps track of the rows and the variables that are
/// left, and runs jobs on them.
class BlockTable {
 public:
  /// The variables of each job, which rise.
  using Shares = std::vector<std::vector<Index>>;
  /// Adds what a job needs to know of a variable. It gets the job's place in the round.
  using Briefing = std::function<void(Index, BlockVariable&)>;

  BlockTable(Blocks blocks, const AnalysisOptions& options)
      : outline_(std::move(blocks.outline)),
        run_(std::move(blocks.run)),
        columns_(all_indices(size_of(outline_.names))),
        side_(options.side),
        low_(options.low) {
    for (Index b = 0; b < size_of(blocks.widths); ++b) {
      check_at_least(at(blocks.widths, b), 1, "the width of a block");
      block_of_.insert(block_of_.end(), static_cast<std::size_t>(at(blocks.widths, b)), b);
    }
    check_names(outline_.names, size_of(block_of_));
    check_columns(outline_.variables(), 0, "the outline of blocks");
    check_stations(outline_.stations);
    sides_of(outline_.names, side_, low_);  // It refuses a name that is wrong.
  }

  /// The dataset without its values.
  Dataset& outline() { return outline_; }
  const Dataset& outline() const { return outline_; }

  Index variables() const { return size_of(columns_); }
  Sides sides() const { return {side_, places_of(low_, outline_.names)}; }

  void keep_variables(const std::vector<Index>& kept) {
    keep_items(columns_, kept);
    keep_items(outline_.names, kept);
  }

  /// From now on a row is the extreme of a window. The outline must have been changed to match.
  void add_step(std::vector<EventWindow> windows) { steps_.push_back(std::move(windows)); }

  /// Some rising variables, divided among the blocks that they lie in.
  Shares shares_of(const std::vector<Index>& variables) const {
    Shares shares;
    const auto block = [&](Index k) { return at(block_of_, at(columns_, k)); };
    for (const Index k : variables) {
      if (shares.empty() || block(k) != block(shares.back().back())) shares.emplace_back();
      shares.back().push_back(k);
    }
    return shares;
  }

  Shares shares() const { return shares_of(all_indices(variables())); }

  /// With `windows`, the jobs get the extremes of the rows in those.
  template <typename Job>
  BlockRound round(Job job, const Shares& shares, const Briefing& brief = {},
                   const std::vector<EventWindow>& windows = {}) const {
    BlockOrder<Job> order{{steps_, outline_, side_}, std::move(job)};
    if (!windows.empty()) order.plan.steps.push_back(windows);
    BlockRound found{packed(std::move(order)), {}};
    const Sides own = sides();
    for (const std::vector<Index>& share : shares) {
      std::vector<BlockVariable> told;
      for (const Index k : share) {
        told.push_back({k, outline_.name(k), own[k] != side_});
        if (brief) brief(size_of(found.jobs), told.back());
      }
      found.jobs.push_back({items_at(columns_, share), packed(std::move(told))});
    }
    return found;
  }

  /// Runs such a round, and returns its replies.
  template <typename Job>
  auto run(Job job, const Shares& shares, const Briefing& brief = {},
           const std::vector<EventWindow>& windows = {}) const {
    using Reply = std::invoke_result_t<Job, ColumnBlock&>;
    std::vector<Reply> replies;
    for (std::string& bytes : replies_to(round<AnyJob>(std::move(job), shares, brief, windows)))
      replies.push_back(unpacked<Reply>(std::exchange(bytes, {})));
    return replies;
  }

  /// The fitted rows of some rising variables. They come a few blocks at a time, so that they are
  /// not held twice.
  Matrix<double> values_of(const std::vector<Index>& variables) const {
    constexpr Index most_cells = Index{1} << 24;
    Matrix<double> values(outline_.rows(), size_of(variables));
    const Index step = std::max(ceil_div(most_cells, values.rows()), values.cols() / 8);
    for (Index first = 0; first < values.cols();) {
      const Index end = std::min(first + step, values.cols());
      const Shares shares = shares_of({variables.begin() + first, variables.begin() + end});
      for (const Matrix<double>& part : run(ValuesJob(), shares)) {
        std::copy_n(part.data(), part.size(), values.col(first).data());
        first += part.cols();
      }
    }
    return values;
  }

  /// The dataset of those variables.
  Dataset part(const std::vector<Index>& variables) const {
    Dataset data = outline_;
    data.values = values_of(variables);
    keep_items(data.names, variables);
    return data;
  }

 private:
  std::vector<std::string> replies_to(const BlockRound& round) const {
    if (round.jobs.empty()) return {};
    std::vector<std::string> replies = run_(round);
    require(replies.size() == round.jobs.size(), "there must be a reply to each job (",
            round.jobs.size(), "), got ", replies.size());
    return replies;
  }

  Dataset outline_;
  std::function<std::vector<std::string>(const BlockRound&)> run_;
  std::vector<Index> columns_;   // For each variable that is left.
  std::vector<Index> block_of_;  // For each column.
  std::vector<std::vector<EventWindow>> steps_;
  Side side_;
  std::vector<std::string> low_;
};

}  // namespace maxpca::detail
