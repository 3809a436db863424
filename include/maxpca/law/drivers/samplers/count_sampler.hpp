#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include <maxpca/law/detail/count_tally.hpp>
#include <maxpca/law/drivers/samplers/passing_law.hpp>
#include <maxpca/law/drivers/samplers/whole_group.hpp>

namespace maxpca::detail {

/// The chance that k or more of all variables pass the levels of one chance, for every k at once.
/// Each row is drawn given that one variable passes, and the variables take turns. The same normals
/// serve every level and every law of the interval, so those keep the record's own correlations.
class DriverCountSampler {
 public:
  DriverCountSampler(const DriverLaw& law, std::uint64_t seed, Workers& workers)
      : seed_(seed),
        workers_(workers),
        variables_(law.variables()),
        batch_(std::clamp<Index>(cells_in_batch / variables_, 8, 1024)) {
    for (Index g = 0; g < size_of(law.drivers()); ++g) {
      Group& group = groups_.emplace_back(Group{law.among(law.variables(g)), {}});
      for (Index f = 0; f < size_of(group.law.forms()); ++f) {
        group.loadings.emplace_back(group.law.scores(f), Dependence());
      }
    }
  }

  std::vector<CountChances> chances(const std::vector<double>& chances,
                                    const std::vector<CopulaReplicate>& replicates) const {
    constexpr Index batches_for_fit = 64;
    constexpr Index batches_for_replicate = 4;  // Their errors average out in an interval.
    std::vector<Tallies> fitted(batches_for_fit);
    std::vector<Batch> first(batches_for_replicate);
    Trial fit;
    for (const Group& group : groups_)
      fit.push_back(ready(group.law.forms(), 0, group.law.weights(), chances));
    workers_.for_each(batches_for_fit, [&](Index b) {
      Batch batch = draw({seed_, Stream::count, b});
      at(fitted, b) = blank(chances);
      add(batch, fit, {seed_, Stream::count, -1 - b}, at(fitted, b));
      if (b < batches_for_replicate) at(first, b) = std::move(batch);
    });
    std::vector<Tallies> resampled(replicates.size(), blank(chances));
    workers_.for_each(size_of(replicates), [&](Index r) {
      Trial trial;
      for (const Group& group : groups_) {
        const auto [parent, form] = group.law.replicate(at(replicates, r));
        trial.push_back(ready({form}, parent, {1}, chances));
      }
      for (Index b = 0; b < size_of(first); ++b) {
        add(at(first, b), trial, {seed_, Stream::count, -1 - b}, at(resampled, r));
      }
    });
    std::vector<CountChances> found;
    for (Index c = 0; c < size_of(chances); ++c) {
      CountTally all = at(fitted.front(), c);
      for (Index b = 1; b < batches_for_fit; ++b) all.rows += at(at(fitted, b), c).rows;
      std::vector<CountTally> others;
      others.reserve(resampled.size());
      for (const Tallies& tallies : resampled) others.push_back(at(tallies, c));
      found.push_back(count_summary(all, others));
    }
    return found;
  }

 private:
  static constexpr Index cells_in_batch = 1 << 15;

  using Tallies = std::vector<CountTally>;

  struct Group {
    GroupLaw law;
    std::vector<Loadings> loadings;  ///< For each form, of its correlations r alone.
  };

  /// A group's forms, with each variable's level for each form and chance.
  struct Ready {
    struct Level {
      double latent;
      const PassingLaw* law;
    };

    std::vector<Form> forms;
    Index first_parent;  ///< The form of the fitted law whose normals the first one takes.
    WeightedChoice choose;
    std::vector<std::vector<Level>> levels = {};
    std::deque<PassingLaw> laws = {};
  };

  /// One law.
  using Trial = std::deque<Ready>;

  /// One group's part of some rows, a column each.
  struct Normals {
    std::vector<Index> places;  ///< Of the variable that is to pass, if it is in this group.
    Matrix<float> own;
    Matrix<float> local;                       ///< The local drivers.
    std::vector<Matrix<float>> patterns = {};  ///< This and the next are by form.
    std::vector<Matrix<float>> links = {};  ///< The correlations r with the variable that passes.
  };

  using Batch = std::vector<Normals>;

  Tallies blank(const std::vector<double>& chances) const {
    Tallies tallies;
    for (const double chance : chances) {
      tallies.push_back({chance, Vector<double>::Zero(variables_ + 1)});
    }
    return tallies;
  }

  static Ready ready(std::vector<Form> forms, Index first_parent,
                     const std::vector<double>& weights, const std::vector<double>& chances) {
    Ready made{std::move(forms), first_parent, WeightedChoice(weights)};
    for (const Form& form : made.forms) {
      for (const double chance : chances) {
        std::map<const Response*, Ready::Level> known;
        std::vector<Ready::Level>& levels = made.levels.emplace_back();
        for (Index j = 0; j < form.size(); ++j) {
          const auto [entry, is_new] =
              known.try_emplace(form.is_single() ? nullptr : &form.response(j));
          if (is_new)
            entry->second = {form.latent(j, chance), &made.laws.emplace_back(form, j, chance)};
          levels.push_back(entry->second);
        }
      }
    }
    return made;
  }

  /// The loadings of the variables at some places, or 0 for a place outside the group.
  static Matrix<float> weights_of(const Loadings& loadings, const std::vector<Index>& places) {
    Matrix<float> weights = Matrix<float>::Zero(loadings.depth(), size_of(places));
    for (Index i = 0; i < weights.cols(); ++i) {
      const Index place = at(places, i);
      for (Index c = 0; place < loadings.size() && c < std::min(place + 1, weights.rows()); ++c) {
        weights(c, i) = static_cast<float>(loadings.weight(c, place));
      }
    }
    return weights;
  }

  Batch draw(Random random) const {
    const auto normals = [&](Index count) {
      Matrix<float> drawn(count, batch_);
      for (float& z : entries(drawn)) z = static_cast<float>(draw_quick_normal(random));
      return drawn;
    };
    std::vector<Index> passing;
    for (Index i = 0; i < batch_; ++i) {
      passing.push_back((i * variables_ + random.below(variables_)) / batch_);
    }
    Batch batch;
    for (const auto& [law, loadings] : groups_) {
      const Matrix<float> none = Matrix<float>::Zero(law.size(), batch_);
      Normals& own = batch.emplace_back(Normals{passing, normals(law.size()), none});
      for (float& local : entries(own.local))
        local = static_cast<float>(-std::log(random.exponential()));
      const Matrix<float> shared = normals(loadings.front().depth());
      for (const Loadings& of_form : loadings) {
        own.patterns.push_back(of_form.normals(shared, none));
        own.links.push_back(of_form.normals(weights_of(of_form, passing), none));
      }
      for (Index& place : passing) place -= law.size();
    }
    return batch;
  }

  void add(const Batch& batch, const Trial& trial, Random random, Tallies& tallies) const {
    for (Index i = 0; i < batch_; ++i) {
      std::vector<Index> passes(tallies.size());
      for (Index g = 0; g < size_of(groups_); ++g) {
        count(at(batch, g), i, at(trial, g), {random.bits(), Stream::count}, passes);
      }
      for (Index c = 0; c < size_of(passes); ++c) at(tallies, c).rows(at(passes, c)) += 1;
    }
  }

  /// Adds one group's passes in one row, at each chance.
  static void count(const Normals& normals, Index i, const Ready& group, Random random,
                    std::vector<Index>& passes) {
    const Index f = group.choose(random);
    const Form& form = at(group.forms, f);
    const VarianceShares shares(form.field());
    const double of_pattern = std::sqrt(shares.pattern);
    const double of_own = std::sqrt(shares.own);
    const double common = std::sqrt(shares.common) * draw_normal(random);
    const float* pattern = &at(normals.patterns, group.first_parent + f)(0, i);
    const float* links = &at(normals.links, group.first_parent + f)(0, i);
    const auto free = [&](Index j) {
      return of_pattern * pattern[j] + of_own * normals.own(j, i) + common;
    };
    const Index place = at(normals.places, i);
    const bool is_given = place >= 0 && place < form.size();
    double drivers[most_drivers];
    for (Index l = 0; l < form.drivers(); ++l) drivers[l] = -std::log(random.exponential());
    for (Index c = 0; c < size_of(passes); ++c) {
      const std::vector<Ready::Level>& levels = at(group.levels, f * size_of(passes) + c);
      double missing = 0;
      if (is_given) {
        const PassingLaw::Draw aim = (*at(levels, place).law)(random);
        form.drivers_given(place, aim.severity, drivers, random);
        missing = aim.normal - free(place);
      }
      const double single = form.normal(0, levels.front().latent, drivers[0]);
      for (Index j = 0; j < form.size(); ++j) {
        const double normal = free(j) + missing * (shares.pattern * links[j] + shares.common);
        const double level =
            form.is_single() ? single
                             : form.normal(j, at(levels, j).latent,
                                           form.cause(j, drivers, normals.local(j, i)).severity);
        at(passes, c) += j == place || normal > level ? 1 : 0;
      }
    }
  }

  std::uint64_t seed_;
  Workers& workers_;
  Index variables_;
  Index batch_;
  std::deque<Group> groups_;
};

}  // namespace maxpca::detail
