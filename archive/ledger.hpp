#pragma once

#include <mutex>

#include <archive/store.hpp>

namespace huff::archive {

// What the parts of a store share. The mutex guards the state of them all, and nobody holds it
// during a system call that may wait for the disk.
struct Ledger {
  const Options options;
  std::mutex mutex = {};
  Counters counters = {};
  std::uint64_t journal_bytes = 0;  // On disk, of the journals that it wrote and has yet to seal.
};

}  // namespace huff::archive
