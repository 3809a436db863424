#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/counts/pattern_normals.hpp>
#include <maxpca/law/drivers/law.hpp>

namespace maxpca::detail {

/// The costly part of a count's draws for one group: normals of all its variables. A batch has a
/// few dozen, and each serves many rows. The first batches are kept, for an interval's replicates
/// and for other questions about the same variables.
class Field {
 public:
  static constexpr Index draws_in_batch = 32;
  static constexpr Index kept_batches = 16;

  /// Each has a column for each draw.
  struct Noise {
    PatternNormals::ByForm patterns;
    Matrix<float> own;
    Matrix<float> local;  ///< The local drivers. It is empty if no form has any.
  };

  /// The correlations r with the variables at some places.
  struct Links {
    std::vector<Index> places;
    PatternNormals::ByForm columns;
  };

  /// `places` are those of the variables among all that are asked about.
  Field(GroupLaw law, std::vector<Index> places, std::uint64_t seed, Workers& workers)
      : places_(std::move(places)),
        law_(std::move(law)),
        seed_(mix(seed + static_cast<std::uint64_t>(law_->number()))),
        normals_(*law_, workers) {}

  /// For variables that are independent of each other and of all others.
  Field(std::vector<Index> places, std::uint64_t seed)
      : places_(std::move(places)),
        independent_{Form({Family::gaussian, 0, 0, 0}, size())},
        seed_(seed),
        normals_(size()) {}

  const std::vector<Index>& places() const { return places_; }
  Index size() const { return size_of(places_); }
  Index padded() const { return round_up(size(), column_unit); }

  /// Independent variables have none.
  const std::optional<GroupLaw>& law() const { return law_; }
  const std::vector<Form>& forms() const { return law_ ? law_->forms() : independent_; }
  std::vector<double> weights() const { return law_ ? law_->weights() : std::vector{1.0}; }
  const PatternNormals& normals() const { return normals_; }

  std::shared_ptr<const Noise> noise(Index batch) const {
    if (auto kept = recalled(noises_, batch)) return kept;
    Random random(seed_, Stream::count, batch);
    Noise drawn{normals_.draws(draws_in_batch, random), {padded(), draws_in_batch}, {}};
    for (float& z : entries(drawn.own)) z = static_cast<float>(draw_quick_normal(random));
    if (!forms().back().is_single()) drawn.local.resize(padded(), draws_in_batch);
    for (float& e : entries(drawn.local)) e = -std::log(static_cast<float>(random.exponential()));
    return remembered(noises_, batch, std::move(drawn));
  }

  std::shared_ptr<const Links> links(Index batch, const std::vector<Index>& places) const {
    if (auto kept = recalled(links_, batch); kept && kept->places == places) return kept;
    return remembered(links_, batch, {places, normals_.correlations(places)});
  }

  /// A form's normals in a resampled record. A wide group has none, and keeps its own.
  std::optional<PatternNormals> resampled(Index form, const CopulaReplicate& replicate) const {
    if (!law_ || size() > BatchProducts::widest) return std::nullopt;
    {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (products_.empty()) products_ = law_->products();
    }
    return PatternNormals(at(products_, form).correlation(replicate));
  }

 private:
  template <typename Item>
  using Kept = std::shared_ptr<const Item>[kept_batches];

  template <typename Item>
  std::shared_ptr<const Item> recalled(const Kept<Item>& kept, Index batch) const {
    const std::lock_guard<std::mutex> lock(mutex_);
    return batch < kept_batches ? kept[batch] : nullptr;
  }

  template <typename Item>
  std::shared_ptr<const Item> remembered(Kept<Item>& kept, Index batch, Item item) const {
    auto made = std::make_shared<const Item>(std::move(item));
    const std::lock_guard<std::mutex> lock(mutex_);
    if (batch < kept_batches) kept[batch] = made;
    return made;
  }

  std::vector<Index> places_;
  std::optional<GroupLaw> law_;
  std::vector<Form> independent_;
  std::uint64_t seed_;
  PatternNormals normals_;
  mutable std::mutex mutex_;
  mutable Kept<Noise> noises_;
  mutable Kept<Links> links_;
  mutable std::vector<BatchProducts> products_;
};

using Fields = std::deque<Field>;

/// The fields of the last few sets of variables that were asked about.
class SharedFields {
 public:
  /// Each group has one, and the variables that are alone in their groups share one.
  std::shared_ptr<const Fields> of(const DriverLaw& law, const std::vector<Index>& variables,
                                   std::uint64_t seed, Workers& workers) {
    const std::shared_ptr<Entry> entry = entry_for(variables, seed);
    const std::lock_guard<std::mutex> lock(entry->mutex);
    if (entry->fields) return entry->fields;
    auto fields = std::make_shared<Fields>();
    std::vector<Index> lone;
    for (const auto& [group, places] : law.by_group(variables)) {
      if (places.size() == 1) {
        lone.push_back(places.front());
      } else {
        fields->emplace_back(law.among(items_at(variables, places), workers), places, seed,
                             workers);
      }
    }
    if (!lone.empty()) fields->emplace_back(std::move(lone), seed);
    return entry->fields = std::move(fields);
  }

 private:
  struct Entry {
    std::vector<Index> variables;
    std::uint64_t seed = 0;
    std::mutex mutex;
    std::shared_ptr<const Fields> fields;
  };

  std::shared_ptr<Entry> entry_for(const std::vector<Index>& variables, std::uint64_t seed) {
    constexpr std::size_t most = 4;
    const std::lock_guard<std::mutex> lock(mutex_);
    for (const std::shared_ptr<Entry>& entry : entries_) {
      if (entry->seed == seed && entry->variables == variables) return entry;
    }
    if (entries_.size() == most) entries_.pop_front();
    Entry& fresh = *entries_.emplace_back(std::make_shared<Entry>());
    fresh.variables = variables;
    fresh.seed = seed;
    return entries_.back();
  }

  std::mutex mutex_;
  std::deque<std::shared_ptr<Entry>> entries_;
};

}  // namespace maxpca::detail
