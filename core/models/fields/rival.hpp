#pragma once

#include <cstddef>

#include "models/model.hpp"

namespace huff::native::fields {

// Whether most of the job's content from `from` to `to` has come before. A field block cannot
// refer to that, and matches can.
bool repeats_earlier_content(const SegmentJob& job, std::size_t from, std::size_t to);

// Whether the other models would take more than `size_bytes` for `text`, a part of the job's
// content.
bool beats_matches(const SegmentJob& job, Bytes text, std::size_t size_bytes);

}  // namespace huff::native::fields
