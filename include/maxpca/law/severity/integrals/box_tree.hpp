#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/law/detail/event.hpp>
#include <maxpca/law/detail/normal_kernels.hpp>
#include <maxpca/law/severity/severity.hpp>

namespace maxpca::detail {

/// An interval for one variable, on the latent scale or on that of the correlated normals.
struct Span {
  double low;
  double high;
};

/// Variables of a group that each lie within an interval of latent values.
struct Box {
  std::vector<Index> places;
  std::vector<Span> spans;
};

/// An event within one group, divided into boxes that do not overlap. It goes through the variables
/// in turn, and branches on whether each passes its counted level, until enough have.
class BoxTree {
 public:
  BoxTree(const std::vector<Constraint>& constraints, const Severity& severity,
          const Matrix<double>& correlation)
      : severity_(severity) {
    // The narrowest constraints come first, and then the counted levels from the likeliest on.
    const auto key = [&](Index j) {
      const Constraint& constraint = at(constraints, j);
      return constraint.is_bounded() ? constraint.passes - constraint.stays
                                     : 3 - constraint.counted.value_or(0);
    };
    places_ =
        sorted_indices(size_of(constraints), [&](Index a, Index b) { return key(a) < key(b); });
    const auto size = static_cast<std::size_t>(size_of(places_));
    for (const Index j : places_) {
      const Constraint& constraint = at(constraints, j);
      const double stays = std::min(constraint.stays, constraint.passes);
      const double split = std::clamp(constraint.counted.value_or(1), stays, constraint.passes);
      latent_.push_back({severity.latent_level(constraint.passes), severity.latent_level(split),
                         severity.latent_level(stays)});
      counted_.push_back(constraint.counted.has_value());
      bounded_ += constraint.is_bounded();
    }
    countable_.assign(size + 1, 0);
    for (std::size_t j = size; j-- > 0;) countable_[j] = countable_[j + 1] + (counted_[j] ? 1 : 0);
    // Without branches, each depth can overwrite the one before it.
    moments_.assign(countable_.front() > 0 ? size + 1 : 2,
                    Matrix<double>(size_of(places_), size_of(places_) + 1));
    for (Index j = 0; j < size_of(places_); ++j) {
      moments_[0](j, 0) = 0;
      for (Index i = j; i < size_of(places_); ++i) {
        moments_[0](i, j + 1) = correlation(at(places_, i), at(places_, j));
      }
    }
    normal_ = latent_;
  }

  /// About how many nanoseconds `approximate` takes, for a group of a size with `counted` levels.
  static double cost(Index size, Index counted, Index needed) {
    constexpr double for_branch = 150;      // The moments of a cut normal,
    constexpr double for_covariance = 0.5;  // and the update of each covariance.
    std::vector<double> paths(static_cast<std::size_t>(needed) + 1);  // By the passes still needed.
    paths.back() = 1;
    double total = 0;
    for (Index left = size; left > 0 && total < 1e12; --left) {
      for (Index more = needed > 0 ? 1 : 0; more <= std::min(needed, left); ++more) {
        total += at(paths, more) * (for_branch + for_covariance * static_cast<double>(left * left));
        if (more > 1 && left <= counted) at(paths, more - 1) += at(paths, more);
      }
    }
    return total;
  }

  std::vector<Box> boxes(Index needed) const {
    std::vector<Box> found;
    collect(0, needed, Box(), found);
    return found;
  }

  /// The event's chance given the severity, mostly to within a tenth. After each branch it takes
  /// the other variables for normal again, with the right moments (Mendell and Elston, 1974).
  double approximate(Index needed, double severity) {
    const double effect = severity_.effect(severity);
    for (std::size_t j = 0; j < latent_.size(); ++j) {
      const Levels& levels = latent_[j];
      normal_[j] = {severity_.normal(levels.low, effect),
                    counted_[j] ? severity_.normal(levels.split, effect) : 0,
                    severity_.normal(levels.high, effect)};
    }
    return descend(0, needed);
  }

 private:
  struct Levels {
    double low;
    double split;
    double high;
  };

  bool is_leaf(Index depth, Index needed) const { return needed == 0 && depth >= bounded_; }

  /// Calls visit(interval, the passes needed after it) for each way on from a variable.
  template <typename Visit>
  void branch(const Levels& levels, Index depth, Index needed, Visit visit) const {
    if (needed == 0 || !at(counted_, depth)) return visit(Span{levels.low, levels.high}, needed);
    visit(Span{levels.split, levels.high}, needed - 1);
    if (at(countable_, depth + 1) >= needed) visit(Span{levels.low, levels.split}, needed);
  }

  void collect(Index depth, Index needed, const Box& box, std::vector<Box>& found) const {
    if (is_leaf(depth, needed)) return found.push_back(box);
    branch(at(latent_, depth), depth, needed, [&](Span span, Index still) {
      if (!(span.low < span.high)) return;
      Box longer = box;
      longer.places.push_back(at(places_, depth));
      longer.spans.push_back(span);
      collect(depth + 1, still, longer, found);
    });
  }

  double descend(Index depth, Index needed) {
    if (is_leaf(depth, needed)) return 1;
    const Matrix<double>& now = moments(depth);
    const double mean = now(depth, 0);
    const double scale = 1 / std::sqrt(std::max(now(depth, depth + 1), 1e-12));
    double sum = 0;
    branch(at(normal_, depth), depth, needed, [&](Span span, Index still) {
      const CutNormal cut((span.low - mean) * scale, (span.high - mean) * scale);
      if (cut.mass() == 0) return;
      if (!is_leaf(depth + 1, still)) update(depth, cut.moments(), scale);
      sum += cut.mass() * descend(depth + 1, still);
    });
    return sum;
  }

  Matrix<double>& moments(Index depth) {
    return at(moments_, std::min(depth, size_of(moments_) - 1));
  }

  void update(Index depth, CutNormal::Moments cut, double scale) {
    constexpr double idle = 1e-5;  // A cut that narrows less leaves the covariances as they are.
    const Matrix<double>& now = moments(depth);
    Matrix<double>& next = moments(depth + 1);
    const Index size = now.rows();
    const double* link = &now(0, depth + 1);
    const double narrowing = (1 - cut.variance) * scale * scale;
    for (Index j = depth + 1; j < size; ++j) {
      next(j, 0) = now(j, 0) + link[j] * scale * cut.mean;
      if (&next != &now) std::copy_n(&now(j, j + 1), size - j, &next(j, j + 1));
    }
    const Index first = depth + 1;
    if (1 - cut.variance > idle && first < size)
      add_outer_product(-narrowing, {link + first, size - first}, &next(first, first + 1), size);
  }

  Severity severity_;
  std::vector<Index> places_;
  std::vector<Levels> latent_;
  std::vector<Levels> normal_;
  std::vector<bool> counted_;
  std::vector<Index> countable_;  // The counted levels from each depth on.
  Index bounded_ = 0;

  // For each depth, the means and then the covariances' lower triangle. Those of the variables
  // before it are not used.
  std::vector<Matrix<double>> moments_;
};

}  // namespace maxpca::detail
