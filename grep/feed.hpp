#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include <grep/searcher.hpp>

#include "chunk.hpp"

namespace huff::grep {

// An input as the core reads one, with a look at its start.
class InputSource final : public Source {
 public:
  static constexpr std::size_t kHeadBytes = 16;

  // Throws what the input throws.
  explicit InputSource(std::shared_ptr<Input> input);

  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override;
  std::size_t read_some(std::uint64_t offset_bytes, std::span<std::byte> out);

  // Unset for plain data. The name tells where the magic is damaged or the format has none. Throws
  // `unknown_format` for data that is compressed in some other way.
  [[nodiscard]] std::optional<Format> format() const;

 private:
  std::shared_ptr<Input> input_;
  std::array<std::byte, kHeadBytes> head_{};
  std::size_t head_bytes_ = 0;
};

// Gives the original of an input in chunks.
class Feed {
 public:
  virtual ~Feed() = default;

  // Fills a chunk that is clear, perhaps with nothing. Returns whether more may follow. After an
  // exception, the chunk has what came before the fault.
  virtual bool next(Chunk& chunk) = 0;
};

// It also unpacks an original that is compressed itself. `stretch` is for native data.
std::unique_ptr<Feed> open_feed(std::shared_ptr<Input> input, const DecodeOptions& options,
                                const Stretch& stretch);

}  // namespace huff::grep
