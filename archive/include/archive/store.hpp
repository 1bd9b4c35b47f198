#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include <huff/spool.hpp>

#include <archive/names.hpp>

namespace huff::archive {

struct Options {
  std::string directory;
  int level = 6;  // Of sealed files.
  // A journal is sealed when it holds this much of the original, or is this old.
  std::uint64_t roll_size_bytes = std::uint64_t{256} << 20;
  std::chrono::milliseconds roll_time = std::chrono::minutes(15);
  // Files whose last line is older are removed.
  std::optional<std::chrono::milliseconds> keep = std::nullopt;

  // Archives with a journal that takes appends. As many journals again may wait to be sealed, and
  // each of either kind holds a descriptor.
  std::size_t max_open_archives = 1000;
  // How many archives are written and synced at once, and how many journals are sealed at once.
  unsigned writing_threads = 8;
  unsigned sealing_threads = 1;
  // If set, only this archive is searched for abandoned journals and expired files.
  std::string swept_archive = {};

  // Gets what no append's result tells: a failed sealing or sweep, or a damaged journal. It is
  // called on the store's threads, and must not throw.
  std::function<void(const std::string& message)> warn = [](const std::string&) {};
  std::function<Time()> clock = current_time;
};

// Why a body was not stored. All but `bad_name` may pass, so its sender should try again.
struct Refusal {
  enum class Cause { bad_name, too_many_archives, sealing_behind, disk_low, stopping, failed };

  Cause cause;
  std::string message;  // It names no other archive, and no path above the archive's own folder.
};

struct Counters {
  // Since the start.
  std::uint64_t appends = 0;
  std::uint64_t appended_bytes = 0;  // Of the original.
  std::uint64_t refused_appends = 0;
  std::uint64_t failed_appends = 0;
  std::uint64_t syncs = 0;  // Groups of appends that were written and synced together.
  std::chrono::nanoseconds sync_time{};
  std::uint64_t sealings = 0;
  std::uint64_t sealed_original_bytes = 0;
  std::uint64_t sealed_stored_bytes = 0;
  std::chrono::nanoseconds sealing_time{};
  std::uint64_t failed_sealings = 0;
  std::uint64_t damaged_journals = 0;
  std::uint64_t expired_files = 0;
  std::uint64_t failed_sweeps = 0;

  // Now, in this process.
  std::uint64_t open_archives = 0;
  std::uint64_t waiting_journals = 0;  // To be sealed, or being sealed.
  std::uint64_t unsealed_bytes = 0;    // Of the original, in open and waiting journals.
};

// Writes the archives in one folder, which other processes may write too. Its own threads append,
// seal, recover and expire. Any thread may call it, and only the constructor, finish(), stop()
// and the destructor wait for the disk.
class Store {
 public:
  // Without a refusal, the body is on disk and can be read.
  using Done = std::function<void(std::optional<Refusal>)>;

  // Makes the folder if it is missing. Throws std::system_error unless it can be written.
  explicit Store(Options options);
  // As stop(), with no time to seal.
  ~Store();

  // What append() would refuse at once, for a caller that has yet to receive the body.
  [[nodiscard]] std::optional<Refusal> check(const std::string& name);

  // `body` holds the whole output of make_body_encoder(). `done` is called once, within this call
  // or on a thread of the store, and must neither block nor throw. The store does not touch `body`
  // from then on. The bodies of one archive are stored in the order of these calls.
  void append(const std::string& name, const Spool& body, Done done);

  // Refuses further appends, completes those under way, and waits up to `patience` for all to be
  // sealed. Returns whether it is. Sealing goes on, and it may be called again.
  bool finish(std::chrono::milliseconds patience);
  // As finish(), and then gives up sealing. A journal that is left can be read, and the next store
  // on the folder seals it.
  void stop(std::chrono::milliseconds patience);

  [[nodiscard]] Counters counters() const;

 private:
  class State;

  std::unique_ptr<State> state_;
};

}  // namespace huff::archive
