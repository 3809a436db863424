#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/detail/batch_products.hpp>
#include <maxpca/law/detail/group_drivers.hpp>
#include <maxpca/law/detail/shared_rows.hpp>
#include <maxpca/law/drivers/anchors.hpp>
#include <maxpca/law/drivers/form.hpp>
#include <maxpca/law/severity/law.hpp>

namespace maxpca::detail {

/// A fit for the variables that follow its anchors with some weights, a column each.
inline Form form_of(const DriverFit& fit, const Matrix<double>& weights,
                    Workers& workers = Workers::alone()) {
  std::vector<const Response*> responses(static_cast<std::size_t>(weights.cols()));
  workers.for_each(weights.cols(), [&](Index j) {
    double lift = 0;
    double scale = 0;
    for (Index a = 0; a < weights.rows(); ++a) {
      if (weights(a, j) == 0) continue;
      lift += weights(a, j) * std::log(fit.lifts(a));
      scale += weights(a, j) * std::log(fit.scales(a));
    }
    at(responses, j) = &Response::of(std::exp(lift), std::exp(scale));
  });
  Matrix<double> shares = column_products(fit.shares, weights);
  for (Index j = 0; j < shares.cols(); ++j) shares.col(j) /= shares.col(j).sum();
  return {{Family::gaussian, 0, fit.pattern, fit.common},
          fit.gains,
          std::move(shares),
          fit.drivers,
          std::move(responses)};
}

/// The law of some variables of one group: a mixture of forms.
class GroupLaw {
 public:
  /// A replicate follows one form, whose parameters it moves.
  struct Replicate {
    Index parent;
    Form form;
  };

  GroupLaw(const SeverityLaw& law, const GroupDrivers& drivers, const GroupAnchors& anchors,
           Index number, std::vector<Index> variables, Workers& workers = Workers::alone())
      : law_(law), anchors_(anchors), number_(number), variables_(std::move(variables)) {
    if (drivers.severity_weight() > 0) {
      forms_.emplace_back(at(law.groups(), number).dependence, size());
      weights_.push_back(drivers.severity_weight());
    }
    if (drivers.fits.empty()) return;
    const Matrix<double> followed = anchors.followed(variables_, workers);
    for (const DriverFit& fit : drivers.fits) {
      forms_.push_back(form_of(fit, followed, workers));
      weights_.push_back(fit.weight);
    }
    // The variables' extremes are known as well as those of a typical pair of them.
    const SharedRows shared(law.record(), variables_);
    double rows = 0;
    for (Index j = 0; j < size(); ++j) rows += static_cast<double>(shared(j, (j + 1) % size()));
    extremes_ = std::sqrt(std::max(rows / static_cast<double>(size()), 4.0));
  }

  const JointRecord& record() const { return law_.record(); }
  const GroupAnchors& anchors() const { return anchors_; }
  Index number() const { return number_; }
  const std::vector<Index>& variables() const { return variables_; }
  Index size() const { return size_of(variables_); }
  const std::vector<Form>& forms() const { return forms_; }
  const std::vector<double>& weights() const { return weights_; }

  /// The scores whose products are a form's correlations r, for the variables at some places.
  Matrix<double> scores(Index form, const std::vector<Index>& places) const {
    Matrix<double> found = scores_of(record(), items_at(variables_, places));
    if (!at(forms_, form).is_single()) anchors_.scale_patterns(at(forms_, form).gains(), found);
    return found;
  }

  Matrix<double> scores(Index form) const { return scores(form, all_indices(size())); }

  /// For each form. There must be few variables.
  std::vector<BatchProducts> products(Workers& workers = Workers::alone()) const {
    std::vector<BatchProducts> found(forms_.size());
    if (size() <= BatchProducts::widest) {
      workers.for_each(size_of(found), [&](Index f) {
        at(found, f) = BatchProducts(scores(f), record(), variables_);
      });
      return found;
    }
    const Matrix<double> plain = scores_of(record(), variables_, workers);
    const Matrix<double> whole = own_products(plain, workers);
    workers.for_each(size_of(found), [&](Index f) {
      const Form& form = at(forms_, f);
      at(found, f) = BatchProducts(
          form.is_single() ? whole : anchors_.scaled_products(form.gains(), plain, whole));
    });
    return found;
  }

  /// Which form a replicate follows, and which stratum of that form's parameters. A form of little
  /// weight gets enough strata to reach into an interval.
  std::pair<Index, Index> stratum_of(const CopulaReplicate& replicate) const {
    constexpr double least_weight = 0.15;
    double total = 0;
    for (const double weight : weights_) total += std::max(weight, least_weight);
    double place =
        (static_cast<double>(replicate.strata.at(number_)) + 0.5) / CopulaReplicate::count * total;
    for (Index f = 0;; ++f) {
      const double width = std::max(at(weights_, f), least_weight);
      if (place < width) return {f, static_cast<Index>(place / width * CopulaReplicate::count)};
      place -= width;
    }
  }

  /// The single severity's dependence in one of its strata.
  const Dependence& dependence(Index stratum) const {
    return law_.dependence(number_, {{}, {{number_, stratum}}});
  }

  Replicate replicate(const CopulaReplicate& replicate) const {
    const auto [parent, stratum] = stratum_of(replicate);
    const Form& form = at(forms_, parent);
    return {parent, form.is_single() ? Form(dependence(stratum), size()) : moved(form, stratum)};
  }

  /// A fit as a replicate has it, with all the weight. The law must be that of its anchors.
  DriverFit moved(DriverFit fit, Index stratum) const {
    const Form form = moved(form_of(fit, Matrix<double>::Identity(size(), size())), stratum);
    fit.weight = 1;
    fit.shares = form.shares().transpose();
    for (Index j = 0; j < size(); ++j) {
      // A response rounds its parameters, which may take them just beyond their ranges.
      fit.lifts(j) = std::clamp(form.response(j).lift(), Response::least, Response::most_lift);
      fit.scales(j) = std::clamp(form.response(j).scale(), Response::least, Response::most_scale);
    }
    return fit;
  }

 private:
  /// A share is a proportion among the record's extremes, so its root has the standard error
  /// 1 / (2 √extremes), however small it is. The first driver varies more, since it also stands for
  /// the small shares that the fit set to 0. The drivers' strength against the normals moves in
  /// five equally likely steps, so that the replicates share their tables.
  Form moved(const Form& form, Index stratum) const {
    constexpr double steps[] = {-1.4, -0.55, 0, 0.55, 1.4};
    constexpr double strength_error = 2.5;  // Times 1 / √extremes, in its log.
    // In one replicate of twenty, a pair then gains a share of 11%, and two dozen variables of 3%.
    const double dropped_error = 0.2 * std::pow(2 / static_cast<double>(size()), 0.25);
    const double error = 1 / std::sqrt(extremes_);
    Random random(0, Stream::replicate, stratum);
    Matrix<double> shares = form.shares();
    std::vector<Index> drivers;
    for (Index l = 0; l <= form.drivers(); ++l) {
      const double shift = std::hypot(error / 2, l == 0 ? dropped_error : 0) * draw_normal(random);
      for (Index j = 0; j < size(); ++j) {
        if (l > 0 && shares(l, j) == 0) continue;
        shares(l, j) = std::pow(std::max(0.0, std::sqrt(shares(l, j)) + shift), 2);
      }
      if (l < form.drivers()) drivers.push_back(form.driver_of(l));
    }
    const double factor = std::exp(strength_error * error * steps[random.below(5)]);
    std::vector<const Response*> responses;
    for (Index j = 0; j < size(); ++j) {
      if (!(shares.col(j).sum() > 0)) shares.col(j) = form.shares().col(j);
      shares.col(j) /= shares.col(j).sum();
      const Response& own = form.response(j);
      responses.push_back(&Response::of(factor * own.lift(), factor * own.scale()));
    }
    return {form.field(), form.gains(), std::move(shares), std::move(drivers),
            std::move(responses)};
  }

  const SeverityLaw& law_;
  const GroupAnchors& anchors_;
  Index number_;
  std::vector<Index> variables_;
  std::vector<Form> forms_;
  std::vector<double> weights_;
  double extremes_ = 1;  // About how many of the record's rows tell of the shares.
};

}  // namespace maxpca::detail
