#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/risk/detail/folded_pattern.hpp>
#include <maxpca/risk/detail/middle.hpp>
#include <maxpca/risk/detail/passing.hpp>
#include <maxpca/risk/detail/possible_laws.hpp>

namespace maxpca::detail {

/// The chance that k or more of all variables pass the levels of one chance, for every k at once.
///
/// Each row is drawn given that one variable passes, and the variables take turns. A row in which s
/// pass could have come from any of them, so it has the weight 1 / s (Owen, Maximov and Chertkov,
/// 2019). The same normals serve every level, and every law of the interval.
class PassCounts {
 public:
  PassCounts(const DataModel& fitted, Workers& workers)
      : fitted_(fitted),
        workers_(workers),
        slice_(*fitted.law, all_indices(fitted.law->variables())),
        batch_(std::clamp<Index>((1 << 16) / slice_.size(), 8, 1024)) {}

  /// For each chance, the figures for k = 1, 2, …, as far as enough rows reach.
  std::vector<std::vector<Figure>> figures(const std::vector<double>& chances,
                                           double confidence) const {
    std::vector<Trial> best{trial(PossibleLaw(fitted_.margins), Vector<double>::Ones(1), chances)};
    run(FoldedPattern(slice_, 1), 128, best);

    Query everything;
    for (const Index k : all_indices(slice_.size())) {
      everything.limits.push_back({k, Role::event, 0, 1, false});
    }
    const PossibleLaws laws(fitted_, everything, fitted_.seed, workers_);
    const FoldedPattern pattern(slice_, 16);
    Random random(fitted_.seed, Stream::vote, -1);
    std::vector<Trial> possible;
    for (Index r = 0; r < 100; ++r) {
      Vector<double> weights(pattern.folds());
      for (double& weight : entries(weights)) weight = random.exponential();
      possible.push_back(trial(laws[r], weights, chances));
    }
    run(pattern, 16, possible);

    std::vector<std::vector<Figure>> found;
    for (Index c = 0; c < size_of(chances); ++c) {
      found.push_back(summary(best[0], possible, c, confidence));
    }
    return found;
  }

 private:
  /// One law at one chance.
  struct Count {
    double chance;
    std::vector<Passing> passings;  ///< This and the next are by group.
    std::vector<double> latent;
    Vector<double> rows;  ///< For each s, those in which s variables passed.

    /// For each k, the chance of k or more.
    Vector<double> chances() const {
      const Index variables = rows.size() - 1;
      const double scale = static_cast<double>(variables) * chance / rows.sum();
      Vector<double> sums = Vector<double>::Zero(variables + 2);
      for (Index k = variables; k > 0; --k) {
        sums(k) = std::min(1.0, sums(k + 1) + scale * rows(k) / static_cast<double>(k));
      }
      return sums;
    }
  };

  /// One law, with its weights of the folds.
  struct Trial {
    Vector<double> weights;
    std::vector<Blend> blends = {};
    std::vector<Severity> severities = {};
    std::vector<Count> counts = {};
  };

  /// The normals behind some rows, a column each, and the place of the variable that is to pass.
  struct Batch {
    std::vector<Index> places;
    Matrix<double> own;
    Matrix<double> common;  ///< This and the next have a row for each group.
    Matrix<double> severity;
    Matrix<double> pattern;  ///< This and the next have all rows in one column, for each fold.
    Matrix<double> links;
  };

  Trial trial(const PossibleLaw& law, const Vector<double>& weights,
              const std::vector<double>& chances) const {
    Trial made{weights};
    for (const double chance : chances) {
      made.counts.push_back({chance, {}, {}, Vector<double>::Zero(slice_.size() + 1)});
    }
    for (const LawSlice::Group& group : slice_.groups()) {
      const Dependence dependence = group.size > 1 ? law.dependence(*group.whole) : Dependence();
      made.blends.emplace_back(dependence);
      made.severities.emplace_back(dependence);
      for (Count& count : made.counts) {
        count.passings.emplace_back(dependence, count.chance);
        count.latent.push_back(made.severities.back().latent_level(count.chance));
      }
    }
    return made;
  }

  Batch draw(const FoldedPattern& pattern, Random random) const {
    const auto normals = [&](Index count) {
      Matrix<double> drawn(count, batch_);
      for (double& z : entries(drawn)) z = draw_normal(random);
      return drawn;
    };
    const Index groups = size_of(slice_.groups());
    const Matrix<double> blank(slice_.size() * batch_, pattern.folds());
    Batch batch{{}, normals(slice_.size()), normals(groups), normals(groups), blank, blank};
    for (Index i = 0; i < batch_; ++i) {
      batch.places.push_back((i * slice_.size() + random.below(slice_.size())) / batch_);
    }
    const std::uint64_t seed = random.bits();
    workers_.for_each(2 * pattern.folds(), [&](Index task) {
      const Index f = task / 2;
      const Matrix<double> part = task % 2 == 0 ? pattern.draw(f, batch_, {seed, Stream::count, f})
                                                : pattern.links(f, batch.places);
      std::copy_n(part.data(), part.size(), &(task % 2 == 0 ? batch.pattern : batch.links)(0, f));
    });
    return batch;
  }

  void run(const FoldedPattern& pattern, Index batches, std::vector<Trial>& trials) const {
    for (Index b = 0; b < batches; ++b) {
      const Batch batch = draw(pattern, {fitted_.seed, Stream::count, b});
      workers_.for_each(size_of(trials), [&](Index t) {
        add(batch, pattern, {fitted_.seed, Stream::count, -1 - b}, at(trials, t));
      });
    }
  }

  void add(const Batch& batch, const FoldedPattern& folded, Random random, Trial& trial) const {
    const Vector<double> roots = trial.weights.cwiseSqrt();
    const Vector<double> pattern = batch.pattern * roots;
    const Vector<double> links = batch.links * trial.weights;
    const Vector<double> scales = (folded.variances() * trial.weights).cwiseSqrt().cwiseInverse();
    for (Index i = 0; i < batch_; ++i) {
      std::vector<Index> passes(trial.counts.size());
      for (Index g = 0; g < size_of(slice_.groups()); ++g) {
        const LawSlice::Group& group = at(slice_.groups(), g);
        const auto scaled = [&](const Vector<double>& all) -> Vector<double> {
          return all.segment(i * slice_.size() + group.first, group.size)
              .cwiseProduct(scales.segment(group.first, group.size));
        };
        const Blend& blend = at(trial.blends, g);
        Eigen::ArrayXd free =
            std::sqrt(blend.pattern) * scaled(pattern) +
            std::sqrt(blend.own) * batch.own.col(i).segment(group.first, group.size);
        free += std::sqrt(blend.common) * batch.common(g, i);
        const Index place = at(batch.places, i) - group.first;
        if (place < 0 || place >= group.size) {
          const Severity& severity = at(trial.severities, g);
          const double effect = severity.effect(batch.severity(g, i));
          for (Index c = 0; c < size_of(passes); ++c) {
            at(passes, c) +=
                (free > severity.normal(at(at(trial.counts, c).latent, g), effect)).count();
          }
          continue;
        }
        const Eigen::ArrayXd slopes =
            blend.pattern * scales(at(batch.places, i)) * scaled(links).array() + blend.common;
        const double start = std::exchange(free(place), HUGE_VAL);
        for (Index c = 0; c < size_of(passes); ++c) {
          const Passing::Draw aim = at(at(trial.counts, c).passings, g)(random);
          at(passes, c) += (free + (aim.normal - start) * slopes > aim.level).count();
        }
      }
      for (Index c = 0; c < size_of(passes); ++c) at(trial.counts, c).rows(at(passes, c)) += 1;
    }
  }

  static std::vector<Figure> summary(const Trial& best, const std::vector<Trial>& possible, Index c,
                                     double confidence) {
    const Vector<double>& rows = at(best.counts, c).rows;
    const Vector<double> chances = at(best.counts, c).chances();
    Matrix<double> replicates(size_of(possible), chances.size());
    for (Index r = 0; r < replicates.rows(); ++r) {
      replicates.row(r) = at(at(possible, r).counts, c).chances().transpose();
    }
    std::vector<Figure> figures;
    // A hundred rows give an error of about a tenth.
    for (double reaching = rows.sum(); reaching >= 100; reaching -= rows(size_of(figures))) {
      const double* first = &replicates(0, size_of(figures) + 1);
      figures.push_back(with_middle(chances(size_of(figures) + 1),
                                    {first, first + replicates.rows()}, confidence));
    }
    return figures;
  }

  const DataModel& fitted_;
  Workers& workers_;
  LawSlice slice_;
  Index batch_;
};

}  // namespace maxpca::detail
