#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/drivers/counts/field.hpp>
#include <maxpca/law/drivers/counts/form_levels.hpp>
#include <maxpca/law/drivers/counts/tilt.hpp>

namespace maxpca::detail {

/// A count's event, with an entry for each of its variables.
struct CountedLevels {
  LevelsByPart levels;
  Vector<double> weights;
  double needed;  ///< What those of the passed levels must reach.
};

/// The draws that some rows share.
struct CountBatch {
  /// A variable that is to pass.
  struct Pick {
    Index field;
    Index column;  ///< In that field's links.
  };

  /// Gives one field other correlations, for a single form.
  void redraw(Index field, const PatternNormals& normals, Random& random) {
    std::shared_ptr<const Field::Noise>& noise = at(noises, field);
    noise = std::make_shared<const Field::Noise>(
        Field::Noise{normals.draws(Field::draws_in_batch, random), noise->own, noise->local});
    const std::vector<Index> places = at(links, field)->places;
    at(links, field) =
        std::make_shared<const Field::Links>(Field::Links{places, normals.correlations(places)});
  }

  std::vector<Pick> picks;
  std::vector<std::shared_ptr<const Field::Noise>> noises;  ///< These two are by field.
  std::vector<std::shared_ptr<const Field::Links>> links;
};

/// Draws weighted rows of one law, and counts the levels that they pass.
///
/// A row is drawn given that one picked variable passes. That makes it as much likelier as it has
/// such variables, so its weight is bounded, however rare the levels are. With tilts, only one row
/// of `tilted_cycle` is drawn so, and the others follow those.
class CountRows {
 public:
  static constexpr Index tilted_cycle = 4;

  /// A form that a field's rows may follow.
  struct Choice {
    FormLevels levels;
    Index draws;  ///< The form of the batches whose normals it takes.
    const Directions* directions = nullptr;
    const Proposal* proposal = nullptr;
  };

  /// One field's part of a row.
  struct Piece {
    Index choice = 0;
    double count = 0;
    double drivers[most_drivers] = {};
    double along[most_drivers + 1 + Directions::most_centres] = {};  ///< It is only set with tilts.
    const float* local = nullptr;
    Index picked = -1;  ///< The place of the variable that was to pass, if it is here,
    Index cause = 0;    ///< and the row of the shares that gave its severity.
  };

  struct Row {
    double count = 0;
    double weight = 0;
    Index part = 0;
    std::vector<Piece> pieces;
  };

  /// `passes` has 1 for each variable of a field that passed.
  using Take = std::function<void(const Row& row, const std::vector<Vector<float>>& passes)>;

  /// `picks` has the chance with which the batches pick each variable. All must outlive it.
  CountRows(const Fields& fields, const CountedLevels& event, const Vector<double>& picks,
            const PassingLaws& laws)
      : fields_(fields), levels_(event.levels), laws_(laws) {
    const Vector<double> chances = times(levels_.chances, levels_.weights);
    const Vector<double> loads = transposed_times(levels_.chances, event.weights);
    tilted_parts_ = loads.cwiseProduct(levels_.weights);
    if (!(tilted_parts_.sum() > 0)) tilted_parts_ = levels_.weights;
    tilted_parts_ /= tilted_parts_.sum();
    unit_ = chances.sum();
    for (const Field& field : fields) {
      Group& group = groups_.emplace_back();
      group.weights = group.biases = Vector<float>::Zero(field.padded());
      for (Index j = 0; j < field.size(); ++j) {
        // One that is this much rarer than the others is never drawn, so that floats hold the sum.
        constexpr double most_bias = 1e25;
        const Index place = at(field.places(), j);
        const double bias = picks(place) * unit_ / chances(place);
        group.weights(j) = static_cast<float>(event.weights(place));
        group.biases(j) = bias < most_bias ? static_cast<float>(bias) : 0;
      }
    }
  }

  /// Lets a share of a field's rows follow a form.
  Choice& add(Index field, Form form, Index draws, double share) {
    Group& group = at(groups_, field);
    group.shares.push_back(share);
    return group.choices.emplace_back(
        Choice{{std::move(form), select_rows<double>(levels_.chances, at(fields_, field).places())},
               draws});
  }

  Choice& choice(Index field, Index number) { return at(at(groups_, field).choices, number); }
  const Choice& choice(Index field, Index number) const {
    return at(at(groups_, field).choices, number);
  }

  /// So many rows give each pick of a batch one turn.
  Index row_unit() const { return Field::draws_in_batch * cycle(); }

  /// Draws a multiple of `row_unit` rows, and hands on those whose count is at least `least`.
  void draw(const CountBatch& batch, Index rows, double least, Random random,
            const Take& take) const {
    const Index turn = cycle();
    Work work;
    for (const Field& field : fields_) {
      work.normals.emplace_back(Vector<float>::Zero(field.padded()));
      work.row.pieces.emplace_back();
    }
    for (const Group& group : groups_)
      work.laws.emplace_back(levels_.weights.size() * Field::draws_in_batch *
                             size_of(group.choices));
    work.limits = work.passes = work.normals;
    Row& row = work.row;
    for (Index i = 0, picked = 0; i < rows; ++i) {
      const CountBatch::Pick* pick =
          i == picked * turn ? &at(batch.picks, picked++ % Field::draws_in_batch) : nullptr;
      if (!choose_part(batch, pick, random, row)) continue;
      PassSums sums{0, 0};
      for (Index g = 0; g < size_of(groups_); ++g) {
        draw_piece(batch, g, pick, random, work);
        const PassSums own = count(g, work);
        at(row.pieces, g).count = own.weight;
        sums = {sums.weight + own.weight, sums.bias + own.bias};
      }
      if ((row.count = sums.weight) < least) continue;
      const double tilted = turn > 1 ? tilted_ratio(work) : 0;
      row.weight =
          static_cast<double>(turn) / (sums.bias / unit_ + static_cast<double>(turn - 1) * tilted);
      if (row.weight > 0 && row.weight < HUGE_VAL) take(row, work.passes);
    }
  }

 private:
  struct Group {
    Vector<float> weights;
    Vector<float> biases;  ///< How much likelier each passed level makes a row, times `unit_`.
    std::vector<Choice> choices;
    std::vector<double> shares;
  };

  /// The vectors are by field.
  struct Work {
    Row row;
    std::vector<Vector<float>> normals;
    std::vector<Vector<float>> limits;
    std::vector<Vector<float>> passes;
    std::vector<std::vector<const PassingLaw*>>
        laws;  ///< Those met so far, by part, pick and choice.
  };

  Index cycle() const { return choice(0, 0).proposal != nullptr ? tilted_cycle : 1; }

  /// One of some weights, in proportion.
  template <typename Weight>
  static Index chosen(Index count, Weight weight, Random& random) {
    if (count == 1) return 0;
    double left = 0;
    for (Index k = 0; k < count; ++k) left += weight(k);
    left *= random.uniform();
    Index found = 0;
    for (Index k = 0; k < count && left > 0; ++k) {
      found = weight(k) > 0 ? k : found;
      left -= weight(k);
    }
    return found;
  }

  /// False if the picked variable never passes.
  bool choose_part(const CountBatch& batch, const CountBatch::Pick* pick, Random& random,
                   Row& row) const {
    const Index parts = levels_.weights.size();
    if (pick == nullptr) {
      row.part = chosen(
          parts, [&](Index p) { return tilted_parts_(p); }, random);
      return true;
    }
    const Index j = at(at(batch.links, pick->field)->places, pick->column);
    const Index place = at(at(fields_, pick->field).places(), j);
    row.part = chosen(
        parts, [&](Index p) { return levels_.weights(p) * levels_.chances(place, p); }, random);
    return at(groups_, pick->field).biases(j) > 0;
  }

  /// Draws a field's drivers and normals. A draw of the batch serves with either sign.
  void draw_piece(const CountBatch& batch, Index g, const CountBatch::Pick* pick, Random& random,
                  Work& work) const {
    const Group& group = at(groups_, g);
    Piece& piece = at(work.row.pieces, g);
    piece.choice = chosen(
        size_of(group.shares), [&](Index f) { return at(group.shares, f); }, random);
    const Choice& own = at(group.choices, piece.choice);
    const Form& form = own.levels.form();
    const VarianceShares shares(form.field());
    const Field::Noise& noise = *at(batch.noises, g);
    const auto any = [&](const Matrix<float>& draws, double share) {
      const Index draw = random.below(2 * Field::draws_in_batch);
      return Combination::Term{&draws(0, draw / 2), static_cast<float>(draw % 2 == 0 ? 1 : -1) *
                                                        static_cast<float>(std::sqrt(share))};
    };
    Combination normals{{any(at(noise.patterns, own.draws), shares.pattern),
                         any(noise.own, shares.own),
                         {group.weights.data(), 0}},
                        static_cast<float>(std::sqrt(shares.common) * draw_quick_normal(random))};
    piece.local = form.is_single() ? nullptr : &noise.local(0, random.below(Field::draws_in_batch));
    piece.picked = -1;

    const Proposal::Way* way = nullptr;
    float passing = 0;
    if (pick == nullptr) {
      double left = random.uniform();
      way = &own.proposal->way(left);
      double uniforms[most_drivers];
      std::generate_n(uniforms, form.drivers(), [&] { return random.uniform(); });
      own.proposal->draw(*way, left, uniforms, piece.drivers);
    } else if (pick->field == g) {
      const Field::Links& links = *at(batch.links, g);
      const Index j = piece.picked = at(links.places, pick->column);
      const PassingLaw::Draw aim = draw_passing(*pick, j, random, work);
      piece.cause = form.drivers_given(j, aim.severity, piece.drivers, random).driver;
      double missing = aim.normal - normals.constant;
      for (const Combination::Term& term : normals.terms) missing -= term.factor * term.column[j];
      normals.terms[2] = {&at(links.columns, own.draws)(0, pick->column),
                          static_cast<float>(missing * shares.pattern)};
      normals.constant += static_cast<float>(missing * shares.common);
      passing = static_cast<float>(aim.normal);
    } else {
      std::generate_n(piece.drivers, form.drivers(),
                      [&] { return -std::log(random.exponential()); });
    }
    Vector<float>& out = at(work.normals, g);
    dispatch(chosen_isa(), [&](auto tag) { combine(tag, normals, out.size(), out.data()); });
    if (piece.picked >= 0) out(piece.picked) = passing;
    if (way == nullptr || way->direction < 0) return;
    own.directions->move(way->direction, own.proposal->shift(*way) + draw_quick_normal(random),
                         shares, out.data());
  }

  /// The severity and the normal of a pick, which is at a place of its field. A draw that falls
  /// short of its level is repeated.
  PassingLaw::Draw draw_passing(const CountBatch::Pick& pick, Index j, Random& random,
                                Work& work) const {
    const Index part = work.row.part;
    const Index number = at(work.row.pieces, pick.field).choice;
    const FormLevels& levels = choice(pick.field, number).levels;
    const PassingLaw*& law =
        at(at(work.laws, pick.field),
           (part * Field::draws_in_batch + pick.column) * size_of(at(groups_, pick.field).choices) +
               number);
    if (law == nullptr)
      law = &laws_.of(levels.form(), j,
                      levels_.chances(at(at(fields_, pick.field).places(), j), part));
    for (;;) {
      const PassingLaw::Draw draw = (*law)(random);
      if (draw.normal >= levels.form().normal(j, levels.latent(j, part), draw.severity))
        return draw;
    }
  }

  PassSums count(Index g, Work& work) const {
    const Group& group = at(groups_, g);
    const Piece& piece = at(work.row.pieces, g);
    Vector<float>& passes = at(work.passes, g);
    const auto [limits, factor] =
        at(group.choices, piece.choice)
            .levels.limits(work.row.part, piece.drivers, piece.local, at(work.limits, g).data());
    const PassTest test{at(work.normals, g).data(), limits, factor, group.weights.data(),
                        group.biases.data()};
    PassSums sums = dispatch(chosen_isa(), [&](auto tag) {
      return add_passes(tag, test, passes.size(), passes.data());
    });
    // The picked variable has a local driver of its own, by which it may have passed.
    if (piece.picked >= 0 && std::exchange(passes(piece.picked), 1.0F) == 0)
      sums = {sums.weight + group.weights(piece.picked), sums.bias + group.biases(piece.picked)};
    return sums;
  }

  /// How much likelier the tilts make the row than the law does.
  double tilted_ratio(Work& work) const {
    double ratio = tilted_parts_(work.row.part) / levels_.weights(work.row.part);
    for (Index g = 0; g < size_of(groups_); ++g) {
      Piece& piece = at(work.row.pieces, g);
      const Choice& own = choice(g, piece.choice);
      const VarianceShares shares(own.levels.form().field());
      for (Index l = 0; l < own.directions->count(); ++l)
        piece.along[l] = own.directions->along(l, shares, at(work.normals, g).data());
      ratio *= own.proposal->ratio({piece.drivers, nullptr, piece.along});
    }
    return ratio;
  }

  const Fields& fields_;
  const LevelsByPart& levels_;
  const PassingLaws& laws_;
  Vector<double> tilted_parts_;  // The chance of each in a tilted row.
  double unit_;
  std::vector<Group> groups_;
};

}  // namespace maxpca::detail
