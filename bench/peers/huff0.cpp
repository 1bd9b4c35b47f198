#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "peers/peers.hpp"

// huff0, as zstd 1.5.4 and later export it without a header.
extern "C" {
std::size_t HUF_compress4X_repeat(void* out, std::size_t out_size, const void* in,
                                  std::size_t in_size, unsigned max_symbol, unsigned table_log,
                                  void* workspace, std::size_t workspace_size, void* old_table,
                                  int* repeat, int flags);
std::size_t HUF_decompress4X_hufOnly_wksp(std::uint32_t* table, void* out, std::size_t out_size,
                                          const void* in, std::size_t in_size, void* workspace,
                                          std::size_t workspace_size, int flags);
unsigned HUF_isError(std::size_t result);
}

namespace huff::bench {
namespace {

constexpr std::size_t kHuff0BlockBytes = 128 * 1024;
constexpr unsigned kHuff0TableLog = 11;
constexpr unsigned kHuff0MaxTableLog = 12;

std::array<std::uint64_t, 2048> huff0_workspace;

// Flag 1 lets it use BMI2, which the AVX2 path implies.
int huff0_flags() {
  static const std::vector<Cpu> cpus = supported_cpus();
  static const int flags = std::count(cpus.begin(), cpus.end(), Cpu::avx2) != 0 ? 1 : 0;
  return flags;
}

std::size_t huff0_checked(std::size_t result) {
  return checked(HUF_isError(result) == 0, result, "huff0");
}

// Each block is its coded size and its bytes. As in huff0, size 0 means stored and 1 a run.
std::size_t huff0_encode(In in, Out out) {
  Out rest = out;
  while (!in.empty()) {
    const In block = in.first(std::min(in.size(), kHuff0BlockBytes));
    const Out room = rest.subspan(sizeof(std::uint32_t));
    const auto size = static_cast<std::uint32_t>(huff0_checked(HUF_compress4X_repeat(
        room.data(), room.size(), block.data(), block.size(), 255, kHuff0TableLog,
        huff0_workspace.data(), sizeof huff0_workspace, nullptr, nullptr, huff0_flags())));
    std::memcpy(rest.data(), &size, sizeof size);
    if (size == 0) {
      std::memcpy(room.data(), block.data(), block.size());
    }
    rest = room.subspan(size == 0 ? block.size() : size);
    in = in.subspan(block.size());
  }
  return out.size() - rest.size();
}

std::size_t huff0_decode(In in, Out out) {
  static std::array<std::uint32_t, 1 + (1 << kHuff0MaxTableLog)> table;
  for (Out rest = out; !rest.empty();) {
    const Out block = rest.first(std::min(rest.size(), kHuff0BlockBytes));
    std::uint32_t size = 0;
    std::memcpy(&size, in.data(), sizeof size);
    in = in.subspan(sizeof size);
    if (size == 0) {
      std::memcpy(block.data(), in.data(), block.size());
    } else if (size == 1) {
      std::fill(block.begin(), block.end(), in[0]);
    } else {
      table[0] = kHuff0MaxTableLog * 0x01000001;
      huff0_checked(HUF_decompress4X_hufOnly_wksp(table.data(), block.data(), block.size(),
                                                  in.data(), size, huff0_workspace.data(),
                                                  sizeof huff0_workspace, huff0_flags()));
    }
    in = in.subspan(size == 0 ? block.size() : size);
    rest = rest.subspan(block.size());
  }
  return out.size();
}

}  // namespace

Calls huff0() { return {huff0_encode, huff0_decode}; }

}  // namespace huff::bench
