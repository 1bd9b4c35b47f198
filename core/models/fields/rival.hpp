#pragma once

#include <cstddef>

#include "models/model.hpp"

namespace huff::native::fields {

// Whether the other models would take more than `size_bytes` for `text`, a part of the job's
// content.
bool beats_matches(const SegmentJob& job, Bytes text, std::size_t size_bytes);

}  // namespace huff::native::fields
