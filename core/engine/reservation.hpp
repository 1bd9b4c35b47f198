#pragma once

#include <cstddef>
#include <optional>

#include <huff/stream.hpp>

#include "engine/workspace.hpp"

namespace huff {

// A reservation of any size: the sink's own memory where it offers that much, else a Buffer.
class Reservation {
 public:
  Reservation(Workspace& workspace, Sink& out, std::size_t size_bytes)
      : out_(out),
        data_(size_bytes <= Sink::kMaxReserveBytes || out.offers_large(size_bytes)
                  ? reinterpret_cast<Byte*>(out.reserve(size_bytes))
                  : own_.emplace(workspace, size_bytes).data()) {}

  [[nodiscard]] Byte* data() const { return data_; }

  void commit(std::size_t size_bytes) {
    if (own_) {
      out_.append_large(std::as_bytes(std::span(data_, size_bytes)));
    } else {
      out_.commit(size_bytes);
    }
  }

 private:
  Sink& out_;
  std::optional<Buffer> own_;
  Byte* data_;
};

}  // namespace huff
