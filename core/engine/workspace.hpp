#pragma once

#include <cstddef>
#include <new>
#include <type_traits>

#include "support/bytes.hpp"

// All working memory of the coders. A workspace is a stack, and each Buffer is a scope on it, so a
// model may call another model, and a sink another coder. The memory is kept from call to call, so
// that a warm thread allocates nothing. It is never cleared: it holds what earlier calls left.
namespace huff {

class Workspace {
 public:
  // For the public entry points and the jobs of an executor. All other code is handed a workspace.
  // It also works while the thread or the program ends, but then keeps no memory between calls.
  static Workspace& of_thread();

  // Makes room for `size_bytes` in huge pages, unless there is that much or some is in use. That
  // trades memory for the time of page faults, which are a third of a short search.
  void reserve_huge_pages(std::size_t size_bytes);

 private:
  friend class Buffer;
  friend void release_working_memory() noexcept;
  struct Slab;
  // The top of the stack. All null while the stack is empty.
  struct Top {
    Slab* slab = nullptr;
    Byte* next = nullptr;
    Byte* end = nullptr;
  };

  constexpr Workspace() = default;

  Byte* push(std::size_t size_bytes);
  void pop_to(const Top& top) noexcept;
  void enter_next_slab(std::size_t size_bytes);
  static std::size_t free_slabs(Slab*& first) noexcept;

  Top top_;
  Slab* slabs_ = nullptr;
  std::size_t needed_bytes_ = 0;  // The size of the next first slab.
  bool keeps_memory_ = true;
};

// Bytes from a workspace, aligned for any vector, with the slack that kernels need on both sides.
// Buffers must end in the reverse order of their start, as local variables and their members do.
class Buffer {
 public:
  Buffer(Workspace& workspace, std::size_t size_bytes)
      : workspace_(workspace),
        below_(workspace.top_),
        data_(workspace.push(footprint(size_bytes))) {}
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { workspace_.pop_to(below_); }

  // What a buffer of this size takes. A multiple of the largest vector.
  static constexpr std::size_t footprint(std::size_t size_bytes) {
    return round_up_to_stride(size_bytes) + kernels::kSlackBytes;
  }

  [[nodiscard]] Byte* data() const { return data_; }

 private:
  Workspace& workspace_;
  Workspace::Top below_;
  Byte* data_;
};

// `count` objects in a Buffer. They are not initialised.
template <typename T>
class Scratch {
  static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= kernels::kStride);

 public:
  explicit Scratch(Workspace& workspace, std::size_t count = 1)
      : buffer_(workspace, count * sizeof(T)) {}

  [[nodiscard]] T* data() const { return reinterpret_cast<T*>(buffer_.data()); }
  T& operator*() const { return *data(); }
  T* operator->() const { return data(); }
  T& operator[](std::size_t index) const { return data()[index]; }

 private:
  Buffer buffer_;
};

}  // namespace huff
