#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include <huff/error.hpp>
#include <huff/stream.hpp>

#include "formats/field_buffer.hpp"
#include "formats/table.hpp"

namespace huff {

// Stands in front of every decoder. It chooses the format by its magic, or holds the magic against
// the format that was named, and says what an input that fits none seems to be.
class DetectingDecoder final : public Decoder {
 public:
  explicit DetectingDecoder(const DecodeOptions& options);

  std::size_t write(std::span<const std::byte> in, Sink& out) override;
  bool finish(Sink& out) override;

  [[nodiscard]] Format format() const override;
  [[nodiscard]] std::optional<std::uint16_t> permissions() const override;
  [[nodiscard]] bool is_verified() const override;

 private:
  // Enough to tell base64 from words.
  static constexpr std::size_t kHeadBytes = 64;

  [[nodiscard]] bool is_allowed(const FormatRow& row) const;
  [[nodiscard]] std::optional<std::string> likeness() const;
  [[nodiscard]] Error refusal() const;
  [[nodiscard]] Error with_likeness(const Error& error) const;

  DecodeOptions options_;
  FieldBuffer<kHeadBytes> head_;  // The start of the input, as far as it has been offered.
  std::uint64_t taken_bytes_ = 0;
  std::unique_ptr<Decoder> decoder_;
};

}  // namespace huff
