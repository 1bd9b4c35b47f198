#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include <huff/spool.hpp>

#include "engine/workspace.hpp"

namespace huff {

// The start of a segment or block, which a streaming coder keeps until the rest arrives. Beyond
// kOwnBytes it lies in a spool if there is an allowance, so that it counts against that budget.
class HeldBytes {
 public:
  // A short stream or a block of version 1, with its layout byte, so never needs a spool.
  static constexpr std::size_t kOwnBytes = 65536 + 1;

  explicit HeldBytes(SpoolAllowance* allowance) : allowance_(allowance) {}

  [[nodiscard]] std::size_t size() const { return spool_ ? spool_->size_bytes() : own_.size(); }

  void append(Bytes bytes);

  // Calls `use` with all that is held and then `last`, in one piece, and holds nothing afterwards.
  template <typename Use>
  void release(Workspace& workspace, Bytes last, Use use) {
    if (size() == 0) {
      use(last);
    } else if (stays_own(last)) {
      append(last);
      use(Bytes(own_));
      own_.clear();
    } else {
      const Buffer whole(workspace, size() + last.size());
      use(gather(last, whole.data()));
    }
  }

 private:
  [[nodiscard]] bool stays_own(Bytes more) const {
    return allowance_ == nullptr || size() + more.size() <= kOwnBytes;
  }
  Bytes gather(Bytes last, Byte* out);

  SpoolAllowance* allowance_;
  std::vector<Byte> own_;
  std::unique_ptr<Spool> spool_;
};

}  // namespace huff
