#include "standard/samples.hpp"

#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

#include "standard/coders.hpp"

namespace huff::standard {
namespace {

// The trainer's time also grows with their number.
constexpr std::size_t kMaxCount = std::size_t{1} << 16;

}  // namespace

Samples::Samples(std::size_t capacity_bytes, SpoolAllowance* allowance)
    : capacity_bytes_(capacity_bytes),
      heap_(allowance),
      sizes_(static_cast<std::size_t*>(created(BudgetedHeap::take(
          &heap_, kMaxCount * sizeof(std::size_t) + capacity_bytes + kMaxSampleBytes)))),
      bytes_(reinterpret_cast<std::byte*>(sizes_ + kMaxCount)) {}

Samples::~Samples() { BudgetedHeap::release(&heap_, sizes_); }

void Samples::append(std::span<const std::byte> bytes) {
  bytes = bytes.first(std::min(bytes.size(), kMaxSampleBytes - open_bytes_));
  std::ranges::copy(bytes, bytes_ + closed_bytes_ + open_bytes_);
  open_bytes_ += bytes.size();
}

void Samples::close() {
  const std::size_t size_bytes = std::exchange(open_bytes_, 0);
  if (size_bytes == 0 || random_() % one_in_ != 0) {
    return;
  }
  sizes_[count_++] = size_bytes;
  closed_bytes_ += size_bytes;
  while (count_ == kMaxCount || closed_bytes_ > capacity_bytes_) {
    drop_half();
  }
}

void Samples::shuffle() {
  const std::vector<std::byte> copy(bytes_, bytes_ + closed_bytes_);
  std::vector<std::span<const std::byte>> samples;
  std::span<const std::byte> rest = copy;
  for (const std::size_t size_bytes : sizes()) {
    // Not std::shuffle, whose order differs between standard libraries.
    samples.push_back(rest.first(size_bytes));
    std::swap(samples.back(), samples[random_() % samples.size()]);
    rest = rest.subspan(size_bytes);
  }
  std::byte* next = bytes_;
  for (std::size_t i = 0; i < count_; ++i) {
    sizes_[i] = samples[i].size();
    next = std::ranges::copy(samples[i], next).out;
  }
}

void Samples::settle() {
  heap_.settle(kMaxCount * sizeof(std::size_t) + closed_bytes_ + open_bytes_ + kMaxSampleBytes);
}

void Samples::drop_half() {
  const std::byte* next = bytes_;
  closed_bytes_ = 0;
  for (const std::size_t size_bytes : std::span(sizes_, std::exchange(count_, 0))) {
    if (random_() % 2 == 0) {
      std::memmove(bytes_ + closed_bytes_, next, size_bytes);
      closed_bytes_ += size_bytes;
      sizes_[count_++] = size_bytes;
    }
    next += size_bytes;
  }
  one_in_ *= 2;
}

}  // namespace huff::standard
