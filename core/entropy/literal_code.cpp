// zstd's trainer counts the literals of its samples, and stores their Huffman code in the file.
// RFC 8878 specifies how (4.2.1 and 4.1.1): each byte has a weight, and the list of weights is
// coded with a small table of states (FSE). Only the lengths of the codes are taken from it.
#include "entropy/literal_code.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include "huffman/code_lengths.hpp"

namespace huff::native {
namespace {

// Bits outside `bytes` are zero.
unsigned bits_at(Bytes bytes, int first_bit, int size_bits) {
  unsigned value = 0;
  for (int bit = std::max(first_bit, 0); bit < first_bit + size_bits; ++bit) {
    if (bit < 8 * std::ssize(bytes)) {
      value |= (bytes[bit / 8] >> bit % 8 & 1U) << (bit - first_bit);
    }
  }
  return value;
}

// How many of the 2^state_bits states each weight has, where -1 is one state at the table's end.
// Moves `bit` past them.
std::vector<int> read_shares(Bytes bytes, int state_bits, int& bit) {
  std::vector<int> shares;
  for (int left = 1 << state_bits; left > 0 && shares.size() <= LiteralCode::kMaxBits;) {
    // The value is at most left + 1, and the lowest ones take a bit less.
    const int size_bits = static_cast<int>(std::bit_width(left + 1U));
    const int short_values = (1 << size_bits) - 2 - left;
    int value = static_cast<int>(bits_at(bytes, bit, size_bits - 1));
    bit += size_bits - 1;
    if (value >= short_values && bits_at(bytes, bit++, 1) != 0) {
      value += (1 << (size_bits - 1)) - short_values;
    }
    shares.push_back(value - 1);
    left -= std::abs(value - 1);
    for (unsigned zeros = 3; value == 1 && zeros == 3; bit += 2) {
      zeros = bits_at(bytes, bit, 2);
      shares.resize(shares.size() + zeros);
    }
    if (left == 0) {
      return shares;
    }
  }
  return {};
}

struct State {
  unsigned weight;
  int size_bits;   // So many bits of the stream,
  unsigned first;  // added to this, give the next state.
};

std::vector<State> make_states(const std::vector<int>& shares, int state_bits) {
  const unsigned count = 1U << state_bits;
  std::vector<State> states(count);
  std::vector<unsigned> ranks;
  unsigned spread_count = count;
  for (unsigned weight = 0; weight < shares.size(); ++weight) {
    ranks.push_back(std::abs(shares[weight]));
    if (shares[weight] < 0) {
      states[--spread_count].weight = weight;
    }
  }
  for (unsigned weight = 0, at = 0; weight < shares.size(); ++weight) {
    for (int i = 0; i < shares[weight]; ++i) {
      states[at].weight = weight;
      do {
        at = (at + count / 2 + count / 8 + 3) % count;
      } while (at >= spread_count);
    }
  }
  for (State& state : states) {
    const unsigned rank = ranks[state.weight]++;
    state.size_bits = state_bits + 1 - static_cast<int>(std::bit_width(rank));
    state.first = (rank << state.size_bits) - count;
  }
  return states;
}

// The weights of the bytes 0 to 254. Two states take turns, and read the stream from its end.
std::optional<std::array<unsigned, 256>> read_weights(Bytes bytes) {
  const int state_bits = 5 + static_cast<int>(bits_at(bytes, 0, 4));
  if (state_bits > 6) {
    return std::nullopt;
  }
  int bit = 4;
  const std::vector<int> shares = read_shares(bytes, state_bits, bit);
  if (shares.empty() || (bit + 7) / 8 >= std::ssize(bytes) || bytes.back() == 0) {
    return std::nullopt;
  }
  const std::vector<State> states = make_states(shares, state_bits);
  const Bytes stream = bytes.subspan((bit + 7) / 8);
  bit = 8 * static_cast<int>(stream.size()) - 1 - std::countl_zero(stream.back());
  const auto read = [&](int size_bits) { return bits_at(stream, bit -= size_bits, size_bits); };
  unsigned turns[] = {read(state_bits), read(state_bits)};
  std::array<unsigned, 256> weights{};
  for (std::size_t value = 0; value < 255; ++value) {
    const State& state = states[turns[value % 2]];
    weights[value] = state.weight;
    turns[value % 2] = state.first + read(state.size_bits);
  }
  return weights;
}

// A byte of weight w fills 2^(w - 1) places of the code, and byte 255 fills it up to a power of
// two.
std::optional<std::array<Byte, 256>> read_lengths(Bytes tables) {
  // From 128 on, the first byte announces a plain list, which is too short for all bytes.
  if (tables.empty() || tables[0] >= 128 || tables[0] >= tables.size()) {
    return std::nullopt;
  }
  auto weights = read_weights(tables.subspan(1, tables[0]));
  if (!weights || std::count(weights->begin(), weights->end(), 0U) != 1) {
    return std::nullopt;
  }
  unsigned places = 0;
  for (const unsigned weight : *weights) {
    places += 1U << weight >> 1;
  }
  const unsigned longest_bits = std::bit_width(places);
  const unsigned rest = (1U << longest_bits) - places;
  if (longest_bits > LiteralCode::kMaxBits || !std::has_single_bit(rest)) {
    return std::nullopt;
  }
  weights->back() = std::bit_width(rest);
  std::array<Byte, 256> lengths_bits;
  std::transform(weights->begin(), weights->end(), lengths_bits.begin(),
                 [&](unsigned weight) { return longest_bits + 1 - weight; });
  return lengths_bits;
}

}  // namespace

LiteralCode::LiteralCode(Bytes tables) {
  lengths_bits.fill(8);
  if (const auto trained = read_lengths(tables)) {
    lengths_bits = *trained;
    is_trained = true;
  }
  canonical_codes(lengths_bits, codes);
  for (std::size_t value = 0; value < codes.size(); ++value) {
    const Byte length_bits = lengths_bits[value];
    for (std::size_t bits = codes[value]; bits < by_next_bits.size(); bits += 1U << length_bits) {
      by_next_bits[bits] = {length_bits, static_cast<Byte>(value)};
    }
  }
}

}  // namespace huff::native
