#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/check.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/query/query.hpp>

// Which component brings a row, or the event of a question.
namespace maxpca::detail {

/// Each component's leading variable. If it leads an earlier one too, the component's number
/// follows.
inline std::vector<std::string> driver_names(const DataModel& fitted) {
  std::vector<std::string> names;
  for (Index l = 0; l < fitted.model.rank(); ++l) {
    std::string name = at(fitted.variables, fitted.model.leading_variable(l));
    if (std::count(names.begin(), names.end(), name) > 0) name += join({" (", l + 1, ")"});
    names.push_back(name);
  }
  return names;
}

/// For each row of codes, the component that gives the largest value of its reconstruction.
inline std::vector<Index> dominant_components(const Model<double>& model,
                                              const Matrix<double>& codes) {
  const Vector<double> peaks = model.decoder().colwise().maxCoeff();
  std::vector<Index> found(static_cast<std::size_t>(codes.rows()));
  for (Index i = 0; i < codes.rows(); ++i) {
    codes.row(i).transpose().cwiseProduct(peaks).maxCoeff(&at(found, i));
  }
  return found;
}

/// How readily a shape brings a query's event: the chance that a standard Pareto factor raises it
/// into the event. A shape has an entry for each of the query's variables, on the Pareto scale.
class RadialChance {
 public:
  RadialChance(const DataModel& fitted, const Query& query) : fitted_(fitted), query_(query) {
    for (const Index k : query.variables()) places_.emplace(k, size_of(places_));
  }

  /// Without `heed_below`, the levels that must not be passed are ignored.
  double operator()(const Vector<double>& shape, bool heed_below) const {
    double most = HUGE_VAL;
    double least = 0;
    std::vector<double> counted;
    for (const Limit& limit : query_.limits) {
      const double chance = limit.chance * shape(places_.at(limit.variable));
      if (limit.role == Role::event) counted.push_back(chance);
      if (limit.role == Role::given) most = std::min(most, chance);
      if (limit.role == Role::below && heed_below) least = std::max(least, chance);
    }
    if (counted.empty()) return std::max(0.0, std::min(most, of_sum(shape)) - least);
    std::sort(counted.begin(), counted.end(), std::greater<>());
    return std::max(0.0, std::min(most, at(counted, query_.needed - 1)) - least);
  }

 private:
  /// The sum's largest term is raised until the sum passes, in steps and then by halving.
  double of_sum(const Vector<double>& shape) const {
    constexpr double close_enough = 1.02;  // Shares are shown in whole percent.
    const double top = shape.maxCoeff();
    const auto passes = [&](double chance) {
      double sum = 0;
      for (const Term& term : query_.terms) {
        const double own = chance * top / shape(places_.at(term.variable));
        sum += term.weight * fitted_.margins[term.variable].level(std::min(1.0, own));
      }
      return sum > query_.above;
    };
    if (!(top > 0)) return 0;
    double chance = 1;
    while (!passes(chance)) {
      if ((chance /= 16) < least_chance) return 0;
    }
    for (double step = 4; step > close_enough && chance < 1; step = std::sqrt(step)) {
      if (passes(chance * step)) chance *= step;
    }
    return chance * top;
  }

  const DataModel& fitted_;
  const Query& query_;
  std::map<Index, Index> places_;
};

/// Divides the chance of an event among the components. Each of the record's extreme rows counts as
/// readily as it brings the event, and for the component whose own part of it does so most readily.
/// A row in which no component can bring the event alone counts for its dominant one.
class DriverShares {
 public:
  DriverShares(const DataModel& fitted, Matrix<double> atom_codes)
      : fitted_(fitted),
        codes_(std::move(atom_codes)),
        dominant_(dominant_components(fitted.model, codes_)) {}

  /// The largest share first. It is empty if no row can bring the event.
  std::vector<Driver> operator()(const Query& query) const {
    Vector<double> shares = weights(query, true);
    if (!(shares.sum() > 0)) shares = weights(query, false);
    if (!(shares.sum() > 0)) return {};
    const std::vector<std::string> names = driver_names(fitted_);
    std::vector<Driver> drivers;
    for (const Index l : largest_first(shares)) {
      drivers.push_back({l, at(names, l), shares(l) / shares.sum()});
    }
    return drivers;
  }

 private:
  /// How far each variable typically rises in a component's rows, relative to its code. The decoder
  /// has 0 where another component, which rises along with this one, rebuilds the variable.
  Vector<double> typical_rises(Index component, const std::vector<Index>& variables) const {
    // An unrelated variable has a median of 2 on the Pareto scale, and this leaves room for chance.
    constexpr double ordinary = 3;
    const EstimatedMeasure<double>& measure = fitted_.measure;
    Vector<double> medians = Vector<double>::Zero(size_of(variables));
    for (Index j = 0; j < medians.size(); ++j) {
      std::vector<double> rises;
      for (Index i = 0; i < measure.size(); ++i) {
        if (at(dominant_, i) != component || !(codes_(i, component) > 0) ||
            !measure.observed(i, at(variables, j)))
          continue;
        rises.push_back((measure.atoms()(i, at(variables, j)) - ordinary / measure.radii(i)) /
                        codes_(i, component));
      }
      if (rises.empty()) continue;
      const auto middle = rises.begin() + (size_of(rises) - 1) / 2;
      std::nth_element(rises.begin(), middle, rises.end());
      medians(j) = *middle;
    }
    return medians;
  }

  Vector<double> weights(const Query& query, bool heed_below) const {
    const RadialChance radial_chance(fitted_, query);
    const std::vector<Index> variables = query.variables();
    const Matrix<double> decoder = select_rows<double>(fitted_.model.decoder(), variables);
    Vector<double> alone(decoder.cols());
    for (Index l = 0; l < alone.size(); ++l) {
      alone(l) = radial_chance(decoder.col(l).cwiseMax(typical_rises(l, variables)), heed_below);
    }

    const EstimatedMeasure<double>& measure = fitted_.measure;
    Vector<double> sums = Vector<double>::Zero(alone.size());
    Vector<double> shape(decoder.rows());
    for (Index i = 0; i < measure.size(); ++i) {
      const Vector<double> codes = codes_.row(i);
      for (Index j = 0; j < shape.size(); ++j) {
        shape(j) = measure.observed(i, at(variables, j))
                       ? measure.atoms()(i, at(variables, j))
                       : decoder.row(j).transpose().cwiseProduct(codes).maxCoeff();
      }
      Index driver = 0;
      if (!(alone.cwiseProduct(codes).maxCoeff(&driver) > 0)) driver = at(dominant_, i);
      sums(driver) += measure.weights()(i) * radial_chance(shape, heed_below);
    }
    return sums;
  }

  const DataModel& fitted_;
  Matrix<double> codes_;
  std::vector<Index> dominant_;
};

}  // namespace maxpca::detail
