#include "formats/native/scratch.hpp"

#include <memory>

namespace huff::native {

Scratch& Scratch::of_this_thread() {
  // On the heap, so that threads which never code do not pay for it.
  thread_local const auto scratch = std::make_unique<Scratch>();
  return *scratch;
}

}  // namespace huff::native
