#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <maxpca/conditions/detail/fit.hpp>
#include <maxpca/data/detail/diagnosis.hpp>
#include <maxpca/margins/detail/tail_pooling.hpp>

// Values as bytes, for another process of the same build. A type that is not plain data lists its
// fields.
namespace maxpca::detail {

template <typename Item>
auto fields_of(Item& item) -> decltype(item.fields()) {
  return item.fields();
}

template <typename First, typename Second>
auto fields_of(std::pair<First, Second>& pair) {
  return std::tie(pair.first, pair.second);
}

inline auto fields_of(Times& own) {
  return std::tie(own.seconds, own.calendar, own.utc, own.offsets);
}
inline auto fields_of(LabelColumn& own) { return std::tie(own.name, own.kind, own.cells); }
inline auto fields_of(Slope& own) { return std::tie(own.value, own.errors); }
inline auto fields_of(SignsOfChange& own) { return std::tie(own.in_spells, own.trends); }
inline auto fields_of(Symptoms& own) {
  return std::tie(own.fills, own.wandering, own.changing, own.zeros, own.least_chance,
                  own.clearest);
}
inline auto fields_of(LongRun::Extension& own) { return std::tie(own.shift, own.gain); }
inline auto fields_of(TailMisfit& own) { return std::tie(own.values, own.place); }
inline auto fields_of(FittedTail& own) {
  return std::tie(own.threshold, own.law, own.errors, own.misfit);
}
inline auto fields_of(MarginParts& own) {
  return std::tie(own.tail, own.opposite, own.shift, own.known, own.bound, own.effect);
}
inline auto fields_of(TailSample& own) {
  return std::tie(own.variable, own.sign, own.values, own.kind, own.threshold, own.excesses,
                  own.extension);
}
inline auto fields_of(TailLoans& own) {
  return std::tie(own.clustering, own.correlation, own.regular, own.lenders, own.sound_lenders);
}

/// Walks over a value, and either writes its bytes or fills it from those that were written.
class Packet {
 public:
  Packet() = default;
  explicit Packet(std::string_view bytes) : unread_(bytes) {}

  std::string written() && { return std::move(written_); }

  template <typename Item>
  void pass(Item& item) {
    if constexpr (std::is_trivially_copyable_v<Item>) {
      pass_all(&item, 1);
    } else {
      pass_parts(item);
    }
  }

 private:
  template <typename Item>
  void pass_all(Item* items, std::size_t count) {
    if constexpr (!std::is_trivially_copyable_v<Item>) {
      for (std::size_t j = 0; j < count; ++j) pass_parts(items[j]);
    } else if (const std::size_t size = count * sizeof(Item); size > 0 && !std::is_empty_v<Item>) {
      if (!unread_) return static_cast<void>(written_.append(reinterpret_cast<char*>(items), size));
      require(size <= unread_->size(), "the bytes of a job end too early");
      std::memcpy(static_cast<void*>(items), unread_->data(), size);
      unread_->remove_prefix(size);
    }
  }

  /// The number that is given when writing, or the one that is found when reading.
  template <typename Number>
  Number passed(Number number) {
    pass(number);
    return number;
  }

  template <typename Item>
  void pass_parts(Item& item) {
    std::apply([this](auto&... fields) { (this->pass(fields), ...); }, fields_of(item));
  }

  void pass_parts(std::string& text) {
    text.resize(passed(text.size()));
    pass_all(text.data(), text.size());
  }

  template <typename Item>
  void pass_parts(std::vector<Item>& items) {
    items.resize(passed(items.size()));
    pass_all(items.data(), items.size());
  }

  template <typename Item, std::size_t Count>
  void pass_parts(std::array<Item, Count>& items) {
    pass_all(items.data(), Count);
  }

  template <typename Scalar, int Columns>
  void pass_parts(Eigen::Matrix<Scalar, Eigen::Dynamic, Columns, Eigen::ColMajor>& matrix) {
    const Index rows = passed(matrix.rows());
    matrix.resize(rows, passed(matrix.cols()));
    pass_all(matrix.data(), static_cast<std::size_t>(matrix.size()));
  }

  template <typename Key, typename Item>
  void pass_parts(std::map<Key, Item>& map) {
    std::vector<std::pair<Key, Item>> items(map.begin(), map.end());
    pass(items);
    map = {items.begin(), items.end()};
  }

  template <typename Item>
  void pass_parts(std::optional<Item>& item) {
    if (passed(item.has_value())) pass(item ? *item : item.emplace());
  }

  template <typename... Kinds>
  void pass_parts(std::variant<Kinds...>& item) {
    const std::size_t kind = passed(item.index());
    std::size_t place = 0;
    ((place++ == kind && unread_ ? static_cast<void>(item = Kinds()) : void()), ...);
    std::visit([this](auto& own) { this->pass(own); }, item);
  }

  void pass_parts(RankShift& shift) {
    std::pair scores{shift.own_scores(), shift.long_run_scores()};
    pass(scores);
    shift = {std::move(scores.first), std::move(scores.second)};
  }

  std::optional<std::string_view> unread_;
  std::string written_;
};

template <typename Item>
std::string packed(Item item) {
  Packet packet;
  packet.pass(item);
  return std::move(packet).written();
}

template <typename Item>
Item unpacked(std::string_view bytes) {
  Item item{};
  Packet(bytes).pass(item);
  return item;
}

}  // namespace maxpca::detail
