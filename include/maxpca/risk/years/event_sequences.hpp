#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include <maxpca/risk/years/passing_sets.hpp>

namespace maxpca::detail {

/// Finds how many events it takes until they have passed enough levels between them. An event is a
/// row that passes any level. The answer does not depend on how many a year has, so it serves every
/// law of that number.
class EventSequences {
 public:
  /// `whole` is the chance of a row that is enough by itself, and `sets` are the other events.
  EventSequences(std::vector<PassingSet> sets, double whole, Tally tally)
      : sets_(std::move(sets)),
        tally_(std::move(tally)),
        total_(whole),
        own_(tally_.weights.size()) {
    for (const auto& [levels, chance] : sets_) {
      total_ += chance;
      members_ += static_cast<double>(levels.size());
      for (const Index j : levels) at(own_, j) += chance;
    }
    whole_ = total_ > 0 ? whole / total_ : 0;
  }

  /// The chance that a row is an event.
  double chance() const { return total_; }

  struct Lengths {
    std::vector<double> chances;  ///< That the n-th event completes the levels, for n = 0, 1, ….
    double sum = 0;               ///< Of those chances, each times that of a year's having so many.
    double error = 0;             ///< As a share of the sum.
  };

  /// `reached` has the chance that a year has n or more events, for n = 0, 1, …, and `rows` are
  /// those of a year. Common outcomes are counted plainly, and rare ones are steered toward.
  Lengths lengths(const std::vector<double>& reached, double rows, std::uint64_t seed,
                  Workers& workers) const {
    constexpr double work = 3e8;  // In visits to a set's level.
    constexpr double good_enough = 0.005;
    if (sets_.empty()) return {{0, 1}, reached[1], 0};
    const auto longest = static_cast<double>(reached.size());
    const WeightedChoice choose(chances_of_sets());
    const double plain_cost = longest * (30 + members_ / static_cast<double>(sets_.size()));
    Lengths plain =
        mean_of(std::clamp(work / plain_cost, 1e3, 1e5), reached, seed, workers,
                [&](Random& random, std::vector<double>& found) { follow(choose, random, found); });

    const double steps = std::min(longest, static_cast<double>(tally_.weights.size()));
    const double count = std::clamp(3 * work / (steps * (members_ + longest)), 96.0, 2e4);
    if (plain.error < std::max(good_enough, 0.5 / std::sqrt(count))) return plain;
    const auto steered = [&](double paths, double guess) {
      const std::vector<double> favours = favours_for(guess, rows);
      return mean_of(paths, reached, seed, workers,
                     [&](Random& random, std::vector<double>& found) {
                       steer(favours, reached, random, found);
                     });
    };
    const Lengths found = steered(count, steered(count / 8, plain.sum).sum);
    return found.error < plain.error ? found : plain;
  }

 private:
  /// The levels that a sequence has passed so far.
  struct Passed {
    std::vector<char> levels;
    double weight = 0;
  };

  using Path = std::function<void(Random&, std::vector<double>&)>;

  /// The last is that of the rows which are enough by themselves.
  std::vector<double> chances_of_sets() const {
    std::vector<double> chances;
    chances.reserve(sets_.size() + 1);
    for (const PassingSet& set : sets_) chances.push_back(set.chance / total_);
    chances.push_back(whole_);
    return chances;
  }

  void add(const PassingSet& set, Passed& passed) const {
    for (const Index j : set.levels)
      passed.weight += std::exchange(at(passed.levels, j), 1) == 0 ? at(tally_.weights, j) : 0;
  }

  /// The first event's part is known, so the paths only find those of the later ones.
  Lengths mean_of(double paths, const std::vector<double>& reached, std::uint64_t seed,
                  Workers& workers, const Path& path) const {
    constexpr Index parts = 32;
    const Index each = std::lround(std::ceil(paths / parts));
    std::vector<std::vector<double>> found(parts, std::vector<double>(reached.size()));
    workers.for_each(parts, [&](Index part) {
      Random random(seed, Stream::year, part);
      for (Index p = 0; p < each; ++p) path(random, at(found, part));
    });
    Lengths lengths{std::vector<double>(reached.size())};
    lengths.chances[1] = whole_;
    Vector<double> sums = Vector<double>::Constant(parts, whole_ * reached[1]);
    for (Index part = 0; part < parts; ++part) {
      for (Index n = 2; n < size_of(reached); ++n) {
        const double chance = at(at(found, part), n) / static_cast<double>(each);
        at(lengths.chances, n) += chance / parts;
        sums(part) += chance * at(reached, n);
      }
    }
    lengths.sum = sums.mean();
    for (const double sum : entries(sums))
      lengths.error += std::pow(sum / lengths.sum - 1, 2) / (parts * (parts - 1));
    // Paths that found nothing beyond the first event prove nothing.
    const bool has_found = lengths.sum > whole_ * reached[1] * (1 + 1e-9);
    lengths.error =
        has_found ? std::sqrt(lengths.error) : std::min(1.0, reached[2] / lengths.sum / paths * 3);
    return lengths;
  }

  void follow(const WeightedChoice& choose, Random& random, std::vector<double>& found) const {
    Passed passed{std::vector<char>(own_.size())};
    for (Index n = 1; n < size_of(found); ++n) {
      const Index s = choose(random);
      if (s < size_of(sets_)) add(at(sets_, s), passed);
      if (s < size_of(sets_) && passed.weight < tally_.needed) continue;
      ++at(found, n);
      return;
    }
  }

  /// The log of the factor by which a set is favoured for each new level. The levels that are
  /// needed share the log of the answer, each by its own rarity.
  std::vector<double> favours_for(double guess, double rows) const {
    std::vector<double> favours;
    double mean = 0;  // For a unit of weight.
    double weight = 0;
    for (Index j = 0; j < size_of(own_); ++j) {
      favours.push_back(
          at(own_, j) > 0 ? -std::log(-std::expm1(-rows * (at(own_, j) + whole_ * total_))) : 0);
      mean += favours.back();
      weight += at(tally_.weights, j);
    }
    const double if_independent = mean * tally_.needed / weight;
    const double power =
        guess > 0 && if_independent > 0 ? std::min(1.0, -std::log(guess) / if_independent) : 1;
    for (double& favour : favours) favour *= power;
    return favours;
  }

  /// Draws only the events that add a level without completing them, and weights the path to make
  /// up for that. The events between those, and the last, are summed over exactly.
  void steer(const std::vector<double>& favours, const std::vector<double>& reached, Random& random,
             std::vector<double>& found) const {
    constexpr double unfavoured = 0.25;  // The share of the steps that follow the plain chances.
    constexpr double negligible = 1e-5;
    Passed passed{std::vector<char>(own_.size())};
    std::vector<double> present(reached.size());  // That the path is here after n events.
    present[0] = 1;
    std::vector<double> plain(sets_.size());
    std::vector<double> favoured(sets_.size());
    for (double gained = 0;;) {
      double idle = 0;
      double completing = whole_;
      for (Index s = 0; s < size_of(sets_); ++s) {
        double weight = 0;
        double favour = 0;
        for (const Index j : at(sets_, s).levels) {
          weight += at(passed.levels, j) == 0 ? at(tally_.weights, j) : 0;
          favour += at(passed.levels, j) == 0 ? at(favours, j) : 0;
        }
        const double chance = at(sets_, s).chance / total_;
        const bool completes = passed.weight + weight >= tally_.needed;
        idle += weight == 0 ? chance : 0;
        completing += completes ? chance : 0;
        at(plain, s) = weight > 0 && !completes ? chance : 0;
        at(favoured, s) = at(plain, s) > 0 ? chance * std::exp(std::min(favour, 500.0)) : 0;
      }
      const double adding = std::accumulate(plain.begin(), plain.end(), 0.0);
      const double all_favoured = std::accumulate(favoured.begin(), favoured.end(), 0.0);
      double ahead = 0;
      for (Index n = 1; n < size_of(present); ++n) {
        at(present, n) += idle * at(present, n - 1);
        at(found, n) += completing * at(present, n - 1);
        gained += completing * at(present, n - 1) * at(reached, n);
        if (n + 1 < size_of(present)) ahead += adding * at(present, n - 1) * at(reached, n + 1);
      }
      if (!(ahead > negligible * gained)) return;
      const Index next = WeightedChoice(random.uniform() < unfavoured ? plain : favoured)(random);
      const double drawn = unfavoured * at(plain, next) / adding +
                           (1 - unfavoured) * at(favoured, next) / all_favoured;
      for (Index n = size_of(present) - 1; n >= 0; --n)
        at(present, n) = n > 0 ? at(present, n - 1) * at(plain, next) / drawn : 0;
      add(at(sets_, next), passed);
    }
  }

  std::vector<PassingSet> sets_;
  Tally tally_;
  double total_;
  std::vector<double> own_;  // Each level's chance in the sets.
  double whole_ = 0;         // Among the events.
  double members_ = 0;
};

}  // namespace maxpca::detail
