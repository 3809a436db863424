#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/count_tally.hpp>
#include <maxpca/law/severity/samplers/exceedance_law.hpp>
#include <maxpca/law/severity/samplers/fold_covariances.hpp>

namespace maxpca::detail {

/// The chance that k or more of all variables pass the levels of one chance, for every k at once.
///
/// Each row is drawn given that one variable passes, and the variables take turns. The same normals
/// serve every level, and every law of the interval.
class CountSampler {
 public:
  CountSampler(const SeverityLaw& law, std::uint64_t seed, Workers& workers)
      : seed_(seed),
        workers_(workers),
        restricted_(law, all_indices(law.variables())),
        batch_(std::clamp<Index>(cells_in_batch / restricted_.size(), 8, 1024)) {}

  std::vector<CountChances> chances(const std::vector<double>& chances,
                                    const std::vector<CopulaReplicate>& replicates) const {
    constexpr Index batches_for_fit = 128;
    constexpr Index batches_for_replicate = 16;  // Their errors average out in an interval.
    constexpr Index folds = 16;
    std::vector<Trial> fitted{trial({}, Vector<double>::Ones(1), chances)};
    run(FoldCovariances(restricted_, 1), batches_for_fit, fitted);

    const FoldCovariances pattern(restricted_, folds);
    Random random(seed_, Stream::vote, -1);
    std::vector<Trial> resampled;
    for (const CopulaReplicate& replicate : replicates) {
      Vector<double> weights(pattern.folds());
      for (double& weight : entries(weights)) weight = random.exponential();
      resampled.push_back(trial(replicate, weights, chances));
    }
    run(pattern, batches_for_replicate, resampled);

    std::vector<CountChances> found;
    for (Index c = 0; c < size_of(chances); ++c) found.push_back(summary(fitted[0], resampled, c));
    return found;
  }

 private:
  static constexpr Index cells_in_batch = 1 << 16;

  /// One law at one chance.
  struct Count {
    CountTally tally;
    std::vector<ExceedanceLaw> exceedance_laws = {};  ///< This and the next are by group.
    std::vector<double> latent = {};
  };

  /// One law, with its weights of the folds.
  struct Trial {
    Vector<double> weights;
    std::vector<VarianceShares> shares = {};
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

  Trial trial(const CopulaReplicate& replicate, const Vector<double>& weights,
              const std::vector<double>& chances) const {
    Trial made{weights};
    for (const double chance : chances) {
      made.counts.push_back({{chance, Vector<double>::Zero(restricted_.size() + 1)}});
    }
    for (const RestrictedLaw::Group& group : restricted_.groups()) {
      const Dependence dependence = restricted_.dependence(group, replicate);
      made.shares.emplace_back(dependence);
      made.severities.emplace_back(dependence);
      for (Count& count : made.counts) {
        count.exceedance_laws.emplace_back(dependence, count.tally.chance);
        count.latent.push_back(made.severities.back().latent_level(count.tally.chance));
      }
    }
    return made;
  }

  Batch draw(const FoldCovariances& pattern, Random random) const {
    const auto normals = [&](Index count) {
      Matrix<double> drawn(count, batch_);
      for (double& z : entries(drawn)) z = draw_normal(random);
      return drawn;
    };
    const Index groups = size_of(restricted_.groups());
    const Matrix<double> blank(restricted_.size() * batch_, pattern.folds());
    Batch batch{{}, normals(restricted_.size()), normals(groups), normals(groups), blank, blank};
    for (Index i = 0; i < batch_; ++i) {
      batch.places.push_back((i * restricted_.size() + random.below(restricted_.size())) / batch_);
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

  void run(const FoldCovariances& pattern, Index batches, std::vector<Trial>& trials) const {
    for (Index b = 0; b < batches; ++b) {
      const Batch batch = draw(pattern, {seed_, Stream::count, b});
      workers_.for_each(size_of(trials), [&](Index t) {
        add(batch, pattern, {seed_, Stream::count, -1 - b}, at(trials, t));
      });
    }
  }

  void add(const Batch& batch, const FoldCovariances& folded, Random random, Trial& trial) const {
    const Vector<double> roots = trial.weights.cwiseSqrt();
    const Vector<double> pattern = times(batch.pattern, roots);
    const Vector<double> links = times(batch.links, trial.weights);
    const Vector<double> scales =
        times(folded.variances(), trial.weights).cwiseSqrt().cwiseInverse();
    Vector<double> free(restricted_.size());  // These two are for one group at a time.
    Vector<double> slopes(restricted_.size());
    for (Index i = 0; i < batch_; ++i) {
      std::vector<Index> passes(trial.counts.size());
      for (Index g = 0; g < size_of(restricted_.groups()); ++g) {
        const RestrictedLaw::Group& group = at(restricted_.groups(), g);
        const VarianceShares& shares = at(trial.shares, g);
        const Index first = i * restricted_.size() + group.first;
        const double of_pattern = std::sqrt(shares.pattern);
        const double of_own = std::sqrt(shares.own);
        const double common = std::sqrt(shares.common) * batch.common(g, i);
        const Entries<double> normals{&free(0), group.size};
        for (Index j = 0; j < group.size; ++j) {
          free(j) = of_pattern * (pattern(first + j) * scales(group.first + j)) +
                    of_own * batch.own(first + j) + common;
        }

        const Index place = at(batch.places, i) - group.first;
        if (place < 0 || place >= group.size) {
          const Severity& severity = at(trial.severities, g);
          const double effect = severity.effect(batch.severity(g, i));
          for (Index c = 0; c < size_of(passes); ++c) {
            const double level = severity.normal(at(at(trial.counts, c).latent, g), effect);
            for (const double normal : normals) at(passes, c) += normal > level ? 1 : 0;
          }
          continue;
        }
        const double of_link = shares.pattern * scales(at(batch.places, i));
        for (Index j = 0; j < group.size; ++j) {
          slopes(j) = of_link * (links(first + j) * scales(group.first + j)) + shares.common;
        }
        const double start = std::exchange(free(place), HUGE_VAL);
        for (Index c = 0; c < size_of(passes); ++c) {
          const ExceedanceLaw::Draw aim = at(at(trial.counts, c).exceedance_laws, g)(random);
          Index passed = 0;
          for (Index j = 0; j < group.size; ++j) {
            passed += free(j) + (aim.normal - start) * slopes(j) > aim.level ? 1 : 0;
          }
          at(passes, c) += passed;
        }
      }
      for (Index c = 0; c < size_of(passes); ++c)
        at(trial.counts, c).tally.rows(at(passes, c)) += 1;
    }
  }

  static CountChances summary(const Trial& fitted, const std::vector<Trial>& resampled, Index c) {
    std::vector<CountTally> others;
    others.reserve(resampled.size());
    for (const Trial& trial : resampled) others.push_back(at(trial.counts, c).tally);
    return count_summary(at(fitted.counts, c).tally, others);
  }

  std::uint64_t seed_;
  Workers& workers_;
  RestrictedLaw restricted_;
  Index batch_;
};

}  // namespace maxpca::detail
