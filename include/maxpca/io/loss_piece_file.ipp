#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include <maxpca/detail/digest.hpp>
#include <maxpca/io/detail/packed_piece.hpp>
#include <maxpca/io/loss_piece_file.hpp>
#include <maxpca/io/models/detail/json_fields.hpp>
#include <maxpca/io/models/detail/parse_json.hpp>

namespace maxpca::io {

namespace detail {

inline constexpr const char* piece_format = "maxpca-loss-piece";

/// Of all keys but its own, however they are laid out.
inline std::string checksum_of(const nlohmann::json& piece) {
  maxpca::detail::Digest digest;
  for (const auto& item : piece.items()) {
    if (item.key() == "checksum") continue;
    const nlohmann::json& value = item.value();
    digest.add(item.key());
    value.is_string() ? digest.add(value.get_ref<const std::string&>()) : digest.add(value.dump());
  }
  return std::to_string(digest.value());
}

inline LossPiece piece_of(const nlohmann::json& json) {
  const auto text = [&](const char* key) -> const std::string& {
    return json.at(key).get_ref<const std::string&>();
  };
  LossPiece piece;
  piece.first_year = json.at("first_year").get<Index>();
  piece.last_year = json.at("last_year").get<Index>();
  piece.event_count = json.at("events").get<Index>();
  piece.origin = {text("maxpca"),
                  std::stoull(text("model")),
                  std::stoull(text("damage")),
                  std::stoull(text("seed")),
                  json.at("rows_per_year").get<double>(),
                  text("conditions")};
  if (json.at("keeps_events").get<bool>()) piece.events.emplace();
  PieceUnpacker(text("values")).fill(piece);
  return piece;
}

}  // namespace detail

MAXPCA_JSON_INLINE std::string format_loss_piece(const LossPiece& piece) {
  // Numbers of 64 bits are texts, since many tools for JSON would round them.
  nlohmann::json json = {{"format", detail::piece_format},
                         {"maxpca", piece.origin.version},
                         {"first_year", piece.first_year},
                         {"last_year", piece.last_year},
                         {"events", piece.event_count},
                         {"keeps_events", piece.events.has_value()},
                         {"model", std::to_string(piece.origin.model)},
                         {"damage", std::to_string(piece.origin.damage)},
                         {"seed", std::to_string(piece.origin.seed)},
                         {"rows_per_year", piece.origin.rows_per_year},
                         {"conditions", piece.origin.conditions}};
  json["values"] = detail::PiecePacker()(piece);
  json["checksum"] = detail::checksum_of(json);
  std::string text = json.dump(2) + '\n';
  if (text.size() > max_file_bytes)
    throw Error("the piece is too large to be read back; draw fewer years in each");
  return text;
}

MAXPCA_JSON_INLINE LossPiece parse_loss_piece(std::string_view text) {
  const nlohmann::json json = detail::parse_json(text);
  if (!json.contains("format") || json["format"] != detail::piece_format)
    throw Error("this is not a piece of losses");
  if (!json.contains("checksum") || json["checksum"] != detail::checksum_of(json))
    throw Error("the piece has been changed or damaged since it was written; draw it again");
  const char* unknown = "the piece is of a form that this version of maxpca does not know";
  try {
    return detail::piece_of(json);
  } catch (const nlohmann::json::exception&) {
    throw Error(unknown);
  } catch (const std::logic_error&) {
    throw Error(unknown);
  }
}

MAXPCA_JSON_INLINE LossPiece read_loss_piece(const Input& input) {
  const std::string text = read_text(input);
  LossPiece piece = detail::naming(input.name(), [&] { return parse_loss_piece(text); });
  piece.place = input.name();
  return piece;
}

}  // namespace maxpca::io
