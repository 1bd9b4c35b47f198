// Cuts the power before each system call of appending, sealing and recovering, and fails each. A
// loop over the calls ends only after a run that was too short to reach the failing one.
#include <algorithm>
#include <atomic>
#include <cerrno>
#include <set>
#include <tuple>

#include "archives.hpp"
#include "disk.hpp"

namespace huff::test {
namespace {

using Unsynced = Disk::Unsynced;

// The third has two segments and fills the journal, so the fourth starts another.
const std::vector<std::string>& bodies() {
  static const std::vector<std::string> all = {lines_of("first", 300), lines_of("second", 70'000),
                                               lines_of("large", 1'100'000), lines_of("last", 300)};
  return all;
}

std::string first_bodies(std::size_t count) {
  std::string text;
  for (std::size_t index = 0; index < std::min(count, bodies().size()); ++index) {
    text += bodies()[index];
  }
  return text;
}

class Crash : public Archives {
 protected:
  // What a power cut left, how many bodies had been acknowledged, and whether the disk may have
  // stored the pages of a write out of order.
  using Cut = std::tuple<Image, std::size_t, bool>;

  Crash() { options.roll_size_bytes = 1'000'000; }

  // Sends each body until it is acknowledged, as a shipper does. `before` sees the calls, which
  // come in the same order each time. `is_refused` runs between two tries.
  void send_all(
      Disk& disk, const decltype(Disk::before)& before,
      const std::function<void()>& is_refused = [] {}) {
    archive::Options unswept = options;
    unswept.swept_archive = "other";
    std::atomic<int> calls = 0;
    disk.before = [&](std::string_view call) {
      return ++calls <= kCallsOfStart ? 0 : before(call);
    };
    archive::Store store(unswept);
    wait_until([&] { return calls == kCallsOfStart; });
    for (acknowledged = 0; acknowledged < bodies().size();) {
      if (append(store, bodies()[acknowledged])) {
        is_refused();
      } else {
        ++acknowledged;
      }
      wait_until([&] { return store.counters().waiting_journals == 0; });
    }
    EXPECT_TRUE(store.finish(1min));
    store.stop(0s);
    disk.before = [](std::string_view) { return 0; };
  }

  void note_cuts(const Disk& disk) {
    for (const Unsynced unsynced :
         {Unsynced::kept, Unsynced::dropped, Unsynced::halved, Unsynced::zeroed, Unsynced::holed}) {
      for (const Image& image : disk.images_after_power_cut(unsynced)) {
        if (!cuts.contains({image, acknowledged, false})) {
          cuts.emplace(image, acknowledged, unsynced == Unsynced::holed);
        }
      }
    }
  }

  // Images that differ only in their random IDs are one case.
  void note_final_cuts(const Disk& disk) {
    constexpr auto kContent = &Image::value_type::second;
    for (const Image& image : disk.images_after_power_cut(Unsynced::dropped)) {
      if (std::ranges::none_of(cuts, [&](const Cut& cut) {
            return std::ranges::equal(std::get<Image>(cut), image, {}, kContent, kContent);
          })) {
        cuts.emplace(image, bodies().size(), false);
      }
    }
  }

  // The body that was under way may be there too. A hole in it cannot be told from damage.
  void expect_whole_bodies_after_each_cut() {
    for (const auto& [image, count, may_have_hole] : cuts) {
      SCOPED_TRACE(std::to_string(count) + " acknowledged");
      clear();
      write_image(folder, image);
      const Reading before = read();
      ASSERT_TRUE(before.text == first_bodies(count) || before.text == first_bodies(count + 1))
          << before.text.size() << " bytes in " << testing::PrintToString(files());
      ASSERT_LE(before.troubles.size(), may_have_hole ? 1 : 0) << before.troubles[0];
      const archive::Counters counters = restart();
      ASSERT_EQ(counters.failed_sealings + counters.failed_sweeps, 0);
      ASSERT_LE(counters.damaged_journals, may_have_hole ? 1 : 0);
      ASSERT_TRUE(read().text == before.text);
      ASSERT_EQ(files().size(), files(".huff").size() + counters.damaged_journals);
    }
  }

  // The store opens its folder, and its sweep opens that and then the other archive.
  static constexpr int kCallsOfStart = 3;

  std::atomic<std::size_t> acknowledged = 0;
  std::set<Cut> cuts;
};

TEST_F(Crash, APowerCutBeforeAnyCallLeavesEachAcknowledgedBodyOnceAndNoPartOfAnother) {
  std::set<std::string_view> calls;
  {
    Disk disk(folder);
    send_all(disk, [&](std::string_view call) {
      calls.insert(call);
      note_cuts(disk);
      return 0;
    });
    note_cuts(disk);
  }
  EXPECT_EQ(calls.size(), 11) << "all that are wrapped, but ftruncate";
  EXPECT_GT(cuts.size(), 50);
  expect_whole_bodies_after_each_cut();
}

TEST_F(Crash, AfterAnyOneFailedCallEachBodyIsStoredOnce) {
  for (int failing = 0, calls = 1; failing <= calls; ++failing) {
    SCOPED_TRACE(failing);
    clear();
    Disk disk(folder);
    calls = 0;
    send_all(disk, [&](std::string_view) { return calls++ == failing ? EIO : 0; });
    ASSERT_TRUE(text() == first_bodies(bodies().size()));
    note_final_cuts(disk);
    restart();  // It must not trust what the failed store left unsynced.
    note_final_cuts(disk);
  }
  expect_whole_bodies_after_each_cut();
}

// The journal cannot even be cut back then, so the refused body may be stored too, but whole.
TEST_F(Crash, ADiskThatFailsFromAnyCallOnLosesNoAcknowledgedBody) {
  for (int failing = 0, calls = 1; failing <= calls; ++failing) {
    SCOPED_TRACE(failing);
    clear();
    std::string doubled;
    {
      Disk disk(folder);
      calls = 0;
      std::atomic<bool> is_mended = false;
      send_all(
          disk, [&](std::string_view) { return calls++ >= failing && !is_mended ? ENOSPC : 0; },
          [&] {
            is_mended = true;
            doubled = first_bodies(acknowledged + 1) +
                      first_bodies(bodies().size()).substr(first_bodies(acknowledged).size());
          });
    }
    ASSERT_EQ(restart().damaged_journals, 0);
    const std::string stored = text();
    ASSERT_TRUE(stored == first_bodies(bodies().size()) || stored == doubled);
    ASSERT_EQ(files(), files(".huff"));
  }
}

TEST_F(Crash, ARefusedBodyIsNotReadEvenIfAllOfItWasWritten) {
  Disk disk(folder);
  int syncs = 0;
  disk.before = [&](std::string_view call) {
    return call == "fdatasync" && ++syncs > 1 ? ENOSPC : 0;
  };
  archive::Store store(options);
  EXPECT_EQ(append(store, "stored"), std::nullopt);
  EXPECT_EQ(append(store, "refused"), Cause::disk_low);
  store.stop(1min);
  EXPECT_EQ(files(), files(".journal"));
  EXPECT_EQ(text(), "stored\n");
}

TEST_F(Crash, RecoveryMayItselfBeCutOrFailAtAnyCall) {
  const std::string journal = leave_journal({bodies()[0], bodies()[1], "never acknowledged"});
  const std::string whole = content_of(journal);
  write_image("/", {{journal, whole.substr(0, whole.size() - 3)}});
  const Image left = image_of(folder);
  acknowledged = 2;
  for (int failing = -1, calls = 1; failing <= calls; ++failing) {
    clear();
    write_image(folder, left);
    Disk disk(folder);
    calls = 0;
    disk.before = [&](std::string_view) {
      if (failing < 0) {
        note_cuts(disk);
      }
      return calls++ == failing && failing != 0 ? EIO : 0;  // The first is the constructor's.
    };
    restart();
    note_cuts(disk);
  }
  expect_whole_bodies_after_each_cut();
}

TEST_F(Crash, TheOnlyCopyOfADamagedJournalOutlastsACutAtAnyCall) {
  const std::string journal = leave_journal({bodies()[0], bodies()[1], bodies()[3]});
  std::string damaged = content_of(journal);
  damaged[damaged.size() / 2] ^= 1;
  write_image("/", {{journal, damaged}});
  {
    Disk disk(folder);
    disk.before = [&](std::string_view) { return note_cuts(disk), 0; };
    restart();
  }
  for (const Cut& cut : cuts) {
    clear();
    write_image(folder, std::get<Image>(cut));
    restart();
    ASSERT_EQ(files(".damaged").size(), 1);
    EXPECT_EQ(content_of(folder + '/' + files(".damaged")[0]), damaged);
    EXPECT_EQ(read().text, bodies()[0] + bodies()[3]);
  }
}

TEST_F(Crash, ADraftThatDoesNotReadBackNeverReplacesItsJournal) {
  leave_journal({bodies()[1]});
  {
    Disk disk(folder);
    disk.before = [&](std::string_view call) {
      if (call == "fdatasync") {
        const std::string draft = folder + '/' + files(".draft").at(0);
        write_image("/", {{draft, content_of(draft).replace(40, 4, "oops")}});
      }
      return 0;
    };
    EXPECT_EQ(restart().failed_sealings, 1);
  }
  EXPECT_EQ(files(), files(".journal"));
  EXPECT_TRUE(text() == bodies()[1]);
}

}  // namespace
}  // namespace huff::test
