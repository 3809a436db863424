#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/pass_kernels.hpp>
#include <maxpca/law/drivers/form.hpp>
#include <maxpca/law/drivers/learning/counts.hpp>
#include <maxpca/law/severity/variance_shares.hpp>

namespace maxpca::detail {

inline constexpr Index most_patterns = 8;
/// With no more anchors than this, one of them may be all that shows a driver.
inline constexpr Index few_anchors = 12;

/// The random numbers behind the simulated rows of a group's anchors. They are drawn once, and each
/// use takes a run of them from a random place.
class SimulationNoise {
 public:
  using Array = Eigen::Array<float, Eigen::Dynamic, 1>;
  using Column = Eigen::Map<Array, Eigen::Aligned16>;
  using Run = Eigen::Map<const Array>;

  /// `patterns` has the weights of the anchors' leading patterns. The longest run is far longer
  /// than the record, so that its own error hardly counts.
  SimulationNoise(const Matrix<double>& correlation, const Matrix<double>& patterns,
                  Index recorded_rows, Random random)
      : loadings_(product(correlation, patterns)) {
    const Index rows =
        std::clamp<Index>(round_up(32 * recorded_rows, 16), most_rows / 4, most_rows);
    Matrix<float> independent(rows, correlation.rows());
    for (Index a = 0; a < independent.cols(); ++a) {
      std::copy_n(normals(rows, random), rows, &independent(0, a));
    }
    const Matrix<double> root = cholesky(VarianceShares(Dependence()).correlation(correlation));
    pattern_ = quick_product(independent, Matrix<float>(root.transpose().cast<float>()));
    leading_ = quick_product(pattern_, Matrix<float>(patterns.cast<float>()));
    leading_by_row_ = Matrix<float>::Zero(most_patterns, rows);
    leading_by_row_.topRows(leading_.cols()) = leading_.transpose();
  }

  /// Normals with the record's correlations, once its leading patterns are scaled by some gains.
  struct Pattern {
    Matrix<float> normals;  ///< A column for each anchor.
    Vector<double> scales;  ///< What each was multiplied by, to have the variance 1 again.
  };

  Pattern pattern(const Vector<double>& gains, Index first, Index count) const {
    Matrix<float> added(gains.size(), pattern_.cols());
    Vector<double> scales = Vector<double>::Ones(pattern_.cols());
    for (Index a = 0; a < added.cols(); ++a) {
      for (Index k = 0; k < added.rows(); ++k) {
        added(k, a) = static_cast<float>((gains(k) - 1) * loadings_(a, k));
        scales(a) += (gains(k) * gains(k) - 1) * loadings_(a, k) * loadings_(a, k);
      }
      scales(a) = 1 / std::sqrt(scales(a));
    }
    Pattern found{quick_product(leading_.middleRows(first, count), added), std::move(scales)};
    for (Index a = 0; a < added.cols(); ++a) {
      Column normals(&found.normals(0, a), count);
      normals = (normals + Run(&pattern_(first, a), count)) * static_cast<float>(found.scales(a));
    }
    return found;
  }

  Index rows() const { return pattern_.rows(); }
  Index patterns() const { return loadings_.cols(); }
  /// The leading patterns' normals in a row, and then zeros up to `most_patterns`.
  const float* leading(Index row) const { return &leading_by_row_(0, row); }
  /// The correlation of one with an anchor.
  double loading(Index anchor, Index pattern) const { return loadings_(anchor, pattern); }

  static const float* normals(Index count, Random& random) {
    static const std::vector<float> pool = shuffled_levels(normal_level, 1);
    return pool.data() + random.below(size_of(pool) - count);
  }

  static const float* gumbels(Index count, Random& random) {
    static const std::vector<float> pool = shuffled_levels(gumbel_level, 2);
    return pool.data() + random.below(size_of(pool) - count);
  }

  /// The anchors that pass each level in rows of a form, with the record's gaps. A low level needs
  /// fewer rows.
  std::vector<std::vector<AnchorSet>> passes(const Form& form, const PassedLevels& record,
                                             Random random) const {
    const Index rows = pattern_.rows();
    const double enough = static_cast<double>(rows) / 32;  // Rows in which an anchor passes.
    const std::vector<PassedLevels::Level>& levels = record.levels();
    const VarianceShares shares(form.field());
    const Matrix<float> scaled =
        form.is_single() ? Matrix<float>() : pattern(form.gains(), 0, rows).normals;
    const Matrix<float>& correlated = form.is_single() ? pattern_ : scaled;
    const float* common = normals(rows, random);
    std::vector<const float*> drivers;
    for (Index l = 0; l < form.drivers(); ++l) drivers.push_back(gumbels(rows, random));
    std::vector<std::vector<AnchorSet>> found;
    found.reserve(levels.size());
    for (const PassedLevels::Level& level : levels) {
      found.emplace_back(
          static_cast<std::size_t>(std::min(static_cast<double>(rows), enough / level.chance)));
    }
    Array normal;
    Array beyond;
    std::vector<Array> limits(levels.size());
    std::vector<int> passing(static_cast<std::size_t>(rows));
    Vector<float> shrinking;
    for (Index a = 0; a < form.size(); ++a) {
      const float* own = normals(rows, random);
      const auto of_pattern = static_cast<float>(std::sqrt(shares.pattern));
      const auto of_common = static_cast<float>(std::sqrt(shares.common));
      const auto of_own = static_cast<float>(std::sqrt(shares.own));
      normal = of_pattern * Run(&correlated(0, a), rows) + of_common * Run(common, rows) +
               of_own * Run(own, rows);
      const float* local = gumbels(rows, random);
      if (!form.is_single()) shrinking = shrinking_of(form, a, drivers, local);
      for (Index c = 0; c < size_of(levels); ++c) {
        const PassedLevels::Level& level = at(levels, c);
        const double latent = form.latent(a, level.sign > 0 ? level.chance : 1 - level.chance);
        Array& limit = at(limits, c);
        limit.resize(size_of(at(found, c)));
        if (!form.is_single()) {
          const auto rest = static_cast<float>(latent - form.response(a).offset());
          limit = Run(shrinking.data(), limit.size()) * static_cast<float>(latent) + rest;
        } else if (a == 0) {
          const Curve table(least_gumbel, 16, 1.0 / 64,
                            [&](double m) { return form.normal(0, latent, m); });
          for (Index i = 0; i < limit.size(); ++i)
            limit(i) = static_cast<float>(table(drivers[0][i]));
        }
        beyond = normal.head(limit.size()) - limit;
        const Index count = dispatch(chosen_isa(), [&](auto tag) {
          return rows_reaching(tag, beyond.data(), level.sign, 0, beyond.size(), passing.data());
        });
        for (Index i = 0; i < count; ++i) at(at(found, c), at(passing, i)) |= only(a);
      }
    }
    for (Index c = 0; c < size_of(levels); ++c) record.hide(at(levels, c), 0, at(found, c));
    return found;
  }

  /// Writes exp(scale · severity) − 1 for each row of some drivers.
  static void effects(const std::vector<DriverRun>& drivers, double scale, Entries<float> found) {
    dispatch(chosen_isa(), [&](auto tag) {
      severity_effects(tag, entries(drivers), static_cast<float>(least_gumbel),
                       static_cast<float>(scale), found.count, found.first);
    });
  }

 private:
  static constexpr Index most_rows = 1 << 16;

  /// A law's levels at evenly spaced chances, in random order.
  static std::vector<float> shuffled_levels(double (*level)(double), Index stream) {
    constexpr Index size = 4 * most_rows;
    Random random(0, Stream::drivers, -stream);
    std::vector<float> pool;
    for (const Index i : random_subset(size, size, random)) {
      pool.push_back(static_cast<float>(level((static_cast<double>(i) + 0.5) / size)));
    }
    return pool;
  }

  /// exp(−scale · severity) − 1 for each row.
  Vector<float> shrinking_of(const Form& form, Index anchor,
                             const std::vector<const float*>& drivers, const float* local) const {
    std::vector<DriverRun> runs;
    for (Index l = 0; l <= form.drivers(); ++l) {
      if (form.shares()(l, anchor) == 0) continue;
      runs.push_back({l < form.drivers() ? at(drivers, l) : local,
                      static_cast<float>(form.log_share(l, anchor)), l});
    }
    Vector<float> found(rows());
    effects(runs, -form.response(anchor).scale(), entries(found));
    return found;
  }

  Matrix<double> loadings_;
  Matrix<float> pattern_;
  Matrix<float> leading_;
  Matrix<float> leading_by_row_;
};

}  // namespace maxpca::detail
