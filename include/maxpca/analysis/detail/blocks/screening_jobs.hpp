#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/blocks/block.hpp>
#include <maxpca/analysis/detail/notes.hpp>
#include <maxpca/data/detail/degenerate.hpp>
#include <maxpca/data/detail/peak_lists.hpp>

// The jobs that screen a block, and find its part in the extreme rows.
namespace maxpca::detail {

struct ValuesJob {
  Matrix<double> operator()(ColumnBlock& block) const { return std::move(block.data.values); }
};

struct Census {
  std::vector<Index> counts;  ///< Of each variable's values.
  std::vector<Variation> variations;
  std::vector<PeakListing> listings;  ///< They end with the first that is no list.
  std::vector<char> has_gap;          ///< For each row, among the variables that vary.

  auto fields() { return std::tie(counts, variations, listings, has_gap); }

  /// Adds that of the next variables.
  void add(const Census& next) {
    append(counts, next.counts);
    append(variations, next.variations);
    append(listings, next.listings);
    has_gap.resize(next.has_gap.size());
    for (Index i = 0; i < size_of(has_gap); ++i) {
      if (at(next.has_gap, i) != 0) at(has_gap, i) = 1;
    }
  }
};

struct CensusJob {
  Census operator()(const ColumnBlock& block) const {
    const Dataset& data = block.data;
    check_consistent(data);
    Census found{{}, {}, {}, std::vector<char>(static_cast<std::size_t>(data.rows()))};
    for (Index k = 0; k < data.variables(); ++k) {
      found.counts.push_back(
          count_where(data.values.col(k), [](double x) { return !std::isnan(x); }));
      found.variations.push_back(variation_of(data, k));
      if (found.variations.back() != Variation::some) continue;
      if (!data.times.empty() && (found.listings.empty() || found.listings.back().is_list))
        found.listings.push_back(listing_of(data, k));
      for (Index i = 0; i < data.rows() && found.counts.back() < data.rows(); ++i) {
        if (std::isnan(data.values(i, k))) at(found.has_gap, i) = 1;
      }
    }
    return found;
  }
};

struct DiagnosisJob {
  Index variables = 0;  ///< Of the whole table.

  Symptoms operator()(const ColumnBlock& block) const {
    return Diagnosis::of(block.data, block.sides, variables);
  }
};

struct ChangeJob {
  Index variables = 0;  ///< Of the whole table.

  SignsOfChange operator()(const ColumnBlock& block) const {
    return signs_of_change(block.data, block.data.values, block.sides, variables, 1);
  }
};

/// The sizes of the rows on the Pareto scale.
struct RowSizes {
  Vector<double> peaks;
  Vector<double> sums;
  Vector<double> squares;

  auto fields() { return std::tie(peaks, sums, squares); }

  static RowSizes none(Index rows) {
    const Vector<double> zeros = Vector<double>::Zero(rows);
    return {zeros, zeros, zeros};
  }

  void add(Index row, double peak, double sum, double square) {
    peaks(row) = std::max(peaks(row), peak);
    sums(row) += sum;
    squares(row) += square;
  }

  Vector<double> in(Norm norm) const {
    if (norm != Norm::euclidean) return norm == Norm::max ? peaks : sums;
    Vector<double> roots = squares;
    for (double& root : entries(roots)) root = std::sqrt(root);
    return roots;
  }
};

/// Calls take(k, places, count) with the ranks of each column that varies, its extremes first.
template <typename Take>
void rank_each(ColumnBlock& block, Take take) {
  Matrix<double>& values = block.data.values;
  block.sides.turn(values);
  std::vector<std::int32_t> places(static_cast<std::size_t>(values.rows()));
  for (Index k = 0; k < values.cols(); ++k) {
    if (variation_of(block.data, k) != Variation::some) continue;
    take(k, places, standard_places(values.col(k).data(), values.rows(), places.data()));
  }
}

/// A value on the Pareto scale, and 0 for a gap.
inline double pareto_at(std::int32_t place, Index count) {
  return place == 0 ? 0 : standard_value(place, static_cast<double>(count), Scale::pareto);
}

struct SizesJob {
  RowSizes operator()(ColumnBlock& block) const {
    RowSizes sizes = RowSizes::none(block.data.rows());
    rank_each(block, [&](Index /*k*/, const std::vector<std::int32_t>& places, Index count) {
      for (Index i = 0; i < size_of(places); ++i) {
        const double value = pareto_at(at(places, i), count);
        sizes.add(i, value, value, value * value);
      }
    });
    return sizes;
  }
};

/// Finds the places that the extreme rows have in each column.
struct AtomsJob {
  std::vector<Index> rows;
  double marginal_level = 1;

  auto fields() { return std::tie(rows, marginal_level); }

  std::pair<Matrix<std::int32_t>, std::vector<Weakness>> operator()(ColumnBlock& block) const {
    std::vector<Weakness> weaknesses = weaknesses_of(block.data, block.sides, marginal_level);
    Matrix<std::int32_t> found = Matrix<std::int32_t>::Zero(size_of(rows), block.data.variables());
    rank_each(block, [&](Index k, const std::vector<std::int32_t>& places, Index /*count*/) {
      for (Index i = 0; i < found.rows(); ++i) found(i, k) = at(places, at(rows, i));
    });
    return {std::move(found), std::move(weaknesses)};
  }
};

}  // namespace maxpca::detail
