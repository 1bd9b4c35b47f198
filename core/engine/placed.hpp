#pragma once

#include <memory>
#include <utility>

#include "engine/workspace.hpp"

namespace huff {

// An object in a Buffer, for one that is too large for the stack of a small thread.
template <typename T>
class Placed {
 public:
  template <typename... Arguments>
  explicit Placed(Workspace& workspace, Arguments&&... arguments)
      : buffer_(workspace, sizeof(T)),
        object_(new (buffer_.data()) T(std::forward<Arguments>(arguments)...)) {}
  Placed(const Placed&) = delete;
  Placed& operator=(const Placed&) = delete;
  ~Placed() { std::destroy_at(object_); }

  T& operator*() const { return *object_; }
  T* operator->() const { return object_; }

 private:
  Buffer buffer_;
  T* object_;
};

}  // namespace huff
