#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/normal.hpp>
#include <maxpca/margins/tail.hpp>

namespace maxpca::detail {

/// The posterior of a generalised Pareto tail, for a prior that is flat in the shape and in the log
/// of the scale. With θ = shape / scale and A = Σ log(1 + θ y) / θ over m excesses, θ has the
/// density A^(1 − m) exp(−θ A), and then 1 / scale is Gamma(m − 1) / A. Unlike a bootstrap, it
/// allows for tails far heavier than any that the record has shown.
class TailPosterior {
 public:
  /// `excesses` begins with the largest. For the shape, each counts as 1 / `clustering` of an
  /// independent one.
  TailPosterior(const std::vector<double>& excesses, double clustering)
      : largest_(excesses.front()),
        count_(std::max(1.0, static_cast<double>(excesses.size()) - 1)),
        clustering_(clustering) {
    constexpr double negligible = 1e-6;  // Of the peak of the posterior.
    // The grid is in u = log(1 + θ · largest), and closes in on the posterior's bulk.
    double low = -12;
    double high = 40;
    for (int round = 0; round < 3; ++round) {
      tabulate(excesses, low, high);
      const auto matters = [](const Node& node) { return node.weight > negligible; };
      const double step = nodes_[1].u - nodes_[0].u;
      low = std::find_if(nodes_.begin(), nodes_.end(), matters)->u - step;
      high = std::find_if(nodes_.rbegin(), nodes_.rend(), matters)->u + step;
      if (high - low > 24 * step) break;
    }
  }

  /// The tail at normal scores of its heaviness, and of its scale given that.
  ParetoTail tail(double heaviness, double size) const {
    double total = 0;
    for (const Node& node : nodes_) total += node.weight;
    double rest = normal_tail(-heaviness) * total;
    std::size_t j = 1;
    for (; j + 2 < nodes_.size() && (rest > nodes_[j].weight || nodes_[j].weight == 0); ++j) {
      rest -= nodes_[j].weight;
    }
    const double offset = nodes_[j].weight > 0 ? std::min(rest / nodes_[j].weight, 1.0) - 0.5 : 0;
    const double u = nodes_[j].u + offset * (nodes_[1].u - nodes_[0].u);
    const double log_sum =
        nodes_[j].log_sum + offset * (nodes_[j + 1].log_sum - nodes_[j - 1].log_sum) / 2;
    // The gamma quantile is Wilson and Hilferty's.
    const double spread = 1 / (9 * count_);
    const double root = std::max(0.1, 1 - spread - size * std::sqrt(spread));
    const double scale = std::exp(log_sum) / (count_ * root * root * root);
    return {std::expm1(u) * scale, scale * largest_};
  }

 private:
  struct Node {
    double u;
    double log_sum;  // log A, for excesses in units of the largest.
    double weight;
  };

  void tabulate(const std::vector<double>& excesses, double low, double high) {
    constexpr int steps = 52;
    nodes_.clear();
    double peak = -HUGE_VAL;
    for (int step = 0; step <= steps; ++step) {
      const double u = low + (high - low) * step / steps;
      const double theta = std::expm1(u);
      double sum = 0;
      for (const double y : excesses) {
        sum += theta == 0 ? y / largest_ : std::log1p(theta * y / largest_) / theta;
      }
      const double shape = theta * sum / static_cast<double>(excesses.size());
      const double log_density = (u - count_ * std::log(sum) - theta * sum) / clustering_;
      nodes_.push_back({u, std::log(sum), shape > -1 && shape < 4 ? log_density : -HUGE_VAL});
      peak = std::max(peak, nodes_.back().weight);
    }
    for (Node& node : nodes_) node.weight = std::exp(node.weight - peak);
  }

  double largest_;
  double count_;
  double clustering_;
  std::vector<Node> nodes_;
};

}  // namespace maxpca::detail
