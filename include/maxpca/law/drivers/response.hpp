#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include <maxpca/detail/normal.hpp>
#include <maxpca/law/detail/event.hpp>

namespace maxpca::detail {

/// P(M > m) for a standard Gumbel variable, and the m that it passes with a chance.
inline double gumbel_tail(double m) { return -std::expm1(-std::exp(-m)); }
inline double gumbel_level(double chance) { return -std::log(-std::log1p(-chance)); }

inline double gumbel_density(double m) { return std::exp(-m - std::exp(-m)); }

/// No Gumbel variable falls below this: the chance is 10⁻³⁹.
inline constexpr double least_gumbel = -4.5;

/// How a variable responds to its severity M, which is standard Gumbel. Its latent value is
///
///     Y = exp(scale · M) · (Z + lift / scale)
///
/// for a standard normal Z. So a small rise in M lifts Y by `lift`, and widens its spread by the
/// share `scale`. A large lift leaves M alone, as in a max-linear model. A scale without a lift
/// acts as Student's law does, with 1 / scale degrees of freedom. With neither, Y is normal.
class Response {
 public:
  static constexpr double least = 0.01;  ///< Of both parameters.
  static constexpr double most_lift = 50;
  static constexpr double most_scale = 0.7;

  /// The parameters are rounded to steps of 5%, so that a few tables serve any number of variables.
  /// Each is made once.
  static const Response& of(double lift, double scale) {
    constexpr double step = 0.05;
    const auto steps = [&](double value, double most) {
      return static_cast<int>(std::lround(std::log(std::clamp(value, least, most)) / step));
    };
    static std::mutex mutex;
    static std::map<std::pair<int, int>, Response> made;
    const std::pair key(steps(lift, most_lift), steps(scale, most_scale));
    {
      const std::lock_guard<std::mutex> lock(mutex);
      if (const auto found = made.find(key); found != made.end()) return found->second;
    }
    Response response(std::exp(step * key.first), std::exp(step * key.second));
    const std::lock_guard<std::mutex> lock(mutex);
    return made.emplace(key, std::move(response)).first->second;
  }

  double lift() const { return scale_ * offset_; }
  double scale() const { return scale_; }
  /// Y has the sign of Z + offset.
  double offset() const { return offset_; }

  /// The Z that gives a latent value at a severity.
  double normal(double latent, double severity) const {
    return latent * std::exp(-scale_ * severity) - offset_;
  }

  /// The severity that takes a Z as far from 0 as a latent value, which is infinite if their signs
  /// differ.
  double severity(double latent, double normal) const {
    const double ratio = latent / (normal + offset_);
    return ratio > 0 ? std::log(ratio) / scale_ : HUGE_VAL;
  }

  /// Far out, a rise of Z saves 1 / (scale · |Z + offset|) of severity. If Z has a mean and a
  /// deviation, this is where that just pays for the rise, on the side of a sign.
  double likeliest_normal(double sign, double mean, double deviation) const {
    const double centre = mean + offset_;
    return (centre + sign * std::sqrt(centre * centre + 4 * deviation * deviation / scale_)) / 2 -
           offset_;
  }

  /// The normal score of the latent value.
  double score(double normal, double severity) const {
    const double place = compressed(std::exp(scale_ * severity) * (normal + offset_));
    const Node* node = node_before(place, &Node::place);
    return between(node, std::clamp(share_of(node, place), 0.0, 1.0));
  }

  /// The latent value that is passed with a chance.
  double latent(double chance) const {
    const double score = normal_level(chance);
    if (std::isinf(score)) return score;
    const Node* node = node_before(score, &Node::score);
    const double rise = node[1].score - node->score;
    double share = std::clamp((score - node->score) / rise, 0.0, 1.0);
    for (int step = 0; step < 12; ++step) {
      share = std::clamp(share + (score - between(node, share)) / rise, 0.0, 1.0);
    }
    return unit * std::sinh(node->place + share * (node[1].place - node->place));
  }

 private:
  /// The table's place is asinh(Y / unit), in which the score is smooth.
  static constexpr double unit = 0.25;
  static constexpr double lowest_score = -7.5;

  struct Node {
    double place;
    double score;
    double slope;
  };

  /// The chances below and above a latent value, and the density there.
  struct Sums {
    double below = 0;
    double above = 0;
    double density = 0;
  };

  /// What every node needs at one severity.
  struct Step {
    double severity;
    double weight;
    double shrinking;
  };

  Response(double lift, double scale) : scale_(scale), offset_(lift / scale) {
    constexpr double most_bend = 0.25;  // In the log of the scores' slope, between nodes.
    std::vector<Step> steps;
    const Node middle = node_at(compressed(offset_), steps);
    for (const double direction : {-1.0, 1.0}) {
      Node last = middle;
      double step = longest_step(last);
      while (direction < 0 ? last.score > lowest_score : last.score < score_reach) {
        const Node next = node_at(last.place + direction * step, steps);
        if (!(std::abs(std::log(next.slope / last.slope)) < most_bend) && step > 1e-6) {
          step /= 2;
          continue;
        }
        nodes_.push_back(last = next);
        step = std::min(1.5 * step, longest_step(last));
      }
      if (direction > 0) break;
      std::reverse(nodes_.begin(), nodes_.end());
      nodes_.push_back(middle);
    }
  }

  /// Far out the score is smoother, and a node takes far longer to find.
  static double longest_step(const Node& from) {
    return std::max(0.3, 0.1 * (from.score - 4)) / from.slope;
  }

  static double compressed(double latent) {
    const double size = std::abs(latent) / unit;
    return std::copysign(std::log(size + std::sqrt(size * size + 1)), latent);
  }

  /// The trapezoidal rule converges quickly in whichever of Z and M the integrand is smooth.
  Node node_at(double place, std::vector<Step>& steps) const {
    constexpr double widest_normal = 9;
    const double latent = unit * std::sinh(place);
    const Sums sums = lift() >= 1 && offset_ > widest_normal ? over_normals(latent, widest_normal)
                                                             : over_severities(latent, steps);
    const double score =
        sums.below < sums.above ? -normal_level(sums.below) : normal_level(sums.above);
    return {place, score, sums.density * unit * std::cosh(place) / normal_density(score)};
  }

  Sums over_normals(double latent, double widest) const {
    constexpr double step = 0.25;
    Sums sums;
    for (double z = -widest; z < widest; z += step) {
      const double weight = step * normal_density(z);
      const double rate = std::exp(-severity(latent, z));
      sums.below += weight * std::exp(-rate);
      sums.above -= weight * std::expm1(-rate);
      sums.density += weight * rate * std::exp(-rate) / (scale_ * latent);
    }
    return sums;
  }

  /// It extends the steps as far as it needs them.
  Sums over_severities(double latent, std::vector<Step>& steps) const {
    constexpr double neglected = 1e-8;
    constexpr double reach = score_reach + 2;
    static const Curve mills_ratio(0, reach, 1.0 / 1024,  // It is right to seven digits.
                                   [](double z) { return normal_tail(z) / normal_density(z); });
    const double step = std::min(0.35, 0.6 / (lift() + 4 * scale_));
    Sums sums;
    for (std::size_t i = 0;; ++i) {
      if (i == steps.size()) {
        const double next = i == 0 ? least_gumbel : steps.back().severity + step;
        steps.push_back({next, step * gumbel_density(next), std::exp(-scale_ * next)});
      }
      const auto [m, weight, shrinking] = steps[i];
      const double z = latent * shrinking - offset_;
      const double density = std::abs(z) < reach ? normal_density(z) : 0;
      const double smaller = density * mills_ratio(std::abs(z));
      sums.below += weight * (z < 0 ? smaller : 1 - smaller);
      sums.above += weight * (z < 0 ? 1 - smaller : smaller);
      sums.density += weight * density * shrinking;
      if (m > 0 && weight <= neglected * step * (latent > 0 ? sums.above : sums.below)) return sums;
    }
  }

  const Node* node_before(double value, double Node::*key) const {
    const Node* first = nodes_.data();
    for (std::size_t count = nodes_.size() - 1; count > 1; count -= count / 2) {
      first += first[count / 2].*key <= value ? count / 2 : 0;
    }
    return first;
  }

  static double share_of(const Node* node, double place) {
    return (place - node->place) / (node[1].place - node->place);
  }

  /// Hermite's cubic between a node and the next.
  static double between(const Node* node, double share) {
    const double width = node[1].place - node->place;
    const double rise = node[1].score - node->score;
    const double bend =
        (1 - share) * (width * node->slope - rise) - share * (width * node[1].slope - rise);
    return node->score + share * (rise + (1 - share) * bend);
  }

  double scale_;
  double offset_;
  std::vector<Node> nodes_;
};

}  // namespace maxpca::detail
