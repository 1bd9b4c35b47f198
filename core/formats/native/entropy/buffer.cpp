#include "formats/native/entropy/buffer.hpp"

#include <memory>
#include <stdexcept>

#include "support/per_thread.hpp"

namespace huff::native {
namespace {

// The largest column of numbers is 4/3 of a block, and the deepest chain of models holds fewer than
// ten such. Only the pages that are used take memory.
constexpr std::size_t kStackBytes = 16 * kMaxBlockBytes;

struct BufferStack {
  struct alignas(kernels::kStride) Memory {
    Byte bytes[kStackBytes];
  };

  std::unique_ptr<Memory> memory = std::make_unique_for_overwrite<Memory>();
  Byte* top = memory->bytes + kernels::kSlackBytes;
};

}  // namespace

Buffer::Buffer(std::size_t size_bytes) {
  BufferStack& stack = per_thread<BufferStack>();
  if (footprint(size_bytes) > static_cast<std::size_t>(std::end(stack.memory->bytes) - stack.top)) {
    throw std::logic_error("a block has outgrown its working memory");
  }
  top_ = &stack.top;
  data_ = stack.top;
  stack.top += footprint(size_bytes);
}

}  // namespace huff::native
