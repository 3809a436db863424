#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <vector>

#include <maxpca/io/records/detail/alignment.hpp>

namespace maxpca::io::detail {

/// Joins series with steps of hours or minutes whose stamps differ by a part of a step.
class CommonStep {
 public:
  explicit CommonStep(const Cadences& all) : all_(all) {
    for (const Cadence& series : all) {
      std::vector<Stamp>& own = samples_.emplace_back();
      for (const Moment& moment : series.sample()) own.push_back(moment.key(false));
      std::sort(own.begin(), own.end());
      const std::int64_t usual = own.size() < fewest ? 0 : maxpca::detail::usual_step(own);
      for (const std::int64_t minutes :
           {1, 2, 5, 6, 10, 15, 20, 30, 60, 120, 180, 240, 360, 480, 720}) {
        if (std::abs(usual - 60 * minutes) < 5 * minutes && (step_ == 0 || 60 * minutes < step_)) {
          step_ = 60 * minutes;
        }
      }
    }
  }

  std::int64_t seconds() const { return step_; }

  /// Nothing, if the exact times serve about as well.
  std::optional<RowStamps> rows(const RowStamps& exact) const {
    const std::optional<std::int64_t> border =
        step_ > 0 && all_.size() > 1 ? border_of(exact) : std::nullopt;
    if (!border) return std::nullopt;
    RowStamps near = exact;
    for (std::size_t s = 0; s < all_.size(); ++s) {
      if (!keeps_step(samples_[s])) continue;
      const std::vector<Stamp>& times = exact.at(&all_[s].clock());
      std::vector<Stamp>& stamps = near.at(&all_[s].clock());
      for (const Code code : all_[s].rows().moments) {
        const std::int64_t past = floor_mod(times[code], step_);
        stamps[code] = shifted(times[code], past < *border ? -past : step_ - past);
      }
    }
    for (const Cadence& series : all_) {
      part_neighbours(series, near, [](const Moment& moment) { return moment.key(false); });
    }
    if (20 * count_of(near) > 19 * count_of(exact)) return std::nullopt;
    return near;
  }

 private:
  static constexpr std::size_t fewest = 5;

  /// How far into a step the stamps begin to mean the next one. It is the middle of the longest
  /// stretch that has the fewest stamps. There is none if all are equally far.
  std::optional<std::int64_t> border_of(const RowStamps& exact) const {
    constexpr std::int64_t bins = 60;
    std::array<std::size_t, bins> counts{};
    const Stamp any = exact.begin()->second[0];
    bool differ = false;
    for (const auto& [clock, stamps] : exact) {
      for (const Stamp stamp : stamps) {
        ++maxpca::detail::at(counts, floor_mod(stamp, step_) * bins / step_);
        differ = differ || (stamp - any) % step_ != 0;
      }
    }
    if (!differ) return std::nullopt;
    const std::size_t few = *std::min_element(counts.begin(), counts.end()) +
                            *std::max_element(counts.begin(), counts.end()) / 50;
    std::int64_t middle = bins / 2;
    for (std::int64_t bin = 0, run = 0, longest = 0; bin < 2 * bins; ++bin) {
      run = maxpca::detail::at(counts, bin % bins) <= few ? run + 1 : 0;
      if (run < longest) continue;
      longest = run;
      middle = (bin - run / 2) % bins;
    }
    return std::max<std::int64_t>(middle, 1) * step_ / bins;
  }

  /// Whether most steps of a series are about a whole number of the common one.
  bool keeps_step(const std::vector<Stamp>& stamps) const {
    std::size_t whole = 0;
    for (std::size_t i = 1; i < stamps.size(); ++i) {
      whole += floor_mod(stamps[i] - stamps[i - 1] + step_ / 4, step_) <= step_ / 2;
    }
    return 4 * whole >= 3 * (stamps.size() - 1);
  }

  static std::size_t count_of(const RowStamps& rows) {
    std::vector<Stamp> all;
    for (const auto& [clock, stamps] : rows) all.insert(all.end(), stamps.begin(), stamps.end());
    std::sort(all.begin(), all.end());
    return static_cast<std::size_t>(std::unique(all.begin(), all.end()) - all.begin());
  }

  const Cadences& all_;
  std::vector<std::vector<Stamp>> samples_;
  std::int64_t step_ = 0;  // The shortest round step that a series has, or 0.
};

}  // namespace maxpca::io::detail
