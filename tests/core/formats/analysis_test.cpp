#include <gtest/gtest.h>

#include "outcome.hpp"

namespace huff::test {
namespace {

Analysis analysis_of(std::span<const std::byte> in, std::size_t piece_bytes = SIZE_MAX) {
  Analyzer analyzer;
  while (!in.empty()) {
    const auto piece = in.first(std::min(piece_bytes, in.size()));
    analyzer.write(piece);
    in = in.subspan(piece.size());
  }
  return analyzer.finish();
}

TEST(Analyzer, DescribesTheWorkedExample) {
  const Analysis analysis = analysis_of(bytes_of("aaaabbbccd"));
  EXPECT_EQ(analysis.original_bytes, 10);
  EXPECT_NEAR(analysis.entropy_bits_per_byte, 1.8464, 0.0001);
  EXPECT_DOUBLE_EQ(analysis.mean_code_bits, 1.9);
  std::string table;
  for (const SymbolCode& symbol : analysis.symbols) {
    table +=
        static_cast<char>(symbol.byte) + std::to_string(symbol.count) + '=' + symbol.code + ' ';
  }
  EXPECT_EQ(table, "a4=0 b3=11 c2=101 d1=100 ");
}

TEST(Analyzer, GivesNoBitsToTheEmptyInputOrALoneSymbol) {
  EXPECT_TRUE(analysis_of({}).symbols.empty());
  EXPECT_EQ(analysis_of(Bytes(5)).symbols.at(0).code, "");
  for (const Analysis& analysis : {analysis_of({}), analysis_of(Bytes(5))}) {
    EXPECT_EQ(analysis.entropy_bits_per_byte, 0);
    EXPECT_EQ(analysis.mean_code_bits, 0);
  }
}

TEST(Analyzer, GivesTheExactSizeInEveryFormat) {
  for (const Bytes& plain :
       {Bytes(), Bytes(1), Bytes(70'000), random_bytes(0xFFFF, 1), deepest_tree_bytes(20),
        skewed_bytes(999, 2), joined({skewed_bytes(200'000, 3), random_bytes(100'000, 4)})}) {
    const Analysis analysis = analysis_of(plain, 7777);
    for (std::size_t i = 0; i < kFormats.size(); ++i) {
      EXPECT_EQ(analysis.compressed_bytes[i], encoded(plain, {.format = kFormats[i]}).size())
          << name(kFormats[i]) << ", " << plain.size();
    }
  }
}

TEST(SpaceSaving, IsNegativeForGrowthAndUnsetForNothing) {
  EXPECT_EQ(space_saving(1000, 590), 41.0);
  EXPECT_EQ(space_saving(10, 24), -140.0);
  EXPECT_EQ(space_saving(0, 20), std::nullopt);
}

}  // namespace
}  // namespace huff::test
