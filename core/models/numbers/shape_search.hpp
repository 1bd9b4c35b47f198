#pragma once

#include "models/numbers/lags.hpp"
#include "models/numbers/records.hpp"

// How to cut a chunk into records and fields, from samples of it.
namespace huff::native {

// Fewer records cannot earn back what their fields' headers take.
inline constexpr std::size_t kMinRecords = 18;
// For less, the search would take many times as long as the coding.
inline constexpr std::size_t kMinSearchedBytes = 4096;

// The best shape for records of this size, of which the chunk holds at least kMinRecords. Sparse
// numbers within them stay one column.
Shape fit_shape(Workspace& workspace, Bytes chunk, const Lags& lags, std::size_t record_bytes);

// The best shape among the sizes that `lags` suggest, and `hint_bytes`, which is at most 8. The
// chunk has at least kMinSearchedBytes. Adds to `fields_tried`, by which its time goes.
Shape find_shape(Workspace& workspace, Bytes chunk, const Lags& lags, std::size_t hint_bytes,
                 std::size_t& fields_tried);

// Makes the proposals of a shape's fields anew, for another chunk.
void choose_models(Workspace& workspace, Bytes chunk, Shape& shape);

}  // namespace huff::native
