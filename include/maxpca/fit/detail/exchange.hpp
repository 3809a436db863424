#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <maxpca/fit/detail/descent.hpp>
#include <maxpca/fit/detail/history.hpp>

namespace maxpca::detail {

/// Puts a spare from the search's history in place of one of a model's components.
///
/// Where variables are weakly dependent, the fit is mostly a choice of leading variables, and there
/// are far more exchanges than descents to try them with. But a component that was fitted among
/// others needs little change here, so the loss before any descent already ranks the exchanges.
class Exchange {
 public:
  Exchange(const Tiles& tiles, const History& history, const Factors& factors)
      : tiles_(tiles), history_(history), factors_(factors), leaders_(leaders_of(factors)) {
    for (const History::Spare& spare : history.spares()) {
      if (std::count(leaders_.begin(), leaders_.end(), spare.leader) == 0)
        spares_.push_back(&spare);
    }
  }

  /// Of the exchanges of three random components, one of the two best that have not been tried.
  std::optional<Factors> draw(Random& random) const {
    if (spares_.empty()) return std::nullopt;
    const Index rank = factors_.rank();
    const std::vector<Index> dropped = random_subset(rank, std::min<Index>(rank, 3), random);
    const Buffer<float> errors = errors_without(dropped);
    Index to_skip = random.below(2);
    for (const Index choice : sorted_indices(
             size_of(errors), [&](Index a, Index b) { return at(errors, a) < at(errors, b); })) {
      const Index l = at(dropped, choice / size_of(spares_));
      const History::Spare& spare = *at(spares_, choice % size_of(spares_));
      std::vector<Index> leaders = leaders_;
      at(leaders, l) = spare.leader;
      if (history_.has_tried(leaders) || to_skip-- > 0) continue;
      Factors exchanged = factors_;
      put(spare, l, exchanged);
      return exchanged;
    }
    return std::nullopt;
  }

 private:
  static void put(const History::Spare& spare, Index l, Factors& factors) {
    factors.decoder.col(l) = spare.component.decoder.col(0);
    factors.encoder.row(l) = spare.component.encoder.row(0);
  }

  /// For each of these components in turn, the error with each spare in its place.
  Buffer<float> errors_without(const std::vector<Index>& dropped) const {
    constexpr Index most_tiles = 16;
    const Index rank = factors_.rank();
    const Index count = size_of(spares_);
    const Index width = tiles_.width();
    Factors all{Matrix<double>(factors_.variables(), count),
                Matrix<double>(count, factors_.variables())};
    for (Index s = 0; s < count; ++s) put(*at(spares_, s), s, all);
    const Buffer<float> spares = tiles_.pack(all);
    const Buffer<float> model = tiles_.pack(factors_);
    Buffer<float> spare_codes = make_buffer<float>(2 * count * width);
    Buffer<float> codes = make_buffer<float>(2 * rank * width);
    Buffer<float> errors = make_buffer<float>(size_of(dropped) * count);
    for (Index t = 0; t < std::min(most_tiles, tiles_.count()); ++t) {
      const Pass others{tiles_[t], count, spares.data(), spare_codes.data()};
      const Pass pass{tiles_[t], rank, model.data(), codes.data()};
      vectorised(chosen_isa(), [&](auto tag) {
        encode_exactly(tag, others);
        for (Index j = 0; j < size_of(dropped); ++j) {
          encode_exactly(tag, pass);
          std::fill_n(pass.codes + at(dropped, j) * width, width, 0.0F);
          add_errors_with_each(tag, pass, others, errors.data() + j * count);
        }
      });
    }
    return errors;
  }

  const Tiles& tiles_;
  const History& history_;
  const Factors& factors_;
  std::vector<Index> leaders_;
  std::vector<const History::Spare*> spares_;
};

}  // namespace maxpca::detail
