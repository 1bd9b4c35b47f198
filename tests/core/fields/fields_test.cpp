// The field model from outside: what comes back, and how small it is.
#include <gtest/gtest.h>

#include <random>

#include "native/samples.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"

namespace huff::test {
namespace {

constexpr std::array kWriters = {table_text, json_lines, indented_json, log_lines};
constexpr std::size_t kSize = 200'000;

std::size_t size_at(int level, std::string_view text) {
  const Bytes content = bytes_of(text);
  const Bytes stream = encoded(content, {.level = level});
  EXPECT_TRUE(decoded(stream, content.size()) == content);
  return stream.size();
}

double share_of_fields(const Bytes& content) {
  Analyzer analyzer(3);
  analyzer.write(content);
  for (const ModelShare& share : analyzer.finish().models) {
    if (share.model == "fields") {
      return static_cast<double>(share.content_bytes) / static_cast<double>(content.size());
    }
  }
  return 0;
}

std::string repeated(std::string_view text, std::size_t size_bytes) {
  std::string all;
  while (all.size() < size_bytes) {
    all += text;
  }
  return all;
}

TEST(Fields, StartAtLevel3AndBeatMatchesClearly) {
  for (const auto write : kWriters) {
    const std::string text = write(kSize, {});
    EXPECT_EQ(share_of_fields(bytes_of(text)), 1) << text.substr(0, 80);
    EXPECT_LT(size_at(3, text), size_at(2, text) * 55 / 100) << text.substr(0, 80);
  }
}

TEST(Fields, KeepOddSpellingsAndMarksWithTheSameBytesOnEveryPath) {
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    const TextStyle style{.seed = seed,
                          .odd_share = 2U << seed % 7,
                          .separator = ",;\t|"[seed / 4 % 4],
                          .quotes_every_cell = seed % 3 == 0};
    const Bytes content = bytes_of(kWriters[seed % 4](3000 << seed % 5, style));
    const EncodeOptions options{.level = seed % 3 == 0 ? 9 : 3};
    const Bytes stream = encoded(content, options);
    for_each_cpu([&](Cpu cpu) {
      EXPECT_TRUE(encoded(content, options) == stream) << seed << name(cpu);
      EXPECT_TRUE(decoded(stream, content.size()) == content) << seed << name(cpu);
    });
  }
}

TEST(Fields, ComeBackOverSeveralSegmentsOfMixedText) {
  std::mt19937 random(1);
  std::string text;
  for (std::uint32_t seed = 0; text.size() < 9'000'000; ++seed) {
    text += kWriters[seed % 4](random() % 1'500'000, {.seed = seed, .odd_share = 10U << seed % 6});
  }
  const Bytes content = bytes_of(text);
  const Bytes stream = encoded(content, {.level = 3, .threads = 2});
  EXPECT_TRUE(streamed(*make_encoder({.level = 3}), content, 700'001) == stream);
  EXPECT_TRUE(decoded(stream, content.size(), {.threads = 2}) == content);
  Bytes range(1000);
  decode_range(stream, (4 << 20) - 500, range);
  EXPECT_TRUE(range == slice(content, (4 << 20) - 500, range.size()));
}

TEST(Fields, MayStartAndEndAnywhereInARecord) {
  for (const auto write : kWriters) {
    const std::string text = write(12'000, {.quotes_every_cell = true});
    const std::size_t whole_bytes = size_at(4, text);
    for (std::size_t cut = 1; cut < 150; cut += 4) {
      EXPECT_LT(size_at(4, text.substr(cut, text.size() - 2 * cut)), whole_bytes * 11 / 10)
          << cut << text.substr(0, 40);
    }
  }
}

TEST(Fields, FindTheirStepAfterAStrayQuote) {
  for (const auto write : kWriters) {
    std::string text = write(kSize, {});
    const std::size_t clean_bytes = size_at(3, text);
    text.insert(text.find('\n', 1000) + 1, "\"");
    EXPECT_LT(size_at(3, text), clean_bytes * 102 / 100) << text.substr(0, 40);
  }
}

TEST(Fields, TakeTablesAsPeopleSaveThem) {
  const std::string clean = table_text(kSize);
  const std::size_t rows = std::count(clean.begin(), clean.end(), '\n');
  std::string with_commas = table_text(kSize, {.separator = ';'});
  std::replace(with_commas.begin(), with_commas.end(), '.', ',');
  std::string coloured;
  for (const char byte : clean) {
    coloured += byte == '\n' ? "\x1B[0m\n\x1B[32m" : std::string(1, byte);
  }
  const std::size_t clean_bytes = size_at(3, clean);
  for (const std::string& variant :
       {table_text(kSize + rows, {.line_end = "\r\n"}), "\xEF\xBB\xBF" + clean,
        "Orders of March, by time\n\n" + clean, with_commas, table_text(kSize, {.separator = '|'}),
        table_text(kSize, {.separator = '\t'}),
        table_text(kSize + 16 * rows, {.quotes_every_cell = true})}) {
    EXPECT_LT(size_at(3, variant), clean_bytes * 105 / 100) << variant.substr(0, 160);
  }
  // With colours, the last cell is no copy of the ID any more.
  EXPECT_LT(size_at(3, coloured), clean_bytes * 115 / 100);
}

TEST(Fields, AreChosenPartByPart) {
  const std::array parts = {bytes_of(table_text(600'000)), random_bytes(400'000, 1),
                            bytes_of(log_lines(600'000)), weights(400'000, 4)};
  std::size_t apart_bytes = 0;
  for (const Bytes& part : parts) {
    apart_bytes += encoded(part, {.level = 3}).size();
  }
  const Bytes content = joined({parts[0], parts[1], parts[2], parts[3]});
  const Bytes stream = encoded(content, {.level = 3});
  EXPECT_LT(stream.size(), apart_bytes * 105 / 100);
  EXPECT_TRUE(decoded(stream, content.size()) == content);
}

TEST(Fields, LeaveASecondCopyOfAFileToMatches) {
  const Bytes log = bytes_of(log_lines(4 * 65536).substr(0, 4 * 65536));
  const Bytes once = joined({log, random_bytes(6 * 65536, 1)});
  EXPECT_LT(encoded(joined({once, log}), {.level = 3}).size(),
            encoded(once, {.level = 3}).size() + 100);
}

TEST(Fields, NeverLoseToMatchesOnTextThatDefeatsThem) {
  std::mt19937 random(1);
  std::string keys_are_data = "{";
  std::string many_columns;
  std::string many_nodes;
  std::string digits;
  for (unsigned i = 0; i < 70'000; ++i) {
    std::string word;
    for (unsigned rest = i * 7919; word.size() < 6; rest /= 26) {
      word += static_cast<char>('a' + rest % 26);
    }
    keys_are_data += '"' + word + "\":" + std::to_string(random() % 100) + ',';
    many_columns += std::to_string(random() % 1000) + (i % 5000 == 4999 ? '\n' : ',');
    many_nodes += word + " 1 2 3 4 5 6 " + std::to_string(i) + '\n';
  }
  while (digits.size() < 1'200'000) {
    digits += std::to_string(random() % 10) + (digits.size() % 32 == 30 ? '\n' : ',');
  }
  const std::string log = log_lines(100'000);
  const std::string huge_value = log + "\"" + std::string(1'500'000, '7') + "\"\n" + log;
  for (const std::string& text :
       {keys_are_data, many_columns, many_nodes, digits, huge_value, repeated(",", 300'000),
        repeated(",,,,\n", 300'000), repeated("[1", 300'000), repeated("\\\"", 300'000),
        repeated(table_text(150'000), 900'000)}) {
    EXPECT_LE(size_at(3, text), size_at(2, text) * 101 / 100 + 8) << text.substr(0, 40);
  }
}

// Rows of random numbers. After the first `distinct` ones, nearly all come again.
std::string rows_that_return(std::size_t size_bytes, std::size_t cells, unsigned range,
                             std::size_t distinct) {
  std::mt19937 random(1);
  std::vector<std::string> rows;
  std::string text;
  while (text.size() < size_bytes) {
    if (rows.size() >= distinct && random() % 32 != 0) {
      text += rows[random() % rows.size()];
      continue;
    }
    std::string& row = rows.emplace_back();
    for (std::size_t cell = 1; cell <= cells; ++cell) {
      row += std::to_string(random() % range) + (cell == cells ? '\n' : ',');
    }
    text += row;
  }
  return text;
}

TEST(Fields, AreAtMostOnePercentLargerAtAHigherLevel) {
  std::string counters;
  for (unsigned i = 0; i < 6000; ++i) {
    counters += "{\"a\":" + std::to_string(i % 97 * i % 13) +
                ",\"b\":" + std::to_string(i / 7 % 31) + ",\"c\":" + std::to_string(i * i % 101) +
                "}\n";
  }
  const std::string log = log_lines(100'000, {.odd_share = 20});
  for (const std::string& text :
       {counters, log, repeated(log, 3 * log.size()), table_text(30'000), json_lines(5000),
        rows_that_return(500'000, 40, 8, 1000), rows_that_return(500'000, 3, 1 << 30, 3000)}) {
    std::size_t least_bytes = size_at(2, text);
    for (const int level : {3, 4, 6, 9}) {
      const std::size_t size_bytes = size_at(level, text);
      EXPECT_LE(size_bytes, least_bytes + least_bytes / 100 + 8)
          << level << ' ' << text.substr(0, 40);
      least_bytes = std::min(least_bytes, size_bytes);
    }
  }
}

TEST(Fields, FindValuesThatFirstReturnAfterThousandsOfOthers) {
  const std::string text = rows_that_return(1'000'000, 3, 1 << 30, 5000);
  EXPECT_LT(size_at(3, text), size_at(2, text) * 3 / 4);
}

TEST(Fields, LeaveProseAndNamedElementsAlone) {
  EXPECT_EQ(share_of_fields(text(kSize)), 0);
  const Bytes table = bytes_of(table_text(kSize));
  EXPECT_GT(encoded(table, {.element = Element::one, .level = 3}).size(),
            encoded(table, {.level = 3}).size() * 3 / 2);
}

}  // namespace
}  // namespace huff::test
