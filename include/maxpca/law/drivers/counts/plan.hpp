#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/counts/rows.hpp>

namespace maxpca::detail {

/// How the rows of one count are drawn: which variables the batches pick, and with which tilts.
class CountPlan {
 public:
  CountPlan(std::shared_ptr<const Fields> fields, CountedLevels event, std::uint64_t seed)
      : fields_(std::move(fields)),
        event_(std::move(event)),
        seed_(seed),
        loads_(times(event_.levels.chances, event_.levels.weights).cwiseProduct(event_.weights)),
        picks_(picks_by(loads_)),
        rows_(*fields_, event_, picks_, laws_) {
    Index depth = 0;
    for (Index g = 0; g < size_of(*fields_); ++g) {
      const Field& field = at(*fields_, g);
      const std::vector<double> weights = field.weights();
      for (Index f = 0; f < size_of(weights); ++f)
        rows_.add(g, at(field.forms(), f), f, at(weights, f));
      for (Index j = 0; j < field.size(); ++j)
        ends_.push_back(
            {(ends_.empty() ? 0 : ends_.back().end) + picks_(at(field.places(), j)), g, j});
      depth = std::max(depth, field.normals().depth());
    }
    // A batch's draws then cost about as much as its rows.
    batch_rows_ = round_up(std::clamp<Index>(depth / 2, 256, 1024),
                           Field::draws_in_batch * CountRows::tilted_cycle);
  }

  const Fields& fields() const { return *fields_; }
  const CountedLevels& event() const { return event_; }
  const CountRows& rows() const { return rows_; }
  Index batch_rows() const { return batch_rows_; }

  /// Its picks are spread evenly over the variables.
  CountBatch batch(Index number) const {
    Random random(seed_, Stream::count, -1 - number);
    CountBatch made;
    std::vector<std::vector<Index>> places(fields_->size());
    for (Index c = 0; c < Field::draws_in_batch; ++c) {
      const double target = (static_cast<double>(c) + random.uniform()) / Field::draws_in_batch;
      const End& pick = *std::partition_point(ends_.begin(), ends_.end() - 1,
                                              [&](const End& own) { return own.end < target; });
      made.picks.push_back({pick.field, size_of(at(places, pick.field))});
      at(places, pick.field).push_back(pick.place);
    }
    for (Index g = 0; g < size_of(places); ++g) {
      made.noises.push_back(at(*fields_, g).noise(number));
      made.links.push_back(at(*fields_, g).links(number, at(places, g)));
    }
    return made;
  }

  /// Draws at least so many rows of a replicate, at its own levels, and hands on those that reach
  /// `event.needed`. It returns their exact number.
  Index draw_replicate(const CountedLevels& event, const CopulaReplicate& replicate, Index wanted,
                       Random& random, const CountRows::Take& take) const {
    constexpr Index resampled_batches = 6;
    const Index count =
        loads_.size() > BatchProducts::widest ? Field::kept_batches : resampled_batches;
    std::vector<CountBatch> batches;
    for (Index b = 0; b < count; ++b) batches.push_back(batch(b));

    CountRows rows(*fields_, event, picks_, laws_);
    std::deque<Directions> directions;
    for (Index g = 0; g < size_of(*fields_); ++g) {
      const Field& field = at(*fields_, g);
      auto [parent, form] = field.law() ? field.law()->replicate(replicate)
                                        : GroupLaw::Replicate{0, field.forms().front()};
      const std::optional<PatternNormals> normals = field.resampled(parent, replicate);
      const CountRows::Choice& fitted = rows_.choice(g, parent);
      CountRows::Choice& own = rows.add(g, std::move(form), normals ? 0 : parent, 1);
      own.proposal = fitted.proposal;
      own.directions = normals && fitted.directions != nullptr
                           ? &directions.emplace_back(*fitted.directions, *normals)
                           : fitted.directions;
      for (Index b = 0; b < count && normals; ++b) at(batches, b).redraw(g, *normals, random);
    }
    const Index each = round_up(ceil_div(wanted, count), rows.row_unit());
    for (const CountBatch& own : batches)
      rows.draw(own, each, event.needed, {random.bits(), Stream::count}, take);
    return each * count;
  }

  /// Moves the tilts toward the event by the cross-entropy method (Rubinstein, 1997). Each round
  /// learns from the rows with the largest counts.
  void tilt(const std::vector<CountBatch>& batches, Workers& workers) {
    constexpr Index most_rounds = 40;
    constexpr Index rounds_at_goal = 3;
    constexpr Index most_stalls = 4;
    constexpr Index rows_in_batch = 512;
    constexpr Index elite_part = 10;
    constexpr double least_elite = 32;
    start_tilts();
    double reached = 0;
    for (Index round = 0, arrived = 0, stalls = 0;
         round < most_rounds && arrived < rounds_at_goal && stalls < most_stalls; ++round) {
      std::vector<std::vector<CountRows::Row>> drawn(batches.size());
      workers.for_each(size_of(batches), [&](Index b) {
        rows_.draw(at(batches, b), rows_in_batch, least_count,
                   {seed_, Stream::integral, -1 - round * size_of(batches) - b},
                   [&](const CountRows::Row& row, const auto&) { at(drawn, b).push_back(row); });
      });
      std::vector<const CountRows::Row*> elite;
      std::vector<double> counts;
      for (const std::vector<CountRows::Row>& own : drawn) {
        for (const CountRows::Row& row : own) {
          elite.push_back(&row);
          counts.push_back(-row.count);
        }
      }
      if (elite.empty()) return;
      std::sort(counts.begin(), counts.end());
      const Index last =
          std::min(size_of(counts) - 1, size_of(batches) * rows_in_batch / elite_part);
      const double level = std::min(event_.needed, -at(counts, last));
      elite.erase(std::remove_if(elite.begin(), elite.end(),
                                 [&](const CountRows::Row* row) { return row->count < level; }),
                  elite.end());
      arrived += level == event_.needed ? 1 : 0;
      stalls = level > reached || arrived > 0 ? 0 : stalls + 1;
      reached = std::max(reached, level);
      Vector<double> weights(size_of(elite));
      for (Index i = 0; i < weights.size(); ++i) weights(i) = at(elite, i)->weight;
      learn(elite, tempered(std::move(weights), least_elite));
    }
  }

  void drop_tilts() { point_to_tilts(false); }

 private:
  static constexpr double least_count = 1e-30;

  /// A variable, and where its part of the unit interval ends.
  struct End {
    double end;
    Index field;
    Index place;
  };

  /// In proportion to what each adds to the mean count. Each keeps a share, since a replicate may
  /// find its level far more common.
  static Vector<double> picks_by(const Vector<double>& loads) {
    const double total = loads.sum();
    const double kept = total > 0 ? 0.1 : 1;
    Vector<double> picks = loads;
    for (double& pick : entries(picks)) {
      pick = kept / static_cast<double>(picks.size()) + (kept < 1 ? (1 - kept) * pick / total : 0);
    }
    return picks;
  }

  void start_tilts() {
    constexpr double moved_rows = 0.95;  // At first, over all fields.
    const double largest = loads_.maxCoeff();
    Random random(seed_, Stream::sketch);
    for (const Field& field : *fields_) {
      Vector<double> rises(field.size());
      for (Index j = 0; j < rises.size(); ++j)
        rises(j) = std::pow(loads_(at(field.places(), j)) / largest, 0.25);
      const double share = static_cast<double>(field.size()) / static_cast<double>(loads_.size());
      // One passed level needs no neighbourhood, and each direction adds to the cost of a row.
      const Index count =
          event_.needed <= 1 ? 1 : std::min(Directions::most_centres, ceil_div(field.size(), 4));
      const WeightedChoice choose(rises);
      std::vector<Index> centres;
      for (Index c = 0; c < count; ++c) centres.push_back(choose(random));
      const PatternNormals::ByForm around = field.normals().correlations(centres);
      std::vector<CountTilt>& own = tilts_.emplace_back();
      for (const Form& form : field.forms()) {
        const Index f = size_of(own);
        own.push_back({{form, rises, at(around, f), field.normals(), f},
                       Proposal::along_areas(form.among(centres), 1 - moved_rows * share)});
      }
    }
    point_to_tilts(true);
  }

  void point_to_tilts(bool used) {
    for (Index g = 0; g < size_of(tilts_); ++g) {
      for (Index f = 0; f < size_of(at(tilts_, g)); ++f) {
        const CountTilt& tilt = at(at(tilts_, g), f);
        rows_.choice(g, f).directions = used ? &tilt.directions : nullptr;
        rows_.choice(g, f).proposal = used ? &tilt.proposal : nullptr;
      }
    }
  }

  /// The weights add up to 1.
  void learn(const std::vector<const CountRows::Row*>& rows, const Vector<double>& weights) {
    constexpr double prior_rows = 4;
    for (Index g = 0; g < size_of(tilts_); ++g) {
      for (Index f = 0; f < size_of(at(tilts_, g)); ++f) {
        Proposal& proposal = at(at(tilts_, g), f).proposal;
        Proposal::Evidence evidence = proposal.no_evidence();
        for (Index i = 0; i < weights.size(); ++i) {
          const CountRows::Piece& piece = at(at(rows, i)->pieces, g);
          if (piece.choice == f && weights(i) > 1e-8)
            proposal.explain({piece.drivers, nullptr, piece.along}, weights(i), evidence);
        }
        proposal.adapt(evidence, prior_rows / effective_rows(weights));
      }
    }
  }

  std::shared_ptr<const Fields> fields_;
  CountedLevels event_;
  std::uint64_t seed_;
  Vector<double> loads_;  // What each variable adds to the mean count.
  Vector<double> picks_;
  PassingLaws laws_;
  CountRows rows_;
  std::vector<End> ends_;
  Index batch_rows_;
  std::deque<std::vector<CountTilt>> tilts_;  // By field and form.
};

}  // namespace maxpca::detail
