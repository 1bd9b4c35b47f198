#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

// System calls on spool files. Each throws `spool_failed` with the system's reason.
namespace huff::spool {

// Throws "cannot ACTION a spool file" for a call that set this errno. A lack of descriptors is
// `overloaded`.
[[noreturn]] void fail(int error_number, const char* action);

// Returns the descriptor of a file that has no name, so not even `kill -9` leaves it behind. An
// empty `directory` means $TMPDIR, else /tmp.
int open_unlinked_file(const std::string& directory);

void write_at(int descriptor, std::uint64_t offset_bytes, std::span<const std::byte> bytes);

// Fills all of `buffer`.
void read_at(int descriptor, std::uint64_t offset_bytes, std::span<std::byte> buffer);

}  // namespace huff::spool
