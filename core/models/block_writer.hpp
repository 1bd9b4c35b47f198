#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "models/block_header.hpp"
#include "models/bytes/chunk_encoder.hpp"

namespace huff::native {

struct CodedSegment {
  std::size_t size_bytes;
  std::uint32_t digest;
};

// Lines up a segment's blocks: writes their headers, and digests each while it is in the cache.
class BlockWriter {
 public:
  BlockWriter(Bytes content, Byte* out) : content_(content), out_(out), end_(out) {}

  // How much of the content is in blocks, and the rest of it.
  [[nodiscard]] std::size_t done_bytes() const { return done_bytes_; }
  [[nodiscard]] Bytes rest() const { return content_.subspan(done_bytes_); }

  [[nodiscard]] std::size_t header_bytes() const { return block_header_bytes(content_.size()); }
  // Of the blocks so far.
  [[nodiscard]] std::size_t size_bytes() const { return end_ - out_; }

  // Where a model writes the next block's payload. Nothing counts until it calls add().
  [[nodiscard]] Byte* payload() const { return end_ + header_bytes(); }
  // Takes the block at payload(), whose content is the start of rest().
  void add(const Block& block);
  // Takes blocks whose payloads lie from `first_payload` on, header_bytes() apart. One that is
  // stored, or a run of one byte, joins a block of its kind before it.
  void add(const CodedChunk& chunk, const Byte* first_payload);

  // The blocks since `start`, an earlier copy of this writer, are one way to code their content.
  // `write_other` adds another way, or nothing. The smaller stays, and of two equal ones the other.
  template <typename Write>
  void keep_smaller(Workspace& workspace, const BlockWriter& start, Write write_other) {
    const BlockWriter first = *this;
    const Buffer saved(workspace, first.end_ - start.end_);
    std::copy(start.end_, first.end_, saved.data());
    *this = start;
    close_last();
    write_other();
    if (done_bytes_ != first.done_bytes_ || end_ > first.end_) {
      std::copy_n(saved.data(), first.end_ - start.end_, start.end_);
      *this = first;
    }
  }

  // Call once rest() is empty. The blocks are then one, or no larger than their content.
  CodedSegment finish();

 private:
  [[nodiscard]] bool continues_last(const Block& block) const;
  void close_last();

  Bytes content_;
  Byte* out_;
  Byte* end_;
  std::size_t done_bytes_ = 0;
  std::uint32_t digest_ = 0;
  // It ends at `end_`, and may still grow, so its header is not written yet.
  Block last_{BlockType::none, 0, 0};
};

}  // namespace huff::native
