#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <huff/pieces.hpp>

#include "formats/native/resumer.hpp"

namespace huff::native {

// Reads from unit to unit. Where one fails, it tries the places that the Resumer proposes until
// something verifies again, and all between is one loss.
class PieceWalker final : public PieceReader {
 public:
  PieceWalker(Source& in, const DecodeOptions& options, const Stretch& stretch);

  const Piece* next() override;
  [[nodiscard]] std::optional<std::uint16_t> permissions() const override {
    return verified_.permissions();
  }

  // At the last unit that verified.
  [[nodiscard]] const UnitReader& verified() const { return verified_; }

 private:
  // `failed` is for Resumer::propose().
  std::optional<Error> attempt(UnitReader& reader, std::optional<UnitReader>& failed);
  void take_payload(UnitReader& reader, std::optional<UnitReader>& failed);
  Loss go_past_damage(const Error& cause, std::optional<UnitReader> failed);

  const DecodeOptions options_;
  const std::uint64_t end_bytes_;
  UnitReader verified_;
  SourceWindow window_;
  Resumer resumer_{window_, options_};
  bool has_ended_ = false;
  // What next() gives next, in this order.
  Piece loss_;
  Piece piece_;
  bool has_piece_ = false;
  std::vector<Byte> content_;
};

}  // namespace huff::native
