#include "models/fields/costs.hpp"

#include <bit>

#include "kernels/per_cpu.hpp"

namespace huff::native::fields {
namespace {

// Numbers as the `lengths` model codes them: a code for the bit length and the leading bits, and
// the other bits raw.
template <std::size_t kMaxCount>
class LengthCodes {
 public:
  void add(std::uint64_t difference) {
    const std::uint64_t folded = difference << 1 ^ -(difference >> 63);
    const unsigned low_bits = std::bit_width(folded >> (kLeadingBits + 1));
    codes_[count_++] = static_cast<Byte>((low_bits << kLeadingBits) + (folded >> low_bits));
    raw_bits_ += low_bits;
  }

  [[nodiscard]] std::uint64_t cost_of(std::size_t total) const {
    return count_ == 0
               ? UINT64_MAX
               : raw_bits_ * total / count_ + planes_bits({codes_.data(), count_}, 1, total);
  }

 private:
  static constexpr unsigned kLeadingBits = 2;

  std::size_t count_ = 0;
  std::uint64_t raw_bits_ = 0;
  std::array<Byte, kMaxCount> codes_;
};

}  // namespace

std::uint64_t ListSample::cost() const {
  if (size_ == 0) {
    return 0;
  }
  LengthCodes<kMaxStretches * kStretch> plain;
  LengthCodes<kMaxStretches * kStretch> differences;
  kernels::on_active_cpu([&] {
    for (std::size_t start = 0; const std::size_t end : ends_) {
      for (std::size_t i = start; i < end; ++i) {
        plain.add(integers_[i]);
        if (i != start) {
          differences.add(static_cast<std::uint64_t>(integers_[i]) - integers_[i - 1]);
        }
      }
      start = end;
    }
  });
  return std::min(plain.cost_of(total_), differences.cost_of(total_));
}

std::uint64_t ListSample::cost_as_bytes() const {
  std::array<Byte, kMaxStretches * kStretch> bytes;
  std::copy_n(integers_.begin(), size_, bytes.begin());
  return size_ == 0 ? 0 : std::min(cost(), planes_bits({bytes.data(), size_}, 1, total_));
}

}  // namespace huff::native::fields
