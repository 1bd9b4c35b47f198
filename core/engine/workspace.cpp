// The stack lies in a chain of slabs. A buffer that does not fit the present slab goes to the next.
// Once the stack is empty, a chain of more than two is traded for one slab that holds it all, so
// the resident memory settles near what the deepest call touches.
#include "engine/workspace.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include <huff/executor.hpp>

#include "support/huge_pages.hpp"

#ifdef __has_feature
#if __has_feature(address_sanitizer) && !defined(__SANITIZE_ADDRESS__)
#define __SANITIZE_ADDRESS__ 1  // NOLINT(bugprone-reserved-identifier): GCC's name for it.
#endif
#endif
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace huff {
namespace {

// Only the pages that are touched take memory, except in WebAssembly. A second slab mostly holds
// the rest of a large segment's buffers, so that the next segment finds their pages in place.
constexpr std::size_t kMinSlabBytes = std::size_t{4} << 20;
constexpr std::size_t kLaterSlabBytes = sizeof(void*) == 8 ? 8 * kMinSlabBytes : kMinSlabBytes;

// Under AddressSanitizer, only live buffers and their slack may be touched.
#ifdef __SANITIZE_ADDRESS__
constexpr std::size_t kGapBytes = kernels::kSlackBytes + kernels::kStride;
void allow(const Byte* from, const Byte* to) { __asan_unpoison_memory_region(from, to - from); }
void forbid(const Byte* from, const Byte* to) { __asan_poison_memory_region(from, to - from); }
#else
constexpr std::size_t kGapBytes = 0;
void allow(const Byte* /*from*/, const Byte* /*to*/) {}
void forbid(const Byte* /*from*/, const Byte* /*to*/) {}
#endif

}  // namespace

// The header of a slab. Its bytes follow, after the slack of its first buffer.
struct alignas(kernels::kStride) Workspace::Slab {
  Byte* begin() { return reinterpret_cast<Byte*>(this + 1) + kernels::kSlackBytes; }

  Slab* next;
  std::size_t size_bytes;
};

Workspace& Workspace::of_thread() {
  // The workspace has no destructor, so it outlives every destructor that may call a coder.
  thread_local constinit Workspace workspace;
  struct AtThreadEnd {
    ~AtThreadEnd() {
      workspace.keeps_memory_ = false;
      release_working_memory();
    }
  };
  if (workspace.keeps_memory_) {
    thread_local const AtThreadEnd at_end;
  }
  return workspace;
}

void release_working_memory() noexcept {
  if (Workspace& workspace = Workspace::of_thread(); workspace.top_.slab == nullptr) {
    Workspace::free_slabs(workspace.slabs_);
  }
}

void Workspace::reserve_huge_pages(std::size_t size_bytes) {
  if (top_.slab == nullptr && keeps_memory_ &&
      (slabs_ == nullptr || slabs_->size_bytes < size_bytes)) {
    enter_next_slab(size_bytes);
    prefer_huge_pages(slabs_, size_bytes);
    top_ = {};
  }
}

Byte* Workspace::push(std::size_t size_bytes) {
  if (kGapBytes + size_bytes > static_cast<std::size_t>(top_.end - top_.next)) {
    enter_next_slab(kGapBytes + size_bytes);
  }
  Byte* const data = top_.next + kGapBytes;
  top_.next = data + size_bytes;
  allow(data - kernels::kSlackBytes, top_.next);
  return data;
}

void Workspace::pop_to(const Top& top) noexcept {
  forbid(top.slab == top_.slab ? top.next : top_.slab->begin(), top_.next);
  top_ = top;
  if (top.slab == nullptr &&
      (!keeps_memory_ || (slabs_->next != nullptr && slabs_->next->next != nullptr))) {
    needed_bytes_ = free_slabs(slabs_);
  }
}

void Workspace::enter_next_slab(std::size_t size_bytes) {
  Slab*& slab = top_.slab != nullptr ? top_.slab->next : slabs_;
  if (slab == nullptr || slab->size_bytes < size_bytes) {
    constexpr std::size_t kFrontBytes = sizeof(Slab) + kernels::kSlackBytes;
    constexpr std::align_val_t kAlignment{alignof(Slab)};
    size_bytes = std::max({size_bytes, free_slabs(slab), needed_bytes_, kMinSlabBytes});
    // A limit on the address space must not fail a call for room that it does not need.
    void* memory = nullptr;
    if (top_.slab != nullptr && size_bytes < kLaterSlabBytes) {
      memory = operator new(kFrontBytes + kLaterSlabBytes, kAlignment, std::nothrow);
    }
    if (memory != nullptr) {
      size_bytes = kLaterSlabBytes;
    } else {
      memory = operator new(kFrontBytes + size_bytes, kAlignment);
    }
    slab = new (memory) Slab{nullptr, size_bytes};
    needed_bytes_ = 0;
    forbid(slab->begin(), slab->begin() + size_bytes);
  }
  top_ = {slab, slab->begin(), slab->begin() + slab->size_bytes};
}

// Frees a slab and those after it, and returns the sum of their sizes.
std::size_t Workspace::free_slabs(Slab*& first) noexcept {
  std::size_t size_bytes = 0;
  while (first != nullptr) {
    size_bytes += first->size_bytes;
    operator delete (std::exchange(first, first->next), std::align_val_t{alignof(Slab)});
  }
  return size_bytes;
}

}  // namespace huff
