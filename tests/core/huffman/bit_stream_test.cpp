// The tree builder, the bit writer and the table decoder, held against slow models of each.

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>

#include "huffman/bit_writer.hpp"
#include "huffman/table_decoder.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"

namespace huff::test {
namespace {

constexpr std::array kOrders = {BitOrder::lsb_first, BitOrder::msb_first};

using Codes = std::array<std::string, kSymbolCount>;

Codes codes_of(const CodeTree& tree) {
  Codes codes;
  std::vector<std::pair<CodeTree::Node, std::string>> open = {{tree.root(), ""}};
  while (!open.empty()) {
    const auto [node, path] = open.back();
    open.pop_back();
    if (CodeTree::is_leaf(node)) {
      codes[node] = path;
    } else {
      open.emplace_back(tree.child(node, 0), path + '0');
      open.emplace_back(tree.child(node, 1), path + '1');
    }
  }
  return codes;
}

// The rule of the classic formats, step by step as it is worded.
Codes model_codes(const SymbolCounts& counts) {
  struct Node {
    std::uint64_t weight;
    std::vector<std::size_t> symbols;
  };
  std::vector<Node> nodes;
  for (std::size_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] != 0) {
      nodes.push_back({counts[symbol], {symbol}});
    }
  }
  std::stable_sort(nodes.begin(), nodes.end(),
                   [](const Node& a, const Node& b) { return a.weight < b.weight; });
  Codes codes;
  while (nodes.size() > 1) {
    Node joined = {nodes[0].weight + nodes[1].weight, {}};
    for (const std::size_t side : {0, 1}) {
      for (const std::size_t symbol : nodes[side].symbols) {
        codes[symbol].insert(codes[symbol].begin(), side == 0 ? '0' : '1');
        joined.symbols.push_back(symbol);
      }
    }
    nodes.erase(nodes.begin(), nodes.begin() + 2);
    nodes.insert(std::find_if(nodes.begin(), nodes.end(),
                              [&](const Node& node) { return node.weight >= joined.weight; }),
                 joined);
  }
  return codes;
}

std::string spelled(const Bytes& symbols, const CodeTree& tree) {
  const Codes codes = codes_of(tree);
  std::string bits;
  for (const std::byte symbol : symbols) {
    bits += codes[std::to_integer<std::size_t>(symbol)];
  }
  return bits;
}

Bytes packed(const std::string& bits, BitOrder order) {
  Bytes bytes((bits.size() + 7) / 8);
  for (std::size_t i = 0; i < bits.size(); ++i) {
    const std::size_t place = order == BitOrder::lsb_first ? i % 8 : 7 - i % 8;
    bytes[i / 8] |= static_cast<std::byte>((bits[i] - '0') << place);
  }
  return bytes;
}

CodeTree tree_for(const Bytes& symbols, bool with_end_marker) {
  SymbolCounts counts{};
  add_counts(symbols, counts);
  counts[kEndMarker] = with_end_marker ? 1 : 0;
  ++counts[0];
  ++counts[1];
  return classic_tree(counts);
}

Bytes symbols_below(std::size_t limit, std::size_t size, std::uint32_t seed) {
  Bytes symbols = random_bytes(size, seed);
  for (std::byte& symbol : symbols) {
    symbol = static_cast<std::byte>(std::to_integer<std::size_t>(symbol) % limit);
  }
  return symbols;
}

void expect_written_as_spelled(const Bytes& symbols, const CodeTree& tree) {
  const CodeBook book(tree);
  const std::string bits = spelled(symbols, tree);
  const GuardedBuffer in(symbols);
  for (const BitOrder order : kOrders) {
    for_each_cpu([&](Cpu cpu) {
      VectorSink out;
      BitWriter writer(order);
      writer.open(out, bits.size());
      writer.put_codes(in.bytes(), book);
      writer.pad();
      writer.close(out);
      EXPECT_TRUE(out.bytes == packed(bits, order)) << name(cpu) << ", " << symbols.size();
    });
  }
}

// The tree must have an end marker.
void expect_decoded(const Bytes& symbols, const CodeTree& tree, std::size_t piece_bytes) {
  const std::string bits = spelled(symbols, tree) + codes_of(tree)[kEndMarker];
  for (const BitOrder order : kOrders) {
    Bytes stream = packed(bits, order);
    const std::size_t stream_bytes = stream.size();
    const Bytes rubbish = random_bytes(2000, 1);
    stream.insert(stream.end(), rubbish.begin(), rubbish.end());
    for_each_cpu([&](Cpu cpu) {
      TableDecoder decoder(tree, order);
      Bytes result;
      std::size_t offset = 0;
      for (bool ended = false; !ended && offset < stream.size();) {
        const huff::TableDecoder::ChunkBuffer room(huff::Workspace::of_thread());
        const auto chunk = decoder.decode(
            room, std::span(stream).subspan(offset, std::min(piece_bytes, stream.size() - offset)));
        result.insert(result.end(), chunk.symbols.begin(), chunk.symbols.end());
        offset += chunk.used_bytes;
        ended = chunk.ended;
      }
      EXPECT_TRUE(result == symbols) << name(cpu) << ", pieces of " << piece_bytes;
      EXPECT_EQ(offset, stream_bytes);
    });
  }
}

TEST(ClassicTree, GivesTheWorkedExample) {
  SymbolCounts counts{};
  add_counts(bytes_of("aaaabbbccd"), counts);
  const Codes codes = codes_of(classic_tree(counts));
  EXPECT_EQ(codes['a'] + ' ' + codes['b'] + ' ' + codes['c'] + ' ' + codes['d'], "0 11 101 100");
}

TEST(ClassicTree, BreaksTiesAsTheRuleSays) {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    SymbolCounts counts{};
    const std::uint64_t unit = seed % 2 == 0 ? 1 : std::uint64_t{1} << 40;
    std::generate(counts.begin(), counts.end(), [&] { return random() % (2 + seed / 8) * unit; });
    ASSERT_EQ(codes_of(classic_tree(counts)), model_codes(counts)) << seed;
  }
}

TEST(BitWriter, WritesEverySizeAroundItsGroupsAndBatches) {
  const Bytes symbols = skewed_bytes(2200, 5);
  const CodeTree tree = tree_for(symbols, false);
  for (const int start : {0, 1000, 2040}) {
    for (int size = start; size < start + 135; ++size) {
      expect_written_as_spelled({symbols.begin(), symbols.begin() + size}, tree);
    }
  }
}

TEST(BitWriter, WritesTheLongestCodesThat64BitCountsCanGive) {
  constexpr std::size_t kSymbols = 90;
  SymbolCounts counts = {1, 1, 1, 3};
  for (std::size_t symbol = 4; symbol < kSymbols; ++symbol) {
    counts[symbol] = counts[symbol - 1] + counts[symbol - 2];
  }
  const CodeTree tree = classic_tree(counts);
  ASSERT_EQ(CodeBook(tree).max_length_bits(), kSymbols - 1);
  expect_written_as_spelled(symbols_below(kSymbols, 5000, 1), tree);
  // Runs of every length of code, alone and between the shortest.
  for (std::size_t symbol = 0; symbol < kSymbols; ++symbol) {
    Bytes run(150, static_cast<std::byte>(symbol));
    for (std::size_t i = 70; i < 140; ++i) {
      run[i] = i % 7 == 0 ? run[i] : std::byte{kSymbols - 1};
    }
    expect_written_as_spelled(run, tree);
  }
}

TEST(TableDecoder, ReadsSeededStreamsInAnyPieces) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    const Bytes symbols = skewed_bytes(70'000, seed);
    const CodeTree tree = tree_for(symbols, true);
    expect_decoded(symbols, tree, SIZE_MAX);
    expect_decoded(symbols, tree, 1 + seed * seed * 17);
  }
}

TEST(TableDecoder, ReadsOneBitCodesThatFillItsScratch) {
  const Bytes symbols(3 * 8 * TableDecoder::kMaxChunkBytes, std::byte{7});
  expect_decoded(symbols, tree_for(symbols, true), SIZE_MAX);
}

TEST(TableDecoder, ReadsCodesOfOneLength) {
  for (const std::size_t alphabet : {3, 7, 31, 63, 127, 255, 256}) {
    const Bytes symbols = symbols_below(alphabet, 40'000, 2);
    expect_decoded(symbols, tree_for(symbols, true), SIZE_MAX);
  }
}

TEST(TableDecoder, ReadsARunOnWhichGuessesNeverFallIntoStep) {
  // The code of 0 is all ones, so a lane that starts inside one stays out of step.
  for (const CodeTree::Node length_bits : {9, 11, 13, 23}) {
    CodeTree tree;
    CodeTree::Node node = tree.join(kEndMarker, 0);
    for (CodeTree::Node symbol = 1; symbol < length_bits; ++symbol) {
      node = tree.join(symbol, node);
    }
    expect_decoded(Bytes(30'000, std::byte{0}), tree, SIZE_MAX);
  }
}

TEST(TableDecoder, ReadsATree256LevelsDeep) {
  CodeTree tree;
  CodeTree::Node node = kEndMarker;
  for (CodeTree::Node symbol = 0; symbol < 256; ++symbol) {
    node = symbol % 3 == 0 ? tree.join(node, symbol) : tree.join(symbol, node);
  }
  for (const std::size_t piece_bytes : {std::size_t{1}, std::size_t{31}, SIZE_MAX}) {
    expect_decoded(random_bytes(3000, 3), tree, piece_bytes);
  }
}

TEST(TableDecoder, StopsAtAShortEndMarkerInAnyLane) {
  SymbolCounts counts = {5, 4, 3, 2, 1};
  counts[kEndMarker] = 6;  // Guesses that are out of step meet it all the time.
  for (std::size_t size = 0; size < 30'000; size += 1499) {
    expect_decoded(symbols_below(5, size, 4), classic_tree(counts), SIZE_MAX);
  }
}

}  // namespace
}  // namespace huff::test
