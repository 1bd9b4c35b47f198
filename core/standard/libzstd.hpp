#pragma once

#include <zstd.h>
#include <zstd_errors.h>

#include <cstddef>
#include <new>
#include <string>

#include <huff/error.hpp>

// The calls outside libzstd's stable interface take structs, one of which grew in this version. A
// program that was built with the smaller one would be overrun by a later library.
static_assert(ZSTD_VERSION_NUMBER >= 10504, "huffd and huff need libzstd 1.5.4 or later");

namespace huff::standard {

// Whether `result`, of a call of libzstd, is an error. It throws if that is a lack of memory, which
// says nothing about the input.
inline bool has_failed(std::size_t result) {
  if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) {
    throw std::bad_alloc();
  }
  return ZSTD_isError(result) != 0;
}

// The result of a call that no input should make fail.
inline std::size_t checked(std::size_t result) {
  if (has_failed(result)) {
    throw Error(ErrorCode::internal, std::string("libzstd failed: ") + ZSTD_getErrorName(result));
  }
  return result;
}

}  // namespace huff::standard
