// A plane's codes are stored by tree node, not by symbol. The root gets a bitmap with the first bit
// of each symbol's code. The symbols are then dealt to its two children, which do the same. A
// subtree whose leaves all have one depth is a *group*, and stores each symbol's remaining bits as
// one field. Each of these steps moves a whole vector of symbols at once.
#include "entropy/plane_encoder.hpp"

#include <cstring>

#include "entropy/code_design.hpp"
#include "entropy/group_tree.hpp"
#include "entropy/plane_buffers.hpp"

namespace huff::native {
namespace {

// From 7.94 predicted bits a byte on, the table and the rounding of lengths eat the gain.
constexpr std::uint32_t kWorthwhileCost = kCostPerByte - 64;

constexpr Byte kNoRank = 255;

// The escape takes half the codes of the rarest value, which costs hexadecimal digits 1.6%. Where
// no value is rare, there is likely no other, so a code is first tried without it.
bool seems_complete(const Sample& sample) {
  constexpr unsigned kRareShare = 128;
  const auto rare = static_cast<std::uint16_t>(sample.total / kRareShare);
  std::uint16_t rare_values = 0;
  for (const std::uint16_t count : sample.counts.of) {
    rare_values += static_cast<std::uint16_t>(count - 1) < rare ? 1 : 0;
  }
  return rare_values == 0 && sample.values() > 1;
}

// Writes a plane's bitmaps and fields. It works on ranks: each byte's place among the tree's
// leaves from left to right, so that one comparison tells its side at any node.
class TreeWriter {
 public:
  TreeWriter(const PlaneCode& code, Byte* out, const Byte* limit)
      : tree_(code), out_(out), limit_(limit) {
    assign_ranks(code);
  }

  // Returns where the output ends, or null if that would not be below the limit. So it does for a
  // byte without a code, if the code `may_lack` any.
  const Byte* write(Workspace& workspace, Bytes plane, bool may_lack) {
    const TreeBuffers sides(workspace, plane.size());
    cpu_.translate(plane.data(), plane.size(), rank_of_.data(), sides.at[0]);
    const bool lacks = may_lack && std::memchr(sides.at[0], kNoRank, plane.size()) != nullptr;
    return !lacks && write_node(0, sides.at[0], plane.size(), sides.at[1]) ? out_ : nullptr;
  }

 private:
  // Each byte value gets a rank: the escape holds one for each value without a code.
  void assign_ranks(const PlaneCode& code) {
    unsigned rank = 0;
    unsigned start = 0;
    for (std::size_t i = 0; i < tree_.group_count; ++i) {
      const Group& group = tree_.groups[i];
      first_rank_[i] = rank;
      start_[i] = start;
      start += 1U << (kMaxCodeBits - group.depth);
      if (group.field_bits == kEscapeBits) {
        rank += list_escaped(code, &symbol_of_[rank]);
      } else {
        std::memcpy(&symbol_of_[rank], &tree_.symbols[group.first], 1U << kernels::kMaxFieldBits);
        rank += 1U << group.field_bits;
      }
    }
    rank_of_.fill(kNoRank);
    while (rank-- > 0) {
      rank_of_[symbol_of_[rank]] = rank;
    }
  }

  static unsigned list_escaped(const PlaneCode& code, Byte* out) {
    std::array<Byte, 256> has_code{};
    for (std::size_t i = 0; i < code.size; ++i) {
      has_code[code.symbols[i]] = 1;
    }
    unsigned count = 0;
    for (unsigned value = 0; value < 256; ++value) {
      out[count] = value;
      count += has_code[value] ^ 1;
    }
    return count;
  }

  // The first rank under the right child of the inner node that the walk is at.
  [[nodiscard]] Byte split_rank(unsigned depth) const {
    const unsigned middle = start_[next_] + (1U << (kMaxCodeBits - depth - 1));
    std::size_t group = next_ + 1;
    while (start_[group] != middle) {
      ++group;
    }
    return first_rank_[group];
  }

  // `ranks` and `spare` each hold `count` ranks and the slack of the levels below.
  bool write_node(unsigned depth, Byte* ranks, std::size_t count, Byte* spare) {
    const Group& group = tree_.groups[next_];
    const bool is_group = group.depth == depth;
    const std::size_t size_bits = count * (is_group ? group.field_bits : 1);
    if (static_cast<std::ptrdiff_t>((size_bits + 7) / 8) >= limit_ - out_) {
      return false;
    }
    if (is_group) {
      if (group.field_bits == kEscapeBits) {
        cpu_.translate(ranks, count, symbol_of_.data(), out_);
      } else if (group.field_bits != 0) {
        cpu_.pack(ranks, count, first_rank_[next_], group.field_bits, out_);
      }
      ++next_;
      out_ += clear_padding(out_, size_bits);
      return true;
    }

    const bool left_is_leaf = group.depth == depth + 1 && group.field_bits == 0;
    const std::size_t ones = cpu_.partition(ranks, count, split_rank(depth), out_,
                                            left_is_leaf ? nullptr : ranks, spare);
    out_ += clear_padding(out_, size_bits);
    return write_node(depth + 1, ranks, count - ones, spare + round_up_to_stride(ones)) &&
           write_node(depth + 1, spare, ones, ranks);
  }

  const kernels::Kernels& cpu_ = kernels::active();
  const GroupTree tree_;
  // By group: its first rank, and where it starts in the code space.
  std::array<Byte, std::tuple_size_v<decltype(GroupTree::groups)>> first_rank_;
  std::array<std::uint16_t, std::tuple_size_v<decltype(GroupTree::groups)>> start_;
  std::array<Byte, 256> rank_of_;
  ByteList symbol_of_;
  std::size_t next_ = 0;  // The leftmost group not yet written.
  Byte* out_;
  const Byte* limit_;
};

}  // namespace

CodedPlane encode_plane(Workspace& workspace, Bytes plane, Sample&& sample, Byte* out) {
  if (is_run(plane)) {
    *out = plane[0];
    return {BlockType::run, 1};
  }
  if (sample.is_exact || sample.cost() < kWorthwhileCost * sample.total) {
    sample.refine(plane);
    const auto write = [&](bool may_escape) {
      PlaneCode code;
      return design_code(sample, may_escape, code)
                 ? TreeWriter(code, out + write_code_table(code, out), out + plane.size())
                       .write(workspace, plane, !may_escape && !sample.is_exact)
                 : nullptr;
    };
    const Byte* end = sample.is_exact || seems_complete(sample) ? write(false) : nullptr;
    end = end == nullptr && !sample.is_exact ? write(true) : end;
    if (end != nullptr) {
      return {BlockType::huffman, static_cast<std::size_t>(end - out)};
    }
  }
  std::memcpy(out, plane.data(), plane.size());
  return {BlockType::stored, plane.size()};
}

}  // namespace huff::native
