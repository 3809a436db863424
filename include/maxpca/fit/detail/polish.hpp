#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/fit/detail/factors.hpp>
#include <maxpca/fit/detail/line_search.hpp>
#include <maxpca/fit/loss.hpp>

namespace maxpca::detail {

/// Exact moves of one entry at a time, in double precision. None raises the loss.
template <typename Scalar>
class Polish {
 public:
  Polish(const SpectralMeasure<Scalar>& measure, Factors factors, Workers& workers)
      : measure_(measure),
        workers_(workers),
        factors_(std::move(factors)),
        codes_(measure.size(), factors_.rank()),
        margin_(1e-13 * static_cast<double>(measure.scales().sum())) {
    workers_.for_each(factors_.rank(), [&](Index l) { encode(l, -1, &codes_(0, l)); });
  }

  const Factors& factors() const { return factors_; }

  /// From now on these stand in for W ⋄ a, and W stays as it is.
  void use_codes(Matrix<double> codes) {
    codes_ = std::move(codes);
    follows_encoder_ = false;
  }

  /// The rows of B are independent, so threads share them.
  void sweep_decoder() {
    workers_.for_each(measure_.variables(), [&](Index k) {
      LineSearch line;
      Vector<double> rest(measure_.size());
      for (Index l = 0; l < factors_.rank(); ++l) {
        decode(k, l, rest.data());
        const double code_scale = codes_.col(l).dot(measure_.weights().template cast<double>());
        if (code_scale == 0) continue;
        line.begin(factors_.decoder(k, l), scale(k) / code_scale);
        for (Index i = 0; i < measure_.size(); ++i) {
          if (measure_.observed(i, k)) line.add(weight(i), rest(i), codes_(i, l), atom(i, k));
        }
        factors_.decoder(k, l) = line.minimum(margin_);
      }
    });
  }

  /// Visits the entries of W that are not 0, in the variables' given order.
  void sweep_encoder(const std::vector<Index>& order) {
    LineSearch line;
    Matrix<double> rest(measure_.size(), measure_.variables());
    Vector<double> other_terms(measure_.size());
    for (Index l = 0; l < factors_.rank(); ++l) {
      for (Index k = 0; k < measure_.variables(); ++k) decode(k, l, &rest(0, k));
      for (const Index source : order) {
        double& entry = factors_.encoder(l, source);
        if (entry == 0) continue;
        encode(l, source, other_terms.data());
        line.begin(entry, entry);
        for (Index i = 0; i < measure_.size(); ++i) {
          if (line.high() * atom(i, source) <= other_terms(i)) continue;
          for (Index k = 0; k < measure_.variables(); ++k) {
            if (!measure_.observed(i, k)) continue;
            const double out = factors_.decoder(k, l);
            line.add(weight(i), std::max(rest(i, k), out * other_terms(i)), out * atom(i, source),
                     atom(i, k));
          }
        }
        entry = line.minimum(margin_);
      }
      encode(l, -1, &codes_(0, l));
    }
  }

  /// Sets to 0 each entry that attains no maximum. The loss stays as it is, and the entry's value
  /// was an accident of the search that a reader would take for a finding.
  void clear_idle_entries() {
    workers_.for_each(measure_.variables(), [&](Index k) {
      Vector<double> rebuilt(measure_.size());
      decode(k, -1, rebuilt.data());
      for (Index l = 0; l < factors_.rank(); ++l) {
        double& in = factors_.encoder(l, k);
        double& out = factors_.decoder(k, l);
        bool reads = !follows_encoder_;
        bool writes = false;
        for (Index i = 0; i < measure_.size() && !(reads && writes); ++i) {
          if (!measure_.observed(i, k) || codes_(i, l) == 0) continue;
          reads = reads || in * atom(i, k) >= codes_(i, l);
          writes = writes || out * codes_(i, l) >= rebuilt(i);
        }
        if (!reads) in = 0;
        if (!writes) out = 0;
      }
    });
  }

 private:
  double atom(Index i, Index k) const { return static_cast<double>(measure_.atoms()(i, k)); }
  double weight(Index i) const { return static_cast<double>(measure_.weights()(i)); }
  double scale(Index k) const { return static_cast<double>(measure_.scales()(k)); }

  /// Component l's code of each atom, without the variable `left_out`.
  void encode(Index l, Index left_out, double* out) const {
    Eigen::Map<Vector<double>> code(out, measure_.size());
    code.setZero();
    for (Index k = 0; k < measure_.variables(); ++k) {
      const double entry = factors_.encoder(l, k);
      if (k == left_out || entry == 0) continue;
      code = code.cwiseMax(entry * measure_.atoms().col(k).template cast<double>());
    }
  }

  /// Variable k's reconstruction in each atom, without the component `left_out`.
  void decode(Index k, Index left_out, double* out) const {
    Eigen::Map<Vector<double>> rebuilt(out, measure_.size());
    rebuilt.setZero();
    for (Index l = 0; l < factors_.rank(); ++l) {
      const double entry = factors_.decoder(k, l);
      if (l != left_out && entry > 0) rebuilt = rebuilt.cwiseMax(entry * codes_.col(l));
    }
  }

  const SpectralMeasure<Scalar>& measure_;
  Workers& workers_;
  Factors factors_;
  Matrix<double> codes_;
  double margin_;
  bool follows_encoder_ = true;
};

}  // namespace maxpca::detail
