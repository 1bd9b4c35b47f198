#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <random>

#include <grep/tail.hpp>
#include <standard/formats.hpp>

#include <huff/literal.hpp>
#include "feed.hpp"
#include "searching.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"

namespace huff::test {
namespace {

using grep::Query;

Query fixed(std::string text, bool ignores_case = false) {
  return {{{{std::move(text)}, true}}, ignores_case};
}

Query regex(std::string pattern, bool ignores_case = false) {
  return {{{{std::move(pattern)}, false}}, ignores_case};
}

// A stream of segments with summaries, each cut at the first line end after `segment_bytes`. From
// level 4 on, even small ones have fields.
Bytes in_segments(std::string_view text, std::size_t segment_bytes, int level = 4) {
  const auto encoder = make_encoder({.level = level});
  VectorSink out;
  while (!text.empty()) {
    const std::size_t size = std::min(text.find('\n', segment_bytes), text.size() - 1) + 1;
    encoder->write_all(std::as_bytes(std::span(text.substr(0, size))), out);
    encoder->flush(out);
    text.remove_prefix(size);
  }
  encoder->finish_all(out);
  return out.bytes;
}

// How many segments a search for `query` passes over.
std::size_t ruled_out(const Bytes& file, const Query& query) {
  const grep::Matcher matcher(query);
  grep::InputSource source(std::make_shared<BytesInput>(file));
  std::size_t count = 0;
  for (const auto pieces = read_pieces(source); const Piece* const piece = pieces->next();) {
    const auto needs = [&](const auto& may_hold) { return matcher.may_select(may_hold); };
    count += piece->segment && piece->segment->is_ruled_out(piece->bytes, needs) ? 1 : 0;
  }
  return count;
}

std::string escaped(std::string_view text) {
  std::string pattern;
  for (const char c : text) {
    pattern += std::string_view(R"(\.+*?()|[]{}^$)").find(c) == std::string::npos ? "" : "\\";
    pattern += c;
  }
  return pattern;
}

// Made of parts of `text`, so that it mostly matches, and mostly in few places.
Query seeded_query(std::string_view text, std::mt19937& random) {
  const std::size_t at = random() % text.size();
  const auto part = [&](std::size_t from) {
    const std::string_view rest = text.substr(std::min(from, text.size()), 1 + random() % 40);
    return std::string(rest.substr(0, rest.find('\n')));
  };
  const std::string first = part(at);
  const std::string next = escaped(part(at + first.size() + 1));
  const std::string other = escaped(part(random() % text.size()));
  switch (random() % 12) {
    case 0:
      return regex(escaped(first) + "." + next);
    case 1:
      return regex(escaped(first) + "|" + other, random() % 2 == 0);
    case 2:
      return regex("(" + other + ")?" + escaped(first) + ".*(" + next + "|absent)");
    case 3:
      return {{{{first}, true}, {{next, "absent"}, false}}};
    case 4:
    case 5:
      return fixed(first, true);
    default:
      return fixed(first);
  }
}

// $HUFF_SEARCHES sets how many are made of all `texts` together.
void hold_against_a_plain_scan(const std::vector<std::string>& texts, std::size_t segment_bytes,
                               std::size_t searches) {
  const char* const wanted = std::getenv("HUFF_SEARCHES");
  searches = wanted != nullptr ? std::stoul(wanted) : searches;
  std::size_t passed_over = 0;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    const Bytes file = in_segments(texts[i], segment_bytes, i % 4 == 3 ? 6 : 4);
    passed_over += ruled_out(file, fixed("quagga"));
    std::mt19937 random(i);
    for (std::size_t round = 0; round * texts.size() < searches; ++round) {
      const Query query = seeded_query(texts[i], random);
      ASSERT_TRUE(searched(file, query).lines == scanned(texts[i], query))
          << "text " << i << ", round " << round << ": " << query.conditions[0].patterns[0];
    }
  }
  EXPECT_GT(passed_over, texts.size() / 3);
}

TEST(Search, MissesNoSeededPartOfGeneratedText) {
  std::vector<std::string> texts;
  for (const auto write : {table_text, json_lines, indented_json, log_lines}) {
    texts.push_back(write(40'000, {}));
    texts.push_back(write(40'000, {.seed = 2, .odd_share = 40, .line_end = "\r\n"}));
    texts.push_back(write(40'000, {.seed = 3, .odd_share = 500, .quotes_every_cell = true}));
  }
  hold_against_a_plain_scan(texts, 20'000, 1200);
}

TEST(Search, MissesNoSeededPartOfThePublicFiles) {
  if (!test_data()) {
    GTEST_SKIP() << "HUFF_TEST_DATA is not set";
  }
  std::vector<std::string> texts;
  for (const char* const set :
       {"structured", "telemetry", "messages", "pairs", "text", "corpus", "numbers"}) {
    for (const auto& entry : std::filesystem::directory_iterator(*test_data() / set)) {
      const Bytes middle = slice(read_file(entry), entry.file_size() / 2, 100'000);
      texts.emplace_back(reinterpret_cast<const char*>(middle.data()), middle.size());
    }
  }
  std::ranges::sort(texts);
  hold_against_a_plain_scan(texts, 100'000, 800);
}

TEST(Search, GivesContextAndLimitsHoweverLinesLieInSegmentsAndOnAnyThreads) {
  const std::string text = log_lines(300'000) + "no line feed";
  const Bytes plain = bytes_of(text);
  const Bytes files[] = {
      in_segments(text, 9000), in_segments(text, 70'000), flushed(plain, 9000, {.level = 4}), plain,
      joined({encoded(slice(plain, 0, 99)), in_segments(text.substr(99), 9000)})};
  ASSERT_GT(ruled_out(files[0], fixed("quagga")), 25U);
  ASSERT_GT(ruled_out(files[2], fixed("quagga")), 25U);
  std::mt19937 random(1);
  for (unsigned round = 0; round < 200; ++round) {
    // Often the first or the last line of a segment.
    const std::size_t at = round % 2 == 0 ? random() % text.size() : 9030 * (random() % 30);
    const std::string part = text.substr(at, std::min<std::size_t>(text.find('\n', at) - at, 50));
    Query query = fixed(round % 50 == 0 ? "no line feed" : part);
    query.inverts = round % 20 == 1;
    const std::uint64_t amounts[] = {0, 1, 3, 400};
    const grep::SearchOptions options{.lines_before = amounts[random() % 4],
                                      .lines_after = amounts[random() % 4],
                                      .decode = {.threads = 1 + round % 3}};
    const grep::Part limits{.skipped_lines = round % 7 / 6,
                            .max_lines = random() % 2 == 0 ? grep::kAllLines : 1 + random() % 3};
    ASSERT_TRUE(searched(files[random() % std::size(files)], query, options, limits).lines ==
                scanned(text, query, options, limits))
        << round;
  }
}

TEST(Search, DemandsNoLiteralThatAMatchCanLack) {
  const std::string before = log_lines(20'000);
  const std::string number = std::to_string(std::ranges::count(before, '\n') + 1);
  const std::string after = log_lines(20'000, {.seed = 2});
  ASSERT_EQ(ruled_out(in_segments(before, 30'000), regex("zebra.*quagga", true)), 1U);
  for (const auto& [query, line] : std::initializer_list<std::pair<Query, std::string>>{
           {fixed("kelvins", true), "\u212Aelvin\u017F"},
           {fixed("\u212Aelvin", true), "KELVIN"},
           {regex("\u212Aelvin+"), "\u212Aelvin"},
           {regex(R"(\x{17F}pool+)"), "\u017Fpool"},
           {regex("(?i)zonks+"), "ZON\u212AS"},
           {fixed("ÉCOLE ÜBER", true), "école über"},
           {regex("ÉCOLE+"), "ÉCOLE"},
           {regex("(absent )?zebra(s|quagga)*"), "zebra"},
           {regex("absent|^zz$"), "zz"},
           {regex("zebra.*quagga"), "zebra \xFF\xE9 quagga"},
           {regex("^zz.{3}$"), "zzé\xC3€"},
           {fixed("caf\xE9"), "caf\xE9"},
           {fixed("q\1\2\3\4z"), "q\1\2\3\4z"},
           {regex("zebra.quagga"), std::string("zebra\0quagga", 12)}}) {
    const std::string text = std::string(before).append(line).append("\n").append(after);
    EXPECT_EQ(searched(in_segments(text, 15'000), query).lines,
              std::string(number).append(":").append(line).append("\n"));
  }
  EXPECT_EQ(searched(bytes_of("\x1A a\xFF\n"), regex("a+\x1A")).lines, "");
  EXPECT_EQ(searched(bytes_of("a\n\nb"), regex("")).lines, "1:a\n2:\n3:b\n");
  EXPECT_EQ(searched(bytes_of("a\nb\n"), regex(R"(a\sb|a[^x]b)")).lines, "");
}

TEST(Search, SelectsWhatRE2AloneDoesForSeededPatterns) {
  const std::vector<std::string> items = {
      "a",        "b",    "K",           "s",   "é",    "1",      " ",      ".",     "[ab]",
      "[^a]",     "[]a]", "[[:alpha:]]", "\\d", "\\w",  "\\W",    "\\pL",   "\\x61", "\\141",
      "\\.",      "\\b",  "^",           "$",   "|",    "(a|b1)", "(?:ab)", "(?i)",  "(?i:k)",
      "\\Qa.\\E", "\\C",  "{",           "}",   "[|(]", "()"};
  const std::vector<std::string> repeats = {"",     "",    "",     "",    "",    "?",
                                            "*",    "+",   "+?",   "{2}", "{0}", "{1,2}",
                                            "{2,}", "{,}", "{02}", "{40}"};
  const std::vector<std::string> letters = {"a",      "a",  "b",  "k",    "K",  "\u212A", "s",
                                            "\u017F", "é",  "É",  "1",    " ",  ".",      "{",
                                            "\xFF",   "\n", "\n", "{02}", "{,}"};
  const char* const wanted = std::getenv("HUFF_SEARCHES");
  std::mt19937 random(1);
  std::string text = std::string(90, 'a') + "b\n";
  while (text.size() < 3000) {
    text += letters[random() % letters.size()];
  }
  for (std::size_t round = 0; round < (wanted != nullptr ? std::stoul(wanted) : 1000); ++round) {
    std::string pattern;
    for (unsigned count = 1 + random() % 5; count != 0; --count) {
      pattern += items[random() % items.size()];
      pattern += repeats[random() % repeats.size()];
    }
    Query query = regex(pattern, random() % 4 == 0);
    query.whole_words = random() % 4 == 0;
    if (std::string expected; !error_of([&] { expected = scanned(text, query); })) {
      ASSERT_TRUE(searched(bytes_of(text), query).lines == expected)
          << pattern << " " << query.ignores_case;
    }
  }
}

TEST(Search, NamesEveryFlippedBitEvenInASegmentThatIsRuledOut) {
  const std::string text = log_lines(9000) + "the needle\n" + log_lines(9000, {.seed = 2});
  Bytes file = in_segments(text, 6000);
  ASSERT_GT(ruled_out(file, fixed("the needle")), 0U);
  for (std::size_t at = 0; at < file.size(); ++at) {
    file[at] ^= std::byte{1} << at % 8;
    ASSERT_EQ(searched(file, fixed("the needle")).troubles.size(), 1U) << at;
    file[at] ^= std::byte{1} << at % 8;
  }
  file[200] ^= std::byte{1};
  EXPECT_EQ(searched(file, fixed("the needle")).lines, scanned(text, fixed("the needle")));
}

TEST(Search, NamesACutEndAndGivesTheLinesBeforeIt) {
  const Bytes whole = joined({encoded(bytes_of("one\n")), encoded(bytes_of("two\n"))});
  const Transcript cut = searched(slice(whole, 0, whole.size() - 1), fixed("o"));
  EXPECT_EQ(cut.lines, "1:one\n");
  EXPECT_EQ(cut.troubles.size(), 1U);
}

TEST(Search, NamesALineBeyondTheLimitAndGoesOn) {
  const Bytes file = flushed(bytes_of("a\n" + std::string(5000, 'a') + "\na\n"), 1000);
  const Transcript found = searched(file, fixed("a"), {.max_line_bytes = 3000});
  EXPECT_EQ(found.lines, "1:a\n3:a\n");
  EXPECT_EQ(found.troubles.size(), 1U);
}

// As a server's pool: it never waits, and runs a job when it is told to.
struct PatientExecutor final : Executor {
  unsigned max_jobs(const Work& /*work*/) override { return 3; }
  void submit(Job& job) override { jobs.push_back(&job); }
  void wait(Job& /*job*/) override { is_awaited = true; }
  void cancel(Job& job) noexcept override { std::erase(jobs, &job); }

  std::deque<Job*> jobs;
  bool is_awaited = false;
};

TEST(Search, RunsOnAnExecutorThatNeverWaitsAndIsCancelledByItsEnd) {
  const std::string text = log_lines(100'000);
  const Bytes file = in_segments(text, 9000);
  const grep::Matcher matcher(fixed("1"));
  for (const unsigned runs : {4, 1000}) {
    PatientExecutor executor;
    Transcript found;
    {
      grep::Searcher searcher(matcher, {.wants_numbers = true, .decode = {.executor = &executor}},
                              found);
      searcher.add(std::make_shared<BytesInput>(file));
      for (unsigned run = 0; run < runs && !searcher.finish();) {
        ASSERT_LE(executor.jobs.size(), 3U);
        if (std::exchange(executor.is_awaited, false)) {
          executor.jobs.back()->run();
          executor.jobs.pop_back();
          ++run;
        }
      }
    }
    EXPECT_TRUE(executor.jobs.empty());
    EXPECT_EQ(found.lines == scanned(text, fixed("1")), runs == 1000);
  }
}

TEST(Search, StopsAtTheLimitOfAllInputsAndCountsThoseWithTrouble) {
  const Bytes sound = encoded(bytes_of("a\na\n"));
  const Bytes damaged = slice(sound, 0, 9);
  const grep::Matcher matcher(fixed("a"));
  Transcript found;
  grep::Searcher searcher(matcher, {.wants_numbers = true, .max_lines = 3}, found);
  for (const Bytes* const file : {&damaged, &sound, &damaged, &sound, &damaged, &sound}) {
    for (searcher.add(std::make_shared<BytesInput>(*file)); !searcher.finish();) {
    }
  }
  EXPECT_EQ(found.lines, "1:a\n2:a\n1:a\n");
  EXPECT_EQ(searcher.troubled_inputs(), 2U);
}

std::string without_numbers(std::string_view transcript) {
  std::string lines;
  for (std::size_t at = 0; at < transcript.size(); at = transcript.find('\n', at) + 1) {
    at = transcript.find_first_of(":-", at);
    lines += transcript.substr(at, transcript.find('\n', at) + 1 - at);
  }
  return lines;
}

TEST(TailFinder, FindsTheLastLinesWithTheirContextAndReadsLittleMore) {
  standard::add_formats();
  const std::string text = log_lines(3'000'000);
  const Bytes plain = bytes_of(text);
  const Bytes native = flushed(plain, 100'000);
  const Bytes wrapped =
      flushed(encoded(plain, {.format = Format::gzip, .level = 0}), 100'000, {.level = 0});
  for (const auto& [needle, lines, before] :
       {std::tuple{"1", 100, 0}, {"1", 9000, 2}, {"777", 5, 4000}, {"absent", 1, 0}}) {
    const grep::Matcher matcher(fixed(needle));
    const grep::SearchOptions options{.lines_before = static_cast<std::uint64_t>(before)};
    const std::uint64_t all = std::ranges::count(scanned(text, fixed(needle)), '\n');
    const std::string expected = scanned(
        text, fixed(needle), options, {.skipped_lines = all - std::min<std::uint64_t>(all, lines)});
    for (const Bytes* const file : {&native, &plain, &wrapped}) {
      using enum grep::Input::Holds;
      const auto input =
          std::make_shared<BytesInput>(*file, file == &native ? native_text : anything);
      grep::TailFinder finder(matcher, options, input, lines);
      std::optional<grep::Part> part;
      while (!(part = finder.step())) {
      }
      EXPECT_TRUE(without_numbers(searched(*file, fixed(needle), options, *part).lines) ==
                  without_numbers(expected))
          << needle << lines;
      EXPECT_TRUE(file != &native || lines != 100 || input->read_bytes < native.size() / 4);
    }
  }
}

TEST(Literal, FindsWhatTheStandardSearchDoesOnEveryPath) {
  for_each_cpu([](Cpu cpu) {
    std::mt19937 random(1);
    for (unsigned round = 0; round < 3000; ++round) {
      // Few letters, and often nearly all the same, which the vectors hand to the linear search.
      const auto letters = [&](std::size_t size) {
        std::string text(size, 'a');
        std::ranges::generate(text, [&] {
          return random() % (round % 2 == 0 ? 2 : 90) == 0 ? "b@`"[random() % 3] : 'a';
        });
        return text;
      };
      const std::string text = letters(random() % 600);
      const std::string wanted = letters(1 + random() % (round % 2 == 0 ? 8 : 150));
      const std::size_t from = random() % (text.size() + 1) / 4;
      std::string mixed = text;
      std::ranges::replace(mixed, 'b', 'B');
      ASSERT_EQ(Literal(wanted, false).find(mixed, from), mixed.find(wanted, from))
          << name(cpu) << round;
      ASSERT_EQ(Literal(wanted, true).find(mixed, from), text.find(wanted, from))
          << name(cpu) << round;
    }
  });
}

TEST(Search, ASlowPatternPausesWithinASegmentAndMissesNothing) {
  std::mt19937 random(1);
  std::string text;
  for (std::size_t i = 1; i <= 80'000; ++i) {
    text += i % 500 == 0 ? '\n' : "abc"[random() % 3];
  }
  const Bytes file = in_segments(text, text.size(), 1);
  for (const bool inverts : {false, true}) {
    // Its automaton has millions of states.
    Query query = regex("a.{40}b.{40}[ab]{8}[bc]{5}$|a.{60}c$");
    query.inverts = inverts;
    const grep::Matcher matcher(query);
    grep::Chunk chunk;
    std::ranges::copy(std::as_bytes(std::span(text)), chunk.reserve(text.size()));
    chunk.commit(text.size());
    chunk.search(matcher, false);
    EXPECT_TRUE(chunk.is_paused());

    const grep::SearchOptions options{.lines_after = 1, .decode = {.threads = inverts ? 1U : 2U}};
    EXPECT_EQ(searched(file, query, options).lines, scanned(text, query, options));
    const grep::Part first{.max_lines = 1};
    EXPECT_EQ(searched(joined({file, file}), query, options, first).lines,
              scanned(text, query, options, first));
  }
}

}  // namespace
}  // namespace huff::test
