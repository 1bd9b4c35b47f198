#pragma once

#include <array>
#include <cstddef>

#include "engine/workspace.hpp"
#include "entropy/plane_code.hpp"

namespace huff::native {

// A plane for each byte of `count` numbers.
class PlaneBuffers {
 public:
  PlaneBuffers(Workspace& workspace, std::size_t count, std::size_t width_bytes)
      : buffer_(workspace, width_bytes * Buffer::footprint(count)) {
    for (std::size_t i = 0; i < width_bytes; ++i) {
      at[i] = buffer_.data() + i * Buffer::footprint(count);
    }
  }

  std::array<Byte*, kernels::kWordBytes> at{};

 private:
  Buffer buffer_;
};

// The two sides of a walk through a code's tree, which swap roles from level to level. Each holds
// a plane of `count` bytes, plus what every level can lose to rounding and slack.
struct TreeBuffers : PlaneBuffers {
  TreeBuffers(Workspace& workspace, std::size_t count)
      : PlaneBuffers(workspace,
                     count + (kMaxCodeBits + 1) * (kernels::kStride + kernels::kSlackBytes), 2) {}
};

}  // namespace huff::native
