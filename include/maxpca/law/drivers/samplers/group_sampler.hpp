#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/law.hpp>
#include <maxpca/law/drivers/samplers/box_sampler.hpp>
#include <maxpca/law/drivers/samplers/form_sampler.hpp>

namespace maxpca::detail {

/// Draws one group's part of the rows of an importance sampler. Each row follows one of its forms.
class GroupSampler {
 public:
  /// The rows of a batch that follow one form.
  struct Drawn {
    std::vector<Index> rows;
    FormSampler::Noise noise;
    FormSampler::Rows values;
  };

  /// `places` are those of the group's variables in the function's event. `ordinary` is the share
  /// of the rows in which the group need not add to it.
  GroupSampler(const DriverLaw& law, const ImportanceFunction& importance,
               const std::vector<Index>& places, double ordinary)
      : bounded_(std::min(size_of(bounded_places(items_at(importance.event().constraints, places))),
                          BoundedNormals::widest)),
        places_(bounded_first(importance.event(), places)),
        law_(law.among(items_at(importance.event().variables, places_))),
        rises_(law_.size() - bounded_),
        ordinary_(ordinary) {
    const Vector<double> direction = importance.direction();
    for (Index j = 0; j < rises_.size(); ++j) rises_(j) = direction(at(places_, bounded_ + j));
    if (law_.size() <= BatchProducts::widest) products_ = law_.products();
    for (Index f = 0; f < size_of(law_.forms()); ++f) free_.push_back(free_normals(f));
  }

  const GroupLaw& law() const { return law_; }
  /// Of the law's variables, in the event.
  const std::vector<Index>& places() const { return places_; }

  /// Forgets what it has learned, and takes the bounds of an event.
  void start(const Event& event) {
    parts_.clear();
    shares_ = law_.weights();
    for (Index f = 0; f < size_of(free_); ++f) {
      const Form& form = at(law_.forms(), f);
      BoundedNormals bounded(form, bounds(event), at(free_, f).bounded_root());
      FormSampler sampler(form, bounded, rises_, ordinary_);
      parts_.push_back({std::move(bounded), std::move(sampler), {}});
    }
  }

  /// Writes its variables' scores into a batch, and multiplies the weights by its own.
  std::vector<Drawn> draw(Random random, WeightedScores& batch) const {
    std::vector<Drawn> drawn(parts_.size());
    const WeightedChoice choose(shares_);
    for (Index i = 0; i < batch.weights.size(); ++i) at(drawn, choose(random)).rows.push_back(i);
    for (Index f = 0; f < size_of(parts_); ++f) {
      Drawn& own = at(drawn, f);
      if (own.rows.empty()) continue;
      const Form& form = at(law_.forms(), f);
      const Part& part = at(parts_, f);
      own.noise = part.sampler.noise(form, at(free_, f), size_of(own.rows), fork(random));
      own.values = part.sampler.rows(form, part.bounded, at(free_, f), own.noise, fork(random));
      write(own.values, own.rows, at(law_.weights(), f) / at(shares_, f), batch);
    }
    return drawn;
  }

  /// Beyond `BatchProducts::widest` variables, a replicate keeps the normals of its form. So those
  /// are drawn once, here, for the random numbers that every replicate gets.
  void prepare_replicates(Index rows, Random random) {
    const Random for_noise = fork(random);
    for (Index f = 0; f < size_of(parts_) && products_.empty(); ++f) {
      Part& part = at(parts_, f);
      part.noise = part.sampler.noise(at(law_.forms(), f), at(free_, f), rows, for_noise);
    }
  }

  /// The same as `draw`, for a replicate and the bounds of another event.
  void draw_replicate(const CopulaReplicate& replicate, const Event& event, Random random,
                      WeightedScores& batch) const {
    const Index count = batch.weights.size();
    const auto [parent, moved] = law_.replicate(replicate);
    const Part& part = at(parts_, parent);
    const Form& form = part.noise && moved.is_single() ? at(law_.forms(), parent) : moved;
    // One unlucky batch would move a whole interval, so each replicate has its own if it can.
    if (!part.noise)
      random = {random.bits(), Stream::replicate, replicate.strata.at(law_.number())};
    const Random for_noise = fork(random);
    std::optional<FreeNormals> resampled;
    std::optional<FormSampler::Noise> noise;
    if (!part.noise) {
      resampled =
          FreeNormals::of_correlation(form, at(products_, parent).correlation(replicate), rises_);
      noise = part.sampler.noise(at(law_.forms(), parent), *resampled, count, for_noise);
    }
    const FreeNormals& free = resampled ? *resampled : at(free_, parent);
    const BoundedNormals bounded(form, bounds(event), free.bounded_root());
    write(part.sampler.rows(form, bounded, free, noise ? *noise : *part.noise, fork(random)),
          all_indices(count), 1, batch);
  }

  /// A step of the cross-entropy method. The batches follow each other in `weights`, which add up
  /// to 1, and `prior` is the weight of a few rows.
  void adapt(const std::vector<const std::vector<Drawn>*>& batches, const Vector<double>& weights,
             double prior) {
    constexpr double kept = 0.2;  // Of an even share, since a replicate may follow any form.
    const Index batch_size = weights.size() / size_of(batches);
    double total = 0;
    for (Index f = 0; f < size_of(parts_); ++f) {
      Part& part = at(parts_, f);
      Proposal::Evidence evidence = part.sampler.no_evidence();
      for (Index b = 0; b < size_of(batches); ++b) {
        const Drawn& drawn = at(*at(batches, b), f);
        for (Index i = 0; i < size_of(drawn.rows); ++i) {
          const double weight = weights(b * batch_size + at(drawn.rows, i));
          if (weight < 1e-6 * prior) continue;
          part.sampler.explain(part.bounded, drawn.noise, drawn.values, i, weight, evidence);
        }
      }
      part.sampler.adapt(part.bounded, evidence, prior);
      total += at(shares_, f) = evidence.ways.sum() + kept / static_cast<double>(parts_.size());
    }
    for (double& share : shares_) share /= total;
  }

 private:
  struct Part {
    BoundedNormals bounded;
    FormSampler sampler;
    std::optional<FormSampler::Noise> noise;  ///< For the replicates of a wide group.
  };

  FreeNormals free_normals(Index f) const {
    const Form& form = at(law_.forms(), f);
    if (!products_.empty()) {
      return FreeNormals::of_correlation(form, at(products_, f).correlation({}), rises_);
    }
    const Matrix<double> scores = law_.scores(f);
    return scores.cols() > scores.rows()
               ? FreeNormals::of_scores(form, scores, rises_)
               : FreeNormals::of_correlation(form, column_products(scores, scores), rises_);
  }

  static Random fork(Random& random) { return {random.bits(), Stream::integral}; }

  static std::vector<Index> bounded_first(const Event& event, const std::vector<Index>& places) {
    std::vector<Index> order =
        items_at(places, bounded_places(items_at(event.constraints, places)));
    for (const Index j : places) {
      if (!at(event.constraints, j).is_bounded()) order.push_back(j);
    }
    return order;
  }

  std::vector<Constraint> bounds(const Event& event) const {
    return items_at(event.constraints, {places_.begin(), places_.begin() + bounded_});
  }

  void write(const FormSampler::Rows& values, const std::vector<Index>& rows, double factor,
             WeightedScores& batch) const {
    for (Index i = 0; i < size_of(rows); ++i) {
      batch.weights(at(rows, i)) *= factor * values.weights(i);
      for (Index j = 0; j < size_of(places_); ++j) {
        batch.scores(at(places_, j), at(rows, i)) = values.scores(j, i);
      }
    }
  }

  Index bounded_;
  std::vector<Index> places_;
  GroupLaw law_;
  Vector<double> rises_;
  double ordinary_;
  std::vector<BatchProducts> products_;  // This and the rest are by form.
  std::vector<FreeNormals> free_;
  std::deque<Part> parts_;
  std::vector<double> shares_;
};

}  // namespace maxpca::detail
