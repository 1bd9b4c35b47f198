#include <algorithm>
#include <array>
#include <filesystem>
#include <sstream>
#include <thread>

#include <archive/catalog.hpp>

#include "archives.hpp"
#include "disk.hpp"

namespace huff::test {
namespace {

using archive::Reader;
using archive::Store;
using Readers = Archives;

TEST_F(Readers, ShowNoPartOfABodyWhereverItsJournalIsCut) {
  const std::string journal = leave_journal({"a", lines_of("large", 2'200'000)});
  const std::size_t first_bytes = body_of("a")->size_bytes();
  const std::size_t whole_bytes = std::filesystem::file_size(journal);
  for (std::size_t size = whole_bytes; size-- > 0;) {
    if (size < 100 || size > whole_bytes - 100 || size % 499 == 0) {
      std::filesystem::resize_file(journal, size);
      ASSERT_EQ(text(), size < first_bytes ? "" : "a\n") << size;
    }
  }
}

TEST_F(Readers, DamageInAJournalLosesOnlyWhatItHitAndStaysKnown) {
  const std::string first = lines_of("first", 200);
  const std::string last = lines_of("last", 200);
  const std::string journal = leave_journal({first, "hit", last});
  const std::string whole = content_of(journal);
  const std::size_t first_bytes = body_of(first)->size_bytes();
  for (std::size_t at = 0; at < first_bytes + body_of("hit")->size_bytes(); ++at) {
    SCOPED_TRACE(at);
    std::string damaged = whole;
    damaged[at] ^= 0x40;
    clear();
    write_image("/", {{journal, damaged}});
    for (const bool is_sealed : {false, true}) {
      const Reading reading = read();
      ASSERT_EQ(reading.text, (at < first_bytes ? "hit\n" : first) + last) << is_sealed;
      ASSERT_EQ(reading.troubles.size(), 1);
      restart();
    }
    ASSERT_EQ(content_of(folder + '/' + files(".damaged").at(0)), damaged);
  }
}

TEST_F(Readers, ReportDamageInTheLastBodyOfAJournalThatIsNotSealedYet) {
  const std::string journal = leave_journal({"a", "hit"});
  const std::string whole = content_of(journal);
  const std::size_t first_bytes = body_of("a")->size_bytes();
  // With a larger size in its header, a body looks like one that is still being written.
  for (std::size_t at = first_bytes; at < whole.size(); at += at == first_bytes + 4 ? 4 : 1) {
    std::string damaged = whole;
    damaged[at] ^= 0x40;
    write_image("/", {{journal, damaged}});
    EXPECT_EQ(read().text, "a\n");
    EXPECT_EQ(read().troubles.size(), 1) << at;
  }
}

TEST_F(Readers, HideNoSealedFileBehindAnotherOfItsJournal) {
  leave_journal({"a"});
  restart();
  std::string name = files().at(0);
  name.replace(name.rfind("00Z"), 2, "01");
  const auto longer = body_of("a\nb");
  const auto bytes = longer->memory_at(0);
  write_image(folder, {{name, {reinterpret_cast<const char*>(bytes.data()), bytes.size()}}});
  EXPECT_EQ(text(), "a\na\nb\n");
}

TEST_F(Readers, GiveEachLineOnceIfAJournalIsSealedBeforeAnyOfTheirCalls) {
  leave_journal({"a"});
  const Image unsealed = image_of(folder);
  restart();
  const Image sealed = image_of(folder);
  for (int sealing = 0, calls = 1; sealing <= calls; ++sealing) {
    for (const bool keeps_journal : {false, true}) {
      clear();
      write_image(folder, unsealed);
      Disk disk(folder);
      calls = 0;
      disk.before = [&](std::string_view) {
        if (calls++ == sealing) {
          write_image(folder, sealed);
          if (!keeps_journal) {
            std::filesystem::remove(folder + '/' + unsealed.begin()->first);
          }
        }
        return 0;
      };
      ASSERT_EQ(text(), "a\n") << sealing;
    }
  }
}

TEST_F(Readers, KeepAJournalFromBeingRemovedUnderThem) {
  leave_journal({"a"});
  {
    const std::shared_ptr<archive::File> file = Reader::open(folder, "shop")->next();
    EXPECT_EQ(restart().sealings, 1);
    EXPECT_EQ(files().size(), 2);
    EXPECT_EQ(text(), "a\n");
    EXPECT_EQ(archive::Catalog(folder).totals("shop")->files, 1);
  }
  EXPECT_EQ(restart().sealings, 0);
  EXPECT_EQ(files(), files(".huff"));
}

TEST_F(Readers, GoOnAfterAFileThatCannotBeRead) {
  options.roll_size_bytes = 1;
  Store store(options);
  append(store, "a");
  append(store, "b");
  store.stop(1min);
  write_image(folder, {{files()[0], ""}});
  EXPECT_EQ(read().text, "b\n");
  EXPECT_EQ(read().troubles.size(), 1);
  EXPECT_EQ(archive::Catalog(folder).totals("shop")->original_bytes, 2);
}

TEST_F(Readers, ListOnlyTheDaysConcerned) {
  Disk disk(folder);
  int calls = 0;
  disk.before = [&](std::string_view) { return ++calls, 0; };
  std::vector<int> counts;
  for (const int days : {3, 30}) {
    {
      Store store(options);
      for (int day = 0; day < days; ++day) {
        now = now.load() + 24h;
        append(store, "a");
      }
      store.stop(1min);
    }
    calls = 0;
    EXPECT_EQ(text({.since = now.load() - 15min}), "a\n");
    EXPECT_TRUE(Reader::open(folder, "shop", {.newest_first = true})->next());
    counts.push_back(calls);
  }
  EXPECT_EQ(counts[0], counts[1]);
}

TEST_F(Readers, TheCatalogFollowsAppendsSealingsAndRemovals) {
  archive::Catalog catalog(folder);
  write_image(folder, {{"stranger/file", "a"}, {"lost+found/", ""}});
  options.roll_size_bytes = 5;
  Store store(options);
  std::uint64_t original_bytes = 0;
  for (const std::string line : {"sealed\n", "also\n", "a\n"}) {
    now = now.load() + 1min;
    append(store, line);
    wait_until([&] { return store.counters().waiting_journals == 0; });
    EXPECT_EQ(catalog.totals("shop")->original_bytes, original_bytes += line.size());
  }
  EXPECT_EQ(catalog.names(), (std::vector<std::string>{"shop", "stranger"}));
  EXPECT_FALSE(catalog.totals("stranger"));
  store.stop(1min);
  std::filesystem::remove(folder + '/' + files()[0]);
  const archive::Totals totals = catalog.totals("shop").value();
  EXPECT_EQ(totals.files, 2);
  EXPECT_EQ(totals.stored_bytes, body_of("also")->size_bytes() + body_of("a")->size_bytes());
  EXPECT_EQ(archive::to_rfc3339(totals.first), "2021-03-14T12:02:00.000000Z");
  EXPECT_EQ(totals.last, kNoon + 3min);
}

TEST_F(Readers, SeeEachAcknowledgedLineOnceWhileReplicasAppendSealAndRestart) {
  constexpr int kWriters = 4;
  constexpr int kLines = 150;
  options.clock = archive::current_time;
  options.roll_size_bytes = 60;
  options.roll_time = 5ms;
  options.sealing_threads = 2;
  Store shared(options);
  std::array<std::atomic<int>, kWriters> acknowledged{};
  std::vector<std::jthread> writers;
  writers.reserve(kWriters);
  for (int writer = 0; writer < kWriters; ++writer) {
    writers.emplace_back([&, writer] {
      std::optional<Store> own;
      for (std::atomic<int>& count = acknowledged[writer]; count < kLines; ++count) {
        if (writer >= 2 && count % 10 == 0) {
          own.emplace(options);
        }
        EXPECT_FALSE(
            append(own ? *own : shared, std::to_string(writer) + ' ' + std::to_string(count)));
      }
    });
  }
  archive::Catalog catalog(folder);
  for (bool is_last = false; !is_last;) {
    const std::vector<int> due(acknowledged.begin(), acknowledged.end());
    is_last = due == std::vector(kWriters, kLines);
    (void)catalog.totals("shop");
    std::vector<int> seen(kWriters);
    std::istringstream lines(text());
    // Lines that were acknowledged only during the read may have gaps.
    for (int writer = 0, number = 0; lines >> writer >> number; seen[writer] = number + 1) {
      ASSERT_TRUE(number == seen[writer] || (number > seen[writer] && seen[writer] >= due[writer]));
    }
    ASSERT_TRUE(std::ranges::equal(seen, due, std::greater_equal()));
  }
  EXPECT_EQ(shared.counters().failed_sealings + shared.counters().failed_sweeps, 0);
}

}  // namespace
}  // namespace huff::test
