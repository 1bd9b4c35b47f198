#include <algorithm>
#include <cstdint>
#include <vector>

#include "formats/gzip/checksum.hpp"
#include "formats/gzip/deflate_block.hpp"
#include "formats/gzip/gzip.hpp"

namespace huff::gzip {
namespace {

// The magic, DEFLATE, no flags, no time, no extra flags, an unknown operating system.
constexpr std::array<std::uint8_t, 10> kHeader = {kMagic[0], kMagic[1], 8, 0, 0, 0, 0, 0, 0, 0xFF};

// Writes one member, block by block.
class MemberWriter {
 public:
  void write(std::span<const std::byte> block, bool is_last, Sink& out) {
    if (!started_) {
      out.append(std::as_bytes(std::span(kHeader)));
      started_ = true;
    }
    checksum_.add(block);
    write_block(block, is_last, writer_, out);
    if (is_last) {
      writer_.open(out, 8 * kTrailerBytes);
      writer_.put_number(checksum_.crc, 32);
      writer_.put_number(checksum_.size_bytes, 32);
      writer_.close(out);
    }
  }

 private:
  BitWriter writer_{BitOrder::lsb_first};
  Checksum checksum_;
  bool started_ = false;
};

// A block says whether it is the last, so even a full one waits until a byte follows it.
class GzipEncoder final : public Encoder {
 public:
  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (block_.size() + in.size() <= kMaxBlockBytes) {
      gather(in);
      return in.size();
    }
    const auto rest_of_block = in.first(kMaxBlockBytes - block_.size());
    if (block_.empty()) {
      member_.write(rest_of_block, false, out);
    } else {
      gather(rest_of_block);
      member_.write(block_, false, out);
      block_.clear();
    }
    return rest_of_block.size();
  }

  bool finish(Sink& out) override {
    if (!finished_) {
      member_.write(block_, true, out);
      finished_ = true;
    }
    return true;
  }

 private:
  void gather(std::span<const std::byte> bytes) {
    block_.reserve(kMaxBlockBytes);
    block_.insert(block_.end(), bytes.begin(), bytes.end());
  }

  MemberWriter member_;
  std::vector<std::byte> block_;
  bool finished_ = false;
};

}  // namespace

std::size_t max_encoded_size(std::size_t input_size) {
  const std::size_t blocks = input_size / kMaxBlockBytes + 1;
  return kHeader.size() + input_size + blocks * kMaxBlockGrowthBytes + kTrailerBytes;
}

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& /*options*/) {
  return std::make_unique<GzipEncoder>();
}

void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& /*options*/) {
  MemberWriter member;
  for (; in.size() > kMaxBlockBytes; in = in.subspan(kMaxBlockBytes)) {
    member.write(in.first(kMaxBlockBytes), false, out);
  }
  member.write(in, true, out);
}

}  // namespace huff::gzip
