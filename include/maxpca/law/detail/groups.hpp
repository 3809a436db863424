#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/detail/student.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/law/detail/record.hpp>

namespace maxpca::detail {

using Partition = std::vector<std::vector<Index>>;

/// The connected parts of a graph. Only pairs that are not yet joined are tried, so a graph with
/// many links costs a few passes over its nodes.
inline Partition connected_parts(Index nodes, const std::function<bool(Index, Index)>& linked,
                                 Workers& workers) {
  constexpr Index chunk = 64;
  Partition parts;
  std::vector<Index> free = all_indices(nodes);
  while (!free.empty()) {
    std::vector<Index> part{free.front()};
    free.erase(free.begin());
    for (std::vector<Index> open = part; !open.empty() && !free.empty();) {
      const Index node = open.back();
      open.pop_back();
      std::vector<char> joins(free.size());
      workers.for_each(ceil_div(size_of(free), chunk), [&](Index piece) {
        for (Index j = piece * chunk; j < std::min(size_of(free), (piece + 1) * chunk); ++j) {
          at(joins, j) = linked(node, at(free, j)) ? 1 : 0;
        }
      });
      std::vector<Index> rest;
      for (Index j = 0; j < size_of(free); ++j) {
        (at(joins, j) != 0 ? part : rest).push_back(at(free, j));
        if (at(joins, j) != 0) open.push_back(at(free, j));
      }
      free = std::move(rest);
    }
    parts.push_back(std::move(part));
  }
  return parts;
}

/// A series in the forms that show dependence: its normal scores, their sizes, and its top
/// twentieth. Each is 0 in a gap.
class DependenceTest {
 public:
  DependenceTest() = default;

  /// `scores` has NaN for a gap.
  explicit DependenceTest(const Vector<double>& scores)
      : seen_(static_cast<std::size_t>(scores.size())),
        scores_(scores.size()),
        sizes_(scores.size()) {
    const Vector<double> standard = standardised(scores);
    const Vector<double> sizes = standardised(standard.cwiseAbs());
    for (Index i = 0; i < scores.size(); ++i) {
      const bool is_seen = !std::isnan(scores(i));
      at(seen_, i) = is_seen ? 1 : 0;
      observed_ += at(seen_, i);
      scores_(i) = is_seen ? static_cast<float>(standard(i)) : 0;
      sizes_(i) = is_seen ? static_cast<float>(sizes(i)) : 0;
      if (scores_(i) > top_score) top_.push_back(i);
    }
  }

  const Vector<float>& scores() const { return scores_; }

  /// Whether the evidence of dependence is beyond a normal score. Fewer than 50 common rows cannot
  /// show independence, and to assume it would understate the risk, so they count as dependent.
  bool depends_on(const DependenceTest& other, double significant) const {
    const bool whole = observed_ == size_of(seen_) || other.observed_ == size_of(seen_);
    const auto rows = static_cast<double>(
        whole ? std::min(observed_, other.observed_)
              : std::inner_product(seen_.begin(), seen_.end(), other.seen_.begin(), Index{0}));
    if (rows < fewest_rows) return true;
    const double least = rows * std::tanh(significant / std::sqrt(rows - 3));
    if (std::abs(scores_.dot(other.scores_)) > least || sizes_.dot(other.sizes_) > least) {
      return true;
    }
    double both = 0;
    double expected = 0;
    for (const Index i : top_) {
      both += other.scores_(i) > top_score;
      expected += at(other.seen_, i);
    }
    expected *= static_cast<double>(other.top_.size()) / static_cast<double>(other.observed_);
    return both > expected && -gamma_score(expected, both) > significant;  // A Poisson tail.
  }

 private:
  static constexpr float top_score = 1.645F;  // The top twentieth begins here.
  static constexpr double fewest_rows = 50;

  std::vector<std::uint8_t> seen_;
  Index observed_ = 0;
  Vector<float> scores_;
  Vector<float> sizes_;
  std::vector<Index> top_;
};

/// Divides the variables into groups between which the record shows no dependence. It tests pairs
/// of variables, and then the groups' means against each other and against the mean of the rest,
/// which finds weak dependence that is spread over many variables. A round links independent
/// series by mistake about once in a hundred records.
inline Partition independent_groups(const JointRecord& record, Workers& workers) {
  constexpr double false_links = 0.01;
  std::vector<DependenceTest> series(record.size());
  workers.for_each(size_of(record), [&](Index k) {
    at(series, k) = DependenceTest(observed_scores(at(record, k)));
  });
  Partition groups;
  for (Index k = 0; k < size_of(record); ++k) groups.push_back({k});
  while (groups.size() > 1) {
    const auto count = static_cast<double>(groups.size());
    const double significant = normal_level(false_links / (2 * count * (count + 1)));
    Vector<double> total = Vector<double>::Zero(record.front().rows());
    for (const DependenceTest& one : series) total += one.scores().cast<double>();
    std::vector<char> follows_rest(groups.size());
    workers.for_each(size_of(groups), [&](Index g) {
      const DependenceTest rest(total - at(series, g).scores().cast<double>());
      at(follows_rest, g) = at(series, g).depends_on(rest, significant) ? 1 : 0;
    });
    const auto in_pairs = [&](Index g, Index h) {
      return at(series, g).depends_on(at(series, h), significant);
    };
    Partition parts = connected_parts(size_of(groups), in_pairs, workers);
    if (parts.size() == groups.size()) {
      const auto with_rest = [&](Index g, Index h) {
        return at(follows_rest, g) != 0 && at(follows_rest, h) != 0;
      };
      parts = connected_parts(size_of(groups), with_rest, workers);
    }
    if (parts.size() == groups.size()) break;

    Partition merged;
    std::vector<DependenceTest> means;
    for (const std::vector<Index>& part : parts) {
      std::vector<Index>& variables = merged.emplace_back();
      Vector<double> sum = Vector<double>::Zero(total.size());
      for (const Index g : part) {
        variables.insert(variables.end(), at(groups, g).begin(), at(groups, g).end());
        sum += std::sqrt(at(groups, g).size()) * at(series, g).scores().cast<double>();
      }
      std::sort(variables.begin(), variables.end());
      for (double& score : entries(sum)) score = score == 0 ? gap : score;
      means.emplace_back(sum);
    }
    groups = std::move(merged);
    series = std::move(means);
  }
  return groups;
}

}  // namespace maxpca::detail
