#include "models/block_writer.hpp"

#include <cstring>

namespace huff::native {

void BlockWriter::add(const Block& block) {
  close_last();
  last_ = block;
  digest_ = digest_body(digest_, block, payload(), rest().data());
  end_ = payload() + block.payload_bytes;
  done_bytes_ += block.content_bytes;
}

void BlockWriter::add(const CodedChunk& chunk, const Byte* first_payload) {
  const Byte* coded = first_payload;
  for (const Block& block : chunk) {
    if (coded != payload()) {
      std::memmove(payload(), coded, block.payload_bytes);
    }
    if (continues_last(block)) {
      const std::size_t stored_bytes = block.type == BlockType::stored ? block.content_bytes : 0;
      digest_ = digest_body(digest_, block, payload(), rest().data());
      end_ = std::copy_n(rest().data(), stored_bytes, end_);
      last_.content_bytes += block.content_bytes;
      last_.payload_bytes += stored_bytes;
      done_bytes_ += block.content_bytes;
    } else {
      add(block);
    }
    coded += block.payload_bytes + header_bytes();
  }
}

CodedSegment BlockWriter::finish() {
  if (last_.content_bytes != content_.size() && end_ > out_ + content_.size()) {
    // The blocks did not earn their headers.
    *this = BlockWriter(content_, out_);
    std::memcpy(payload(), content_.data(), content_.size());
    add({BlockType::stored, content_.size(), content_.size()});
  }
  close_last();
  return {size_bytes(), digest_};
}

bool BlockWriter::continues_last(const Block& block) const {
  return block.type == last_.type && (block.type == BlockType::stored ||
                                      (block.type == BlockType::run && *payload() == end_[-1]));
}

void BlockWriter::close_last() {
  if (last_.type != BlockType::none) {
    write_block_header(last_, end_ - last_.payload_bytes - header_bytes(), header_bytes());
    digest_ = digest_header(digest_, last_, header_bytes());
    last_.type = BlockType::none;
  }
}

}  // namespace huff::native
