#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/detail/digest.hpp>
#include <maxpca/io/models/detail/bits.hpp>
#include <maxpca/risk/loss_piece.hpp>

// The numbers of a piece of losses, as words of 64 bits in Base64.
namespace maxpca::io::detail {

class PiecePacker {
 public:
  std::string operator()(const LossPiece& piece) && {
    put_all(piece.largest);
    put_all(piece.totals);
    put_all(piece.by_variable);
    put_all(piece.by_driver);
    put_whole(maxpca::detail::size_of(piece.replicates));
    for (const LossReplicate& replicate : piece.replicates) {
      put_whole(replicate.number);
      put_whole(replicate.years);
      put_all(replicate.periods);
      put_all(replicate.figures);
    }
    if (piece.events) put_events(*piece.events);
    return bits_.finish();
  }

 private:
  void put_whole(Index number) { bits_.put(static_cast<std::uint64_t>(number), 64); }
  void put(double number) { bits_.put(maxpca::detail::bits_of(number), 64); }

  template <typename Numbers>
  void put_all(const Numbers& numbers) {
    put_whole(maxpca::detail::size_of(numbers));
    for (const double number : maxpca::detail::entries(numbers)) put(number);
  }

  void put_events(const std::vector<EventLoss>& events) {
    put_whole(maxpca::detail::size_of(events));
    for (const auto& [id, date, loss, exposure] : events) {
      put_whole((date.year * 100 + date.month) * 100 + date.day);
      put(loss);
      put(exposure);
    }
  }

  BitWriter bits_;
};

/// Throws std::invalid_argument for a text that no PiecePacker wrote. The text must outlive it.
class PieceUnpacker {
 public:
  explicit PieceUnpacker(std::string_view text)
      : bits_(text), most_words_(6 * std::uint64_t{text.size()} / 64) {}

  /// It reads events only if the piece has room for them.
  void fill(LossPiece& piece) && {
    get_all(piece.largest);
    get_all(piece.totals);
    get_all(piece.by_variable);
    get_all(piece.by_driver);
    for (Index left = get_count(); left > 0; --left) {
      LossReplicate& replicate = piece.replicates.emplace_back();
      replicate.number = get_whole();
      replicate.years = get_whole();
      get_all(replicate.periods);
      get_all(replicate.figures);
    }
    if (piece.events) get_events(*piece.events);
    maxpca::detail::require(bits_.is_at_end(), "the text goes on after its last number");
  }

 private:
  Index get_whole() { return static_cast<Index>(bits_.get(64)); }

  Index get_count() {
    const std::uint64_t count = bits_.get(64);
    maxpca::detail::require(count <= most_words_, "the text ends too early");
    return static_cast<Index>(count);
  }

  double get() {
    const std::uint64_t bits = bits_.get(64);
    double number = 0;
    std::memcpy(&number, &bits, sizeof number);
    return number;
  }

  template <typename Numbers>
  void get_all(Numbers& numbers) {
    numbers.resize(static_cast<decltype(numbers.size())>(get_count()));
    for (double& number : maxpca::detail::entries(numbers)) number = get();
  }

  void get_events(std::vector<EventLoss>& events) {
    for (Index id = 1, count = get_count(); id <= count; ++id) {
      const Index day = get_whole();
      const EventDate date{day / 10000, static_cast<int>(day / 100 % 100),
                           static_cast<int>(day % 100)};
      const double loss = get();
      events.push_back({id, date, loss, get()});
    }
  }

  BitReader bits_;
  std::uint64_t most_words_;
};

}  // namespace maxpca::io::detail
