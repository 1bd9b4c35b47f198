#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <latch>
#include <thread>

#include <huff/huff.hpp>

#include "archives.hpp"
#include "disk.hpp"

namespace huff::test {
namespace {

namespace fs = std::filesystem;
using archive::Store;
using Storing = Archives;

constexpr auto kStored = std::nullopt;

TEST_F(Storing, KeepsBytesAsTheyAreAndEndsTheLastLine) {
  const std::string odd("\x1f\x8b\x08\0 looks like gzip\r\n\n\xff\n", 25);
  Store store(options);
  for (const std::string& body : {odd, std::string(), std::string("open")}) {
    EXPECT_EQ(append(store, body), kStored);
  }
  EXPECT_EQ(text(), odd + "open\n");
  EXPECT_EQ(store.counters().unsealed_bytes, odd.size() + 5);
  store.stop(1min);
  EXPECT_EQ(text(), odd + "open\n");
  EXPECT_EQ(files(), files(".huff"));
  EXPECT_EQ(store.counters().unsealed_bytes, 0);
  EXPECT_EQ(store.counters().sealed_original_bytes, odd.size() + 5);
  EXPECT_EQ(append(store, "late"), Cause::stopping);
}

TEST_F(Storing, AnEmptyBodyMakesTheArchiveAndNoFile) {
  Store store(options);
  EXPECT_FALSE(archive::Reader::open(folder, "shop"));
  EXPECT_EQ(append(store, ""), kStored);
  EXPECT_EQ(text(), "");
  store.stop(1min);
  EXPECT_TRUE(archive::Reader::open(folder, "shop"));
  EXPECT_TRUE(files().empty());
}

TEST_F(Storing, AppendsThatWaitTogetherShareOneSyncAndKeepTheirOrder) {
  Disk disk(folder);
  Store store(options);
  std::vector<std::unique_ptr<Spool>> bodies;
  std::string expected;
  std::latch stored(100);
  {
    const std::scoped_lock stalled(disk.mutex);
    for (int number = 0; number < 100; ++number) {
      expected += std::to_string(number) + '\n';
      store.append("shop", *bodies.emplace_back(body_of(std::to_string(number))),
                   [&](const auto& refusal) {
                     EXPECT_FALSE(refusal);
                     stored.count_down();
                   });
    }
    EXPECT_EQ(store.counters().appends, 0);
  }
  stored.wait();
  EXPECT_EQ(store.counters().appends, 100);
  EXPECT_LE(store.counters().syncs, 2);
  EXPECT_EQ(text(), expected);
}

TEST_F(Storing, RollsBySizeByAgeAtMidnightAndWhenTheClockStepsBack) {
  options.roll_size_bytes = 10;
  options.roll_time = 1h;
  Store store(options);
  for (const auto& [time, line] : {std::pair(0min, "a"),
                                   {1min, "fills it"},
                                   {2min, "b"},
                                   {62min, "c"},
                                   {63min, "d"},
                                   {719min, "e"},
                                   {720min, "f"},
                                   {-1min, "g"}}) {
    now = kNoon + time;
    EXPECT_EQ(append(store, line), kStored);
  }
  store.stop(1min);
  std::string names;
  for (const std::string& path : files()) {
    names += path.substr(0, path.rfind('-')) + '\n';
  }
  EXPECT_EQ(names,
            "shop/2021-03-14/20210314T115900.000000Z-20210314T115900.000000Z\n"
            "shop/2021-03-14/20210314T120000.000000Z-20210314T120100.000000Z\n"
            "shop/2021-03-14/20210314T120200.000000Z-20210314T130200.000000Z\n"
            "shop/2021-03-14/20210314T130300.000000Z-20210314T130300.000000Z\n"
            "shop/2021-03-14/20210314T235900.000000Z-20210314T235900.000000Z\n"
            "shop/2021-03-15/20210315T000000.000000Z-20210315T000000.000000Z\n");
  EXPECT_EQ(text({.since = kNoon + 62min, .until = kNoon + 63min}), "b\nc\nd\n");
  EXPECT_EQ(text({.until = kNoon - 1min}), "g\n");
  EXPECT_EQ(text({.since = kNoon + 719min, .newest_first = true}), "f\ne\n");
}

TEST_F(Storing, SealsAndClosesAnIdleArchive) {
  options.roll_time = 80ms;
  Store store(options);
  EXPECT_EQ(append(store, "a"), kStored);
  EXPECT_EQ(store.counters().open_archives, 1);
  now = kNoon + 81ms;
  wait_until([&] { return store.counters().sealings == 1; });
  EXPECT_EQ(store.counters().open_archives, 0);
}

TEST_F(Storing, SealsAnAbandonedJournalButNoLiveOne) {
  Store live(options);
  EXPECT_EQ(append(live, "live", "busy"), kStored);
  EXPECT_EQ(restart().sealings, 0);
  live.stop(1min);

  for (const auto& [found, last] :
       {std::pair(5min, "T120500"), {24 * 60min, "T121500"}, {-5min, "T121500"}}) {
    clear();
    now = kNoon;
    leave_journal({"dead"});
    now = kNoon + found;
    EXPECT_EQ(restart().sealings, 1);
    EXPECT_NE(files().at(0).find(std::string("Z-20210314") + last), std::string::npos)
        << files()[0];
  }
}

TEST_F(Storing, TakesAnotherJournalIfASweepTookTheNewOneBeforeItWasLocked) {
  Disk disk(folder);
  bool is_taken = false;
  disk.before = [&](std::string_view call) {
    if (call == "fcntl" && !std::exchange(is_taken, true)) {
      fs::remove(folder + '/' + files(".journal").at(0));
    }
    return 0;
  };
  options.swept_archive = "other";
  Store store(options);
  EXPECT_EQ(append(store, "a"), kStored);
  EXPECT_EQ(text(), "a\n");
}

TEST_F(Storing, StartsAgainInAnArchiveThatWasRemovedOrMoved) {
  Store store(options);
  EXPECT_EQ(append(store, "a"), kStored);
  fs::remove_all(folder + "/shop");
  EXPECT_EQ(append(store, "b"), kStored);
  fs::rename(folder + "/shop", folder + "/old");
  EXPECT_EQ(append(store, "c"), kStored);
  store.stop(1min);
  EXPECT_EQ(text(), "c\n");
  EXPECT_EQ(text({}, "old"), "b\n");
}

TEST_F(Storing, RefusesBadNamesAndStreamsThatNobodyCouldRead) {
  Store store(options);
  for (const std::string& name : std::vector<std::string>{
           "", ".", "..", ".a", "a/b", "a b", "é", {"a\0b", 3}, std::string(65, 'a')}) {
    EXPECT_EQ(append(store, "a", name), Cause::bad_name) << name;
    EXPECT_FALSE(archive::Reader::open(folder, name));
  }
  const std::string line = lines_of("a", 100);
  const auto bytes = std::as_bytes(std::span(line));
  const Dictionary dictionary(bytes);
  Spool patch;
  Spool cut;
  const auto encoder = make_encoder({.dictionary = &dictionary});
  encoder->write_all(bytes, patch);
  encoder->finish_all(patch);
  cut.append(body_of(line)->memory_at(0).first(12));
  for (const Spool* body : {&patch, &cut}) {
    store.append("shop", *body, [](const auto& refusal) { EXPECT_TRUE(refusal); });
  }
  store.stop(1min);
  EXPECT_EQ(store.counters().failed_appends, 2);
  EXPECT_TRUE(files().empty());
}

TEST_F(Storing, KeepsNamesApartThatDifferInCase) {
  for (const bool ignores_case : {false, true}) {
    clear();
    Disk disk(folder);
    disk.ignores_case = ignores_case;
    Store store(options);
    EXPECT_EQ(append(store, "small", "a"), kStored);
    EXPECT_EQ(append(store, "capital", "A"),
              ignores_case ? std::optional(Cause::bad_name) : kStored);
    EXPECT_EQ(text({}, "a"), "small\n");
    EXPECT_EQ(text({}, "A"), ignores_case ? "" : "capital\n");
  }
}

TEST_F(Storing, AtTheLimitOfOpenArchivesOnlyAnIdleOneMakesWay) {
  options.max_open_archives = 2;
  Store store(options);
  const auto start = std::chrono::steady_clock::now();
  EXPECT_EQ(append(store, "a", "a"), kStored);
  EXPECT_EQ(append(store, "b", "b"), kStored);
  while (const std::optional<Cause> cause = append(store, "c", "c")) {
    ASSERT_EQ(cause, Cause::too_many_archives);
    std::this_thread::sleep_for(20ms);
  }
  EXPECT_GE(std::chrono::steady_clock::now() - start, 1s);
  wait_until([&] { return store.counters().sealings == 1; });
  EXPECT_EQ(store.counters().open_archives, 2);
  EXPECT_TRUE(files(".huff").at(0).starts_with("a/")) << "the one that has been idle longest";
}

TEST_F(Storing, RefusesWhileSealingIsBehindAndLeavesTheRestAtAStop) {
  // The sealer is held up in its report of a damaged journal.
  write_image("/", {{leave_journal({"lost"}), "no native data"}});
  std::latch is_held(1);
  std::latch may_go_on(1);
  options.warn = [&](const std::string&) {
    is_held.count_down();
    may_go_on.wait();
  };
  options.max_open_archives = 2;
  options.roll_size_bytes = 1;
  Store store(options);
  is_held.wait();
  for (const char* const line : {"a", "b", "c"}) {
    EXPECT_EQ(append(store, line), kStored);
  }
  EXPECT_EQ(store.check("shop").value().cause, Cause::sealing_behind);
  EXPECT_EQ(append(store, "d"), Cause::sealing_behind);
  EXPECT_FALSE(store.finish(1ms));
  may_go_on.count_down();
  store.stop(0s);
  EXPECT_EQ(read().text, "a\nb\nc\n");
  restart();
  EXPECT_EQ(files(".huff").size(), 3);
}

TEST_F(Storing, RefusesOnALowDiskWhileThereIsRoomToSeal) {
  Disk disk(folder);
  const std::string large = lines_of("large", 100'000);
  disk.free_bytes = 5'000'000 + body_of(large)->size_bytes() * 5 / 2;
  Store store(options);
  EXPECT_EQ(append(store, large), kStored);
  EXPECT_EQ(append(store, "small"), kStored);
  EXPECT_EQ(append(store, large), Cause::disk_low);
  wait_until([&] { return store.counters().sealings == 1; });
  EXPECT_EQ(append(store, large), kStored);
  EXPECT_TRUE(text() == large + "small\n" + large);
}

TEST_F(Storing, ExpiresOnlyItsOwnFilesAndFollowsNoLink) {
  for (const auto age : {72h, 48h, 25h, 23h}) {
    now = kNoon - age;
    Store store(options);
    EXPECT_EQ(append(store, std::to_string(age.count())), kStored);
    store.stop(1min);
  }
  const std::string oldest = files()[0].substr(4);
  const std::string secret = content_of(folder + "/shop" + oldest);
  const Image strangers = {{".outside" + oldest, secret},
                           {"shop/2021-03-11/notes.huff", secret},
                           {"shop/journals/notes", "a"},
                           {"shop/kept" + oldest, secret}};
  write_image(folder, strangers);
  fs::create_directory_symlink(".outside", folder + "/linked");
  fs::create_directory(folder + "/other");
  fs::create_directory_symlink("../.outside/2021-03-11", folder + "/other/2021-03-11");
  fs::create_directory_symlink("../.outside", folder + "/other/journals");
  const std::string disguised = folder + "/shop" + oldest.substr(0, oldest.rfind('-'));
  fs::create_symlink(folder + "/.outside" + oldest, disguised + "-1.huff");
  mkfifo((disguised + "-2.huff").c_str(), 0600);
  EXPECT_EQ(text() + text({}, "linked") + text({}, "other"), "72\n48\n25\n23\n");

  now = kNoon;
  options.keep = 24h;
  Store store(options);
  EXPECT_EQ(append(store, "a", "linked"), Cause::failed);
  EXPECT_EQ(append(store, "a", "other"), Cause::failed);
  store.stop(1min);
  EXPECT_EQ(store.counters().expired_files, 3);
  EXPECT_EQ(text(), "23\n");
  EXPECT_FALSE(fs::exists(folder + "/shop/2021-03-12"));
  EXPECT_TRUE(fs::is_symlink(disguised + "-1.huff") && fs::is_fifo(disguised + "-2.huff"));
  EXPECT_TRUE(std::ranges::includes(image_of(folder), strangers));
  EXPECT_EQ(files().size(), strangers.size() + 1);
}

TEST_F(Storing, MakesAllForTheUserAndTheGroupWhateverTheUmask) {
  options.directory += "/new/archives/";
  for (const mode_t mask : {0, 077}) {
    clear();
    const mode_t before = umask(mask);
    Store store(options);
    EXPECT_EQ(append(store, "a"), kStored);
    now = now.load() + 1h;
    EXPECT_EQ(append(store, "b"), kStored);
    wait_until([&] { return store.counters().sealings == 1; });
    umask(before);
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
      EXPECT_EQ(entry.status().permissions(), fs::perms(entry.is_directory() ? 0770 : 0660))
          << entry;
    }
  }
}

}  // namespace
}  // namespace huff::test
