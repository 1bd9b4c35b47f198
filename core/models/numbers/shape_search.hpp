#pragma once

#include <huff/options.hpp>

#include "models/numbers/lags.hpp"
#include "models/numbers/records.hpp"

// How to cut a chunk into records and fields, from samples of it.
namespace huff::native {

// Fewer records cannot earn back what their fields' headers take.
inline constexpr std::size_t kMinRecords = 18;
// For less, the search would take many times as long as the coding.
inline constexpr std::size_t kMinSearchedBytes = 4096;

// The best shape among the sizes that `lags` suggest, and `hint_bytes`, which is at most 8. The
// chunk then has at least kMinSearchedBytes. Adds to `fields_tried`, by which its time goes.
// An `element` names the size instead, and the chunk holds at least kMinRecords of those.
Shape find_shape(Workspace& workspace, Bytes chunk, const Lags& lags, Element element,
                 std::size_t hint_bytes, std::size_t& fields_tried);

// Makes the proposals of a shape's fields anew, for another chunk.
void choose_models(Workspace& workspace, Bytes chunk, Shape& shape);

}  // namespace huff::native
