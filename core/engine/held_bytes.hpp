#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <huff/spool.hpp>

#include "engine/workspace.hpp"

namespace huff {

// Fills `out` with the bytes of `spool` from `offset_bytes` on, which it must have.
void copy_from(const Spool& spool, std::size_t offset_bytes, std::span<Byte> out);

// The start of a segment or block, which a streaming coder keeps until the rest arrives. Beyond
// kOwnBytes it lies in a spool if there is an allowance, so that it counts against that budget.
class HeldBytes {
 public:
  // A short stream or a block of version 1, with its layout byte, so never needs a spool.
  static constexpr std::size_t kOwnBytes = 65536 + 1;

  explicit HeldBytes(SpoolAllowance* allowance) : allowance_(allowance) {}

  [[nodiscard]] std::size_t size() const { return spool_ ? spool_->size_bytes() : own_.size(); }

  // `full_bytes` is the size to which it is expected to grow.
  void append(Bytes bytes, std::size_t full_bytes);
  // Needs an allowance.
  void move_to_spool();

  // Calls `use` with all that is held and then `last`, contiguous. Follow it with clear().
  template <typename Use>
  void gather(Workspace& workspace, Bytes last, Use use) {
    if (size() == 0) {
      use(last);
    } else if (stays_own(last)) {
      append(last, 0);
      use(Bytes(own_));
    } else {
      const Buffer whole(workspace, size() + last.size());
      use(move_out(last, whole.data()));
    }
  }
  void clear() { own_.clear(); }

 private:
  [[nodiscard]] bool stays_own(Bytes more) const {
    return allowance_ == nullptr || (!spool_ && size() + more.size() <= kOwnBytes);
  }
  Bytes move_out(Bytes last, Byte* out);

  SpoolAllowance* allowance_;
  std::vector<Byte> own_;
  std::unique_ptr<Spool> spool_;
};

}  // namespace huff
