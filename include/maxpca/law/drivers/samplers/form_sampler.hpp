#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/samplers/bounded_normals.hpp>
#include <maxpca/law/drivers/samplers/free_normals.hpp>
#include <maxpca/law/drivers/samplers/proposal.hpp>
#include <maxpca/law/severity/samplers/factor_form.hpp>

namespace maxpca::detail {

/// Draws weighted rows of one form, for any event. The bounded variables are drawn within their
/// bounds, and the free ones follow a proposal that is aimed at the rest of the event.
class FormSampler {
 public:
  /// The part of some rows, a column each, that does not depend on the drivers' shares.
  struct Noise {
    std::vector<const Proposal::Way*> ways;
    Vector<double> left;  ///< Of the uniform numbers that chose them.
    Matrix<double> residuals;
    Matrix<double> along;
    Matrix<double> own;  ///< The free variables' local drivers.
  };

  struct Rows {
    Vector<double> weights;
    Matrix<double> scores;
    Matrix<double> drivers;
    Matrix<double> forces;
    /// For each cell, the row of the shares that gave its severity.
    Eigen::Matrix<std::int8_t, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor> causes;
  };

  FormSampler(const Form& form, const BoundedNormals& bounded, const Vector<double>& rises,
              double ordinary)
      : proposal_(form, bounded.needs(), rises, ordinary),
        leanings_(bounded.size(), form.drivers()) {}

  Noise noise(const Form& form, const FreeNormals& free, Index rows, Random random) const {
    Noise drawn{{}, Vector<double>(rows), {}, {}, Matrix<double>::Zero(free.size() + 1, rows)};
    Matrix<float> shared(free.depth(), rows);
    Matrix<float> own(free.has_own() ? free.size() : 0, rows);
    for (float& z : entries(shared)) z = static_cast<float>(draw_quick_normal(random));
    for (float& z : entries(own)) z = static_cast<float>(draw_quick_normal(random));
    const Index bounded = form.size() - free.size();
    for (Index i = 0; i < rows; ++i) {
      drawn.left(i) = random.uniform();
      const Proposal::Way& way = *drawn.ways.emplace_back(&proposal_.way(drawn.left(i)));
      for (Index j = 0; j < free.size(); ++j) {
        if (form.has_local(bounded + j)) drawn.own(j, i) = -std::log(random.exponential());
      }
      if (way.driver == form.drivers()) {
        drawn.own(way.direction - form.drivers() - 1, i) = proposal_.raised(way, drawn.left(i));
      }
      if (way.direction < 0) continue;
      free.move(way.direction, proposal_.shift(way), &shared(0, i), own.data() + i * own.rows());
    }
    drawn.residuals = free.size() > 0 ? free.residuals(shared, own) : Matrix<double>(0, rows);
    drawn.along =
        free.size() > 0 ? free.along(drawn.residuals) : Matrix<double>::Zero(1, rows).eval();
    return drawn;
  }

  /// The form may be a replicate of the one that it was made for, and the bounds may be others.
  Rows rows(const Form& form, const BoundedNormals& bounded, const FreeNormals& free,
            const Noise& noise, Random random) const {
    const Index count = noise.left.size();
    const Index first_free = bounded.size();
    Rows drawn{Vector<double>(count),
               Matrix<double>::Zero(form.size(), count),
               Matrix<double>(form.drivers(), count),
               Matrix<double>(first_free + 1, count),
               {form.size(), count}};
    drawn.causes.setZero();
    const Proposal proposal = proposal_.moved_to(bounded.needs());
    Vector<double> uniforms(form.drivers() + 3 * first_free);
    Vector<double> severities(form.size());
    BoundedNormals::Row box;
    for (Index i = 0; i < count; ++i) {
      for (double& uniform : entries(uniforms)) uniform = random.uniform();
      double* drivers = &drawn.drivers(0, i);
      proposal.draw(*at(noise.ways, i), noise.left(i), uniforms.data(), drivers);
      const double* for_bounds = uniforms.data() + form.drivers();
      const double weight =
          bounded.draw(drivers, leanings_.of(bounded.leading(drivers)), for_bounds, box, true) /
          proposal.ratio({drivers, &noise.own(0, i), &noise.along(0, i)});
      if ((drawn.weights(i) = weight > 0 ? weight : 0) == 0) continue;
      double* normals = &drawn.scores(0, i);
      for (Index j = 0; j < form.size(); ++j) {
        const bool is_free = j >= first_free;
        normals[j] = is_free ? noise.residuals(j - first_free, i) : box.normals[j];
        const Form::Cause cause =
            is_free ? form.cause(j, drivers, noise.own(j - first_free, i))
                    : bounded.cause(j, drivers, normals[j], for_bounds[2 * first_free + j]);
        severities(j) = cause.severity;
        drawn.causes(j, i) = static_cast<std::int8_t>(cause.driver);
      }
      std::copy_n(box.forces, first_free, &drawn.forces(0, i));
      free.add_regression(box.innovations, normals + first_free);
      form.score(severities.data(), normals);
    }
    return drawn;
  }

  Proposal::Evidence no_evidence() const { return proposal_.no_evidence(); }

  void explain(const BoundedNormals& bounded, const Noise& noise, const Rows& drawn, Index i,
               double weight, Proposal::Evidence& evidence) {
    const double* drivers = &drawn.drivers(0, i);
    proposal_.explain({drivers, &noise.own(0, i), &noise.along(0, i)}, weight, evidence);
    leanings_.explain(bounded.leading(drivers), &drawn.forces(0, i), weight);
  }

  /// `prior` is the weight of a few rows.
  void adapt(const BoundedNormals& bounded, const Proposal::Evidence& evidence, double prior) {
    proposal_.adapt(evidence, prior);
    leanings_.adapt(bounded, prior);
  }

 private:
  Proposal proposal_;
  Leanings leanings_;
};

}  // namespace maxpca::detail
