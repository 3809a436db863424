#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <tuple>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/counts/kernels.hpp>
#include <maxpca/law/drivers/samplers/passing_law.hpp>

namespace maxpca::detail {

/// The laws of a variable's severity and normal given that it passes a level. They are made for
/// four chances in each power of two, so that variables, seasons and replicates share them.
class PassingLaws {
 public:
  /// The law for the level of a chance, or for one a little lower.
  const PassingLaw& of(const Form& form, Index place, double chance) const {
    constexpr double steps = 4;
    const int power = static_cast<int>(std::min(0.0, std::ceil(steps * std::log2(chance))));
    const Key key =
        form.is_single()
            ? Key(power, static_cast<int>(form.field().family), form.field().parameter, 0)
            : Key(power, -1, form.response(place).lift(), form.response(place).scale());
    const std::lock_guard<std::mutex> lock(mutex_);
    return laws_.try_emplace(key, form, place, std::exp2(power / steps)).first->second;
  }

 private:
  using Key = std::tuple<int, int, double, double>;
  mutable std::mutex mutex_;
  mutable std::map<Key, PassingLaw> laws_;
};

/// The levels of one form's variables in each part of the year, as the kernels take them.
class FormLevels {
 public:
  /// `chances` has a row for each variable, and a column for each part.
  FormLevels(Form form, const Matrix<double>& chances)
      : form_(std::move(form)),
        latents_(chances.rows(), chances.cols()),
        padded_(round_up(form_.size(), column_unit)),
        bases_(Matrix<float>::Zero(padded_, chances.cols())) {
    for (Index part = 0; part < chances.cols(); ++part) find_latents(chances, part);
    form_.is_single() ? tabulate_single() : tabulate_driven();
  }

  const Form& form() const { return form_; }
  double latent(Index place, Index part) const { return latents_(place, part); }

  /// The limits of the normals in a row, and a factor on them. They may be written to `spare`.
  std::pair<const float*, float> limits(Index part, const double* drivers, const float* local,
                                        float* spare) const {
    if (!form_.is_single()) {
      float shared[most_drivers];
      for (Index l = 0; l < form_.drivers(); ++l) shared[l] = static_cast<float>(drivers[l]);
      const DrivenLevels levels{&bases_(0, part),
                                &gains_(0, part),
                                scales_.data(),
                                &centres_(0, part),
                                log_shares_.data(),
                                local,
                                shared,
                                form_.drivers()};
      dispatch(chosen_isa(), [&](auto tag) { driven_limits(tag, levels, padded_, spare); });
      return {spare, 1.0F};
    }
    if (is_proportional() || are_equal_) {
      const double unit = is_proportional() ? 1 : latents_(0, part);
      return {&bases_(0, part), as_float(form_.normal(0, unit, drivers[0]))};
    }
    form_.normals({&latents_(0, part), form_.size()}, drivers[0], spare);
    return {spare, 1.0F};
  }

 private:
  static float as_float(double value) {
    constexpr double largest = 1e37;
    return static_cast<float>(std::clamp(value, -largest, largest));
  }

  /// Whether the severity multiplies all limits by one factor.
  bool is_proportional() const {
    return form_.field().family == Family::gaussian || form_.field().family == Family::student;
  }

  /// Many variables have the same chance, and one of a few responses.
  void find_latents(const Matrix<double>& chances, Index part) {
    std::map<const Response*, std::pair<double, double>> last;
    for (Index j = 0; j < form_.size(); ++j) {
      const auto [entry, is_new] =
          last.try_emplace(form_.is_single() ? nullptr : &form_.response(j));
      auto& [chance, latent] = entry->second;
      if (is_new || chance != chances(j, part)) latent = form_.latent(j, chance = chances(j, part));
      latents_(j, part) = latent;
      are_equal_ = are_equal_ && latent == latents_(0, part);
    }
  }

  void tabulate_single() {
    for (Index part = 0; part < latents_.cols(); ++part) {
      for (Index j = 0; j < form_.size(); ++j)
        bases_(j, part) = is_proportional() ? as_float(latents_(j, part)) : 1;
    }
  }

  /// A limit is the small difference of two numbers near the offset, so floats hold it about the
  /// severity at which it is near 0.
  void tabulate_driven() {
    gains_ = centres_ = bases_;
    scales_.setZero(padded_);
    log_shares_.setZero(padded_, form_.drivers() + 1);
    for (Index j = 0; j < form_.size(); ++j) {
      const Response& response = form_.response(j);
      scales_(j) = static_cast<float>(response.scale());
      for (Index l = 0; l <= form_.drivers(); ++l)
        log_shares_(j, l) = as_float(form_.log_share(l, j));
      for (Index part = 0; part < latents_.cols(); ++part) {
        const double latent = latents_(j, part);
        const double gain = latent > 0 ? std::max(response.offset(), 1.0) : latent;
        bases_(j, part) = as_float(std::isinf(latent) ? latent : gain - response.offset());
        if (std::isinf(latent) || latent == 0) continue;
        gains_(j, part) = as_float(gain);
        centres_(j, part) = static_cast<float>(std::log(latent / gain) / response.scale());
      }
    }
  }

  Form form_;
  Matrix<double> latents_;
  Index padded_;
  bool are_equal_ = true;  // Within each part.
  Matrix<float> bases_;
  Matrix<float> gains_;
  Matrix<float> centres_;
  Vector<float> scales_;
  Matrix<float> log_shares_;
};

}  // namespace maxpca::detail
