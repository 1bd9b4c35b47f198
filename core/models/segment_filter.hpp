#pragma once

#include <functional>

#include <huff/pieces.hpp>

#include "models/segment_decoder.hpp"

namespace huff::native {

// Gives `needs` a test of what the segment may hold, and returns its answer. The segment is read at
// most once, and only as far as the questions ask. Throws Damage or UnknownFeature, and checks no
// CRC.
bool is_needed(Workspace& workspace, const Block& whole, Bytes payload,
               const std::function<bool(const Segment::LiteralTest&)>& needs);

}  // namespace huff::native
