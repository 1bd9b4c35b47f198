#pragma once

#include <cstdint>
#include <string>

#include <huff/stream.hpp>

#include "formats/native/room.hpp"
#include "formats/native/unit.hpp"

namespace huff::native {

// Passes the content of verified units to a sink, up to a limit.
class UnitDecoder {
 public:
  explicit UnitDecoder(std::uint64_t max_size_bytes) : max_size_bytes_(max_size_bytes) {}

  // `in` starts with the unit's whole payload, and may go on.
  void decode(const Unit& unit, Bytes in, Sink& out) {
    Room room(out, unit.body.content_bytes);
    unit.decode(in, room.data());
    count(unit);
    room.commit(unit.body.content_bytes);
  }

  // Throws `too_large`. Call it once the unit is verified: before that, its size may be damage.
  void count(const Unit& unit) {
    if (unit.body.content_bytes > max_size_bytes_ - content_bytes_) {
      throw Error(ErrorCode::too_large, "the decoded data is larger than the limit of " +
                                            std::to_string(max_size_bytes_) + " bytes");
    }
    content_bytes_ += unit.body.content_bytes;
  }

 private:
  const std::uint64_t max_size_bytes_;
  std::uint64_t content_bytes_ = 0;
};

}  // namespace huff::native
