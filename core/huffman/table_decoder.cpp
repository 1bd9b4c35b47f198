// A code cannot be found before the one in front of it is decoded, so a single reader spends most
// of its time waiting for table look-ups. A chunk is therefore read by several lanes at once. Only
// the first starts on a known code boundary. The others guess, and Huffman codes soon fall into
// step: from the first boundary that a lane shares with the true reading, its symbols are right.
// A lane that never falls into step costs time, but cannot change the result.

#include "huffman/table_decoder.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "huffman/bit_reader.hpp"
#include "kernels/per_cpu.hpp"

namespace huff {
namespace {

constexpr std::size_t kLanes = 5;

// Lanes start a multiple of this apart, which every length from 1 to 8 divides. Codes of one
// length never fall into step, so they must start in step.
constexpr std::size_t kLaneStepBits = 840;

// Below this share of a chunk for each lane, joining them costs more than they save.
constexpr std::size_t kMinLaneBits = 2 * kLaneStepBits;

// A round is the look-ups that one peek can serve.
constexpr unsigned kRoundLookups = BitReader::kPeekBits / DecodeTable::kIndexBits;
constexpr unsigned kRoundBits = kRoundLookups * DecodeTable::kIndexBits;

// A code has at least one bit, so a lane yields no more symbols than it reads bits. Each look-up
// stores a whole word.
struct Memory {
  static constexpr std::size_t kChunkBits = TableDecoder::kMaxChunkBytes * 8;
  static constexpr std::size_t kStoreBytes = sizeof(std::uint32_t);

  std::array<std::byte, TableDecoder::kMaxChunkBytes + BitReader::kSlackBytes> chunk;
  std::array<std::byte, kChunkBits + kStoreBytes> symbols;
  std::array<std::array<std::byte, kChunkBits / kLanes + kStoreBytes>, kLanes - 1> guesses;
};

// A reading of the chunk, and where its next symbol goes.
struct Lane {
  [[nodiscard]] std::size_t position_bits() const { return bits.position_bits(); }

  BitReader bits;
  std::byte* out;
};

// Moves lanes over one chunk. It decodes whole codes of bytes only: a lane is blocked by the end
// marker and by a code that the chunk cuts off.
class LaneRunner {
 public:
  LaneRunner(const CodeTree& tree, const DecodeTable& table, std::size_t end_bits)
      : tree_(tree), table_(table), end_bits_(end_bits) {}

  // Runs `lane` until it is blocked or within a round of the chunk's end.
  void run_to_end(Lane& lane, Memory& scratch) const {
    const std::size_t lane_bits =
        (end_bits_ - lane.position_bits()) / kLanes / kLaneStepBits * kLaneStepBits;
    if (lane_bits >= kMinLaneBits) {
      std::array<Lane, kLanes> starts = {lane};
      for (std::size_t i = 1; i < kLanes; ++i) {
        starts[i] = {starts[i - 1].bits, scratch.guesses[i - 1].data()};
        starts[i].bits.skip(lane_bits);
      }
      const std::array<Lane, kLanes> ends = run(starts, lane_bits);
      lane = ends[0];
      for (std::size_t i = 1; i < kLanes; ++i) {
        run_alone(lane, starts[i].position_bits());
        adopt(lane, starts[i], ends[i]);
      }
    }
    run_alone(lane, end_bits_);
  }

 private:
  // The slow path: follows the tree bit by bit. Returns a leaf, or an inner node at the chunk's
  // end.
  [[nodiscard]] CodeTree::Node walk(BitReader& bits) const {
    CodeTree::Node node = tree_.root();
    while (!CodeTree::is_leaf(node) && bits.position_bits() < end_bits_) {
      node = tree_.child(node, bits.read_bit());
    }
    return node;
  }

  // Decodes one code of any length. Returns false, and leaves the lane, if it is blocked.
  bool step(Lane& lane) const {
    BitReader bits = lane.bits;
    const CodeTree::Node node = walk(bits);
    if (node >= kEndMarker) {
      return false;
    }
    lane.bits = bits;
    *lane.out++ = static_cast<std::byte>(node);
    return true;
  }

  // Each lane needs kRoundBits before the chunk's end. An empty entry moves nothing, so a lane
  // that meets a code which the table lacks waits in front of it. Returns false if one is blocked.
  template <std::size_t kCount>
  bool round(const DecodeTable& table, std::array<Lane, kCount>& lanes) const {
    // The top bit travels down with the others, and so counts how many were used.
    constexpr std::uint64_t kTopBit = std::uint64_t{1} << 63;
    std::array<std::uint64_t, kCount> next_bits;
    for (std::size_t i = 0; i < kCount; ++i) {
      next_bits[i] = lanes[i].bits.peek() | kTopBit;
    }
#pragma GCC unroll 4
    for (unsigned lookup = 0; lookup < kRoundLookups; ++lookup) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < kCount; ++i) {
        const DecodeTable::Entry entry = table[next_bits[i]];
        next_bits[i] >>= entry.length_bits();
        const std::uint32_t symbols = entry.symbols();
        std::memcpy(lanes[i].out, &symbols, sizeof symbols);
        lanes[i].out += entry.size();
      }
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kCount; ++i) {
      lanes[i].bits.skip(std::countl_zero(next_bits[i]));
    }
    bool running = true;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kCount; ++i) {
      if (next_bits[i] >= kTopBit) [[unlikely]] {
        running &= step(lanes[i]);
      }
    }
    return running;
  }

  // Runs the lanes until one is blocked, or has less than a round left of its `length_bits`.
  template <std::size_t kCount>
  [[nodiscard]] std::array<Lane, kCount> run(const std::array<Lane, kCount>& starts,
                                             std::size_t length_bits) const {
    std::array<Lane, kCount> ends;
    kernels::on_active_cpu([&] {
      const DecodeTable& table = table_;
      std::array<Lane, kCount> lanes = starts;
      const auto has_round_left = [&] {
        bool all = true;
#pragma GCC unroll 8
        for (std::size_t i = 0; i < kCount; ++i) {
          all &= lanes[i].position_bits() + kRoundBits <= starts[i].position_bits() + length_bits;
        }
        return all;
      };
      while (has_round_left() && round(table, lanes)) {
      }
      ends = lanes;
    });
    return ends;
  }

  void run_alone(Lane& lane, std::size_t stop_bits) const {
    if (lane.position_bits() < stop_bits) {
      lane = run<1>({lane}, stop_bits - lane.position_bits())[0];
    }
  }

  // Looks for a code boundary that `lane` shares with the guess that ran from `guess` to
  // `guess_end`. If there is one, `lane` takes over the guess's symbols from there.
  void adopt(Lane& lane, Lane guess, const Lane& guess_end) const {
    // The search goes code by code, so it gives up before it costs more than the guess can save.
    const std::size_t give_up_bits =
        guess.position_bits() + (guess_end.position_bits() - guess.position_bits()) / 4;
    while (lane.position_bits() != guess.position_bits()) {
      Lane& behind = lane.position_bits() < guess.position_bits() ? lane : guess;
      if (behind.position_bits() >= give_up_bits || !step(behind)) {
        return;
      }
    }
    lane = {guess_end.bits, std::copy(guess.out, guess_end.out, lane.out)};
  }

  const CodeTree& tree_;
  const DecodeTable& table_;
  std::size_t end_bits_;
};

}  // namespace

TableDecoder::TableDecoder(const CodeTree& tree, BitOrder order)
    : tree_(tree), table_(tree), order_(order), node_(tree.root()) {}

TableDecoder::ChunkBuffer::ChunkBuffer(Workspace& workspace) : Buffer(workspace, sizeof(Memory)) {}

TableDecoder::Result TableDecoder::decode(const ChunkBuffer& buffer, std::span<const std::byte> in,
                                          std::size_t skip_bits) {
  Memory& scratch = *reinterpret_cast<Memory*>(buffer.data());
  const auto chunk = std::span(scratch.chunk).first(std::min(in.size(), kMaxChunkBytes));
  std::copy_n(in.data(), chunk.size(), chunk.data());
  std::fill_n(chunk.data() + chunk.size(), BitReader::kSlackBytes, std::byte{0});
  if (order_ == BitOrder::msb_first) {
    mirror(chunk);
  }

  // Bit by bit through the code that the last chunk cut off, then by table, then bit by bit
  // through the few codes that the table had to leave.
  const std::size_t end_bits = chunk.size() * 8;
  Lane lane = {BitReader(chunk.data(), skip_bits), scratch.symbols.data()};
  bool used_table = false;
  while (node_ != kEndMarker && lane.position_bits() < end_bits) {
    if (node_ == tree_.root() && !used_table) {
      LaneRunner(tree_, table_, end_bits).run_to_end(lane, scratch);
      used_table = true;
      continue;
    }
    node_ = tree_.child(node_, lane.bits.read_bit());
    if (node_ < kEndMarker) {
      *lane.out++ = static_cast<std::byte>(node_);
      node_ = tree_.root();
    }
  }
  return {{scratch.symbols.data(), lane.out}, (lane.position_bits() + 7) / 8, node_ == kEndMarker};
}

}  // namespace huff
