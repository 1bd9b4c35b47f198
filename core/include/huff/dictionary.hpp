#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

namespace huff {

namespace native {
class History;
}

// Any bytes that the data resembles: a file that zstd's trainer made, or the data's previous
// version. Data that was encoded with a dictionary decodes only with the same bytes.
//
// It is immutable, and any threads may share it. A copy is cheap and shares all with the original.
// The first call that needs an index or a code builds it, so a decoder pays for no index.
class Dictionary {
 public:
  // More is `too_large`.
  static constexpr std::uint64_t kMaxBytes = std::uint64_t{4} << 30;

  // Copies the bytes.
  explicit Dictionary(std::span<const std::byte> bytes);

  // Refers to the bytes where they lie, such as in a mapped file. They must stay there, unchanged,
  // until the last copy of the dictionary ends. That copy releases `owner`.
  static Dictionary borrow(std::span<const std::byte> bytes,
                           std::shared_ptr<const void> owner = nullptr);

  [[nodiscard]] std::span<const std::byte> bytes() const;

  // What encoded data names it by: the ID in a trained file's header, which is also the one in zstd
  // frames, or else the CRC-32C of the bytes. Messages show it in decimal, as zstd does.
  [[nodiscard]] std::uint32_t id() const;

  // Whether it starts with the header of zstd's dictionary format.
  [[nodiscard]] bool is_trained() const;

  // For the library's own use.
  [[nodiscard]] const native::History& history() const { return *history_; }

 private:
  Dictionary(std::span<const std::byte> bytes, std::shared_ptr<const void> owner);

  std::shared_ptr<const native::History> history_;
};

// Lets a decoder choose among many dictionaries, by the ID in the data.
class DictionaryLookup {
 public:
  virtual ~DictionaryLookup() = default;

  // Null if there is none. The result must outlive the decoder. It is called when a stream names
  // another ID than the last, from within a call on the decoder, and on that call's thread.
  virtual const Dictionary* find(std::uint32_t id) = 0;
};

// The ID of the dictionary that native data needs, if `start` holds the header of its first stream
// (64 bytes always do) and that names one.
std::optional<std::uint32_t> dictionary_id(std::span<const std::byte> start);

}  // namespace huff
