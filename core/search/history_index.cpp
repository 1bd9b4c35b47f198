#include "search/history_index.hpp"

#include <sys/mman.h>

#include <memory>

#include "search/trails.hpp"

namespace huff::native {
namespace {

// Every place is entered up to 4 MiB. Then the stride grows to 4, then the table to 64 MiB, and
// then the stride again, to 256 at 4 GiB.
unsigned stride_bits_for(Bytes bytes) {
  const unsigned size_bits = bits_below(bytes.size());
  return std::max(std::clamp(size_bits, 22U, 24U) - 22, std::max(size_bits, 24U) - 24);
}

// In a larger dictionary, a short match hardly pays for its place. It has only the long strings.
bool is_small(Bytes bytes) { return bytes.size() <= 16 << 20; }

// Look-ups go all over a table. With small pages, finding the page takes longer than the entry.
std::vector<std::uint32_t> zeros(std::size_t count) {
  std::vector<std::uint32_t> entries;
  entries.reserve(count);
#ifdef __linux__
  constexpr std::size_t kHugePageBytes = 2 << 20;
  void* first = entries.data();
  std::size_t size_bytes = count * sizeof(std::uint32_t);
  if (std::align(kHugePageBytes, kHugePageBytes, first, size_bytes) != nullptr) {
    madvise(first, size_bytes / kHugePageBytes * kHugePageBytes, MADV_HUGEPAGE);
  }
#endif
  entries.resize(count);
  return entries;
}

}  // namespace

template <std::size_t kBytes>
StringTable<kBytes>::StringTable(Bytes bytes, unsigned stride_bits, bool keeps_earlier)
    : stride_bits_(stride_bits) {
  const std::size_t count =
      bytes.size() < kReadBytes ? 0 : ((bytes.size() - kReadBytes) >> stride_bits) + 1;
  const unsigned index_bits = std::max(bits_below(count), 1U);
  index_shift_ = 64 - index_bits;
  entries_ = zeros(std::size_t{1} << index_bits);
  earlier_ = zeros(keeps_earlier ? count : 0);
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t string = hash(&bytes[i << stride_bits]);
    std::uint32_t& entry = entries_[string >> index_shift_];
    if (keeps_earlier) {
      earlier_[i] = entry;
    }
    entry = tag(string) | i;
  }
}

HistoryIndex::HistoryIndex(Bytes bytes, bool is_thorough)
    : short_strings(is_small(bytes) ? bytes : Bytes{}, stride_bits_for(bytes), is_thorough),
      long_strings(bytes, stride_bits_for(bytes), is_thorough && is_small(bytes)) {}

}  // namespace huff::native
