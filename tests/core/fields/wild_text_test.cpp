// Text as other programs wrap and save it is about as small as the same content in its plain form.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>
#include <sstream>
#include <string>

#include "support/coding.hpp"
#include "support/texts.hpp"

namespace huff::test {
namespace {

template <typename... Parts>
std::string joined(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

std::size_t size_of(const std::string& text, int level = 3) {
  const Bytes content = bytes_of(text);
  const Bytes stream = encoded(content, {.level = level});
  EXPECT_TRUE(decoded(stream, content.size()) == content);
  return stream.size();
}

std::string random_text(std::mt19937& random, std::string_view alphabet, std::size_t count) {
  std::string text(count, ' ');
  std::ranges::generate(text, [&] { return alphabet[random() % alphabet.size()]; });
  return text;
}

std::string hex_id(std::mt19937& random) { return random_text(random, "0123456789abcdef", 16); }

std::string in_docker(const std::string& text) {
  std::string wrapped;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line); wrapped += "\\n\",\"stream\":\"stdout\"}\n") {
    wrapped += R"({"log":")";
    for (const char c : line) {
      wrapped += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
    }
  }
  return wrapped;
}

TEST(WildText, LinesWithinStringsAreCutAsTheyAreWithout) {
  for (const auto write : {json_lines, log_lines}) {
    const std::string text = write(400'000, {});
    EXPECT_LT(size_of(in_docker(text)), size_of(text) * 6 / 5);
    EXPECT_LT(size_of(in_docker(in_docker(text))), size_of(text) * 3 / 2);
  }
}

TEST(WildText, FirstLinesOfAnotherKindDoNotDecideForTheRest) {
  std::mt19937 random(1);
  std::string start;
  for (int i = 0; i < 3000; ++i) {
    start += "starting " + random_text(random, "abcdefgh ", 30) + "\n";
  }
  const std::string rest = in_docker(log_lines(600'000));
  EXPECT_LT(size_of(in_docker(start) + rest),
            (size_of(in_docker(start)) + size_of(rest)) * 11 / 10);
}

TEST(WildText, StringsThatComeAgainStayWholeThoughASampleSeesEachOnce) {
  const auto visits = [](std::string_view alphabet) {
    std::mt19937 random(1);
    std::vector<std::string> requests(400);
    for (std::string& request : requests) {
      request = "GET /shelf/" + random_text(random, alphabet, 3) + "/book/" +
                random_text(random, alphabet, 4) + "/page/" + random_text(random, alphabet, 3);
    }
    std::string text;
    for (unsigned i = 0; i < 9000; ++i) {
      text += std::to_string(1'740'000'000 + i) + " \"" + requests[random() % 400] + "\" 200\n";
    }
    return text;
  };
  EXPECT_LT(size_of(visits("123456789")), size_of(visits("abcdefghi")) * 21 / 20);
}

TEST(WildText, RowsMayEndWithCarriageReturnsAlone) {
  EXPECT_LT(size_of(table_text(400'000, {.line_end = "\r"})),
            size_of(table_text(400'000)) * 21 / 20);
}

TEST(WildText, CellsMayHoldLineBreaks) {
  const auto table = [](const std::string& between) {
    std::mt19937 random(1);
    std::string text;
    for (unsigned row = 0; row < 9000; ++row) {
      text += std::to_string(row) + "," + std::to_string(1'740'000'000 + 9 * row + random() % 9) +
              ",\"" + random_text(random, "ab", 4) + between + random_text(random, "ab", 4) +
              "\"," + std::to_string(random() % 100) + "\n";
    }
    return text;
  };
  EXPECT_LT(size_of(table("\n")), size_of(table(" ")) * 11 / 10);
}

TEST(WildText, KeysWithEqualsSignsMakeNoTable) {
  const auto points = [](const std::string& separator) {
    std::mt19937 random(1);
    std::string text;
    for (unsigned i = 0; i < 9000; ++i) {
      const std::string kind = i % 2 == 0 ? "cpu" : "disk";
      const auto used = random() % 9;
      text += joined(kind, separator, "host=h", i % 20, separator, kind,
                     "_used=", i % 2 * 900'000 + i + used, separator, "free=", random() % 99, " ",
                     1'700'000'000 + i, "\n");
    }
    return text;
  };
  EXPECT_LT(size_of(points(",")), size_of(points(" ")) * 21 / 20);
}

TEST(WildText, AnIdThatStandsInTwoPlacesIsSpeltOnce) {
  std::mt19937 random(1);
  std::vector<std::string> spans = {hex_id(random)};
  std::string text;
  while (spans.size() < 12'000) {
    const std::string parent =
        spans[spans.size() - 1 - random() % std::min<std::size_t>(spans.size(), 8)];
    text += spans.emplace_back(hex_id(random)) + "," + parent + ",query\n";
  }
  // An ID has 8 bytes, and its parent is one of 8.
  EXPECT_LT(size_of(text), spans.size() * 10);
}

TEST(WildText, AValueUnderTheKeyKeyNamesTheNextOneUnlessItIsData) {
  const auto events = [](bool has_labels, bool is_data) {
    std::mt19937 random(1);
    std::string text;
    for (unsigned i = 0; i < 12'000; ++i) {
      const std::string key = is_data      ? hex_id(random)
                              : i % 3 == 0 ? "time"
                              : i % 3 == 1 ? "seq"
                                           : "port";
      const std::string value = std::to_string(i % 3 == 0   ? 1'700'000'000 + i
                                               : i % 3 == 1 ? i
                                                            : 80 + random() % 2);
      text += has_labels ? joined(R"({"key":")", key, R"(","value":)", value, "}\n")
              : is_data  ? joined(R"({"id":")", key, R"(","value":)", value, "}\n")
                         : joined("{\"", key, "\":", value, "}\n");
    }
    return text;
  };
  for (const bool is_data : {false, true}) {
    EXPECT_LT(size_of(events(true, is_data)), size_of(events(false, is_data)) * 11 / 10 + 50);
  }
}

TEST(WildText, IdsAmongOtherTextTakeFourBitsADigit) {
  const auto requests = [](bool has_ids) {
    std::mt19937 random(1);
    std::string text;
    for (unsigned i = 0; i < 3000; ++i) {
      const std::string id = hex_id(random);
      text += joined(R"({"id":")", has_ids ? id : "none", R"(","user":")",
                     random_text(random, "ghijklmnopqrstuvwxyz", 3 + i % 5),
                     R"(","note":"the request has been served as usual"})", "\n");
    }
    return text;
  };
  EXPECT_LT(size_of(requests(true)) - size_of(requests(false)), 3000 * 8 * 101 / 100);
}

TEST(WildText, LongDecimalsThatEndAlikeCostLittleMoreThanShortOnes) {
  const auto track = [](const std::string& between, bool has_tails) {
    constexpr std::array kTails = {"00000000001", "99999999998", "33333333336", "6666666664"};
    std::mt19937 random(1);
    std::string text;
    for (unsigned i = 0, x = 500'000; i < 30'000; ++i) {
      x += random() % 201 - 100;
      const char* const tail = kTails[random() % kTails.size()];
      text += joined(x / 10'000, ".", std::to_string(10'000 + x % 10'000).substr(1),
                     has_tails ? tail : "", i % 2 == 0 ? between : "\n");
    }
    return text;
  };
  for (const std::string between : {",", " and "}) {
    EXPECT_LT(size_of(track(between, true)), size_of(track(between, false)) * 3 / 2);
  }
}

TEST(WildText, SteadyNeighboursAreJoinedButNotAroundAWholeRecord) {
  const auto states = [](const std::string& record_end) {
    std::mt19937 random(1);
    std::string text;
    for (unsigned i = 0; i < 30'000; ++i) {
      const bool is_up = random() % 2 == 0;
      text += joined(R"({"code":)", is_up ? 200 : 503, R"(,"state":")", is_up ? "up" : "down",
                     R"(","zone":"z)", random() % 2, "\"}", record_end);
    }
    return text;
  };
  // A record has two bits of news.
  EXPECT_LT(size_of(states("\n")), 30'000 * 2 / 8 * 11 / 10);
  EXPECT_LT(size_of(states(",")), 30'000 * 2 / 8 * 11 / 10);
}

TEST(WildText, StackTracesAreTemplatesToo) {
  for (std::uint32_t seed = 1; seed <= 3; ++seed) {
    std::mt19937 random(seed);
    std::vector<std::string> traces(25);
    for (std::string& trace : traces) {
      for (int frame = 0; frame < 60; ++frame) {
        trace += "\n\tat org." + random_text(random, "aeioubdklmnrst.", 36) +
                 ".java:" + std::to_string(random() % 900) + ")";
      }
    }
    std::string text;
    for (unsigned i = 0, time = 0; i < 12'000; ++i) {
      text += std::to_string(1'740'000'000'000 + (time += random() % 800)) + " request " +
              std::to_string(i) + (random() % 20 == 0 ? " failed" + traces[random() % 25] : " ok") +
              "\n";
    }
    EXPECT_LT(size_of(text), size_of(text, 2) * 3 / 5) << seed;
  }
}

}  // namespace
}  // namespace huff::test
