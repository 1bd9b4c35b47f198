#pragma once

#include <huff/huff.h>

#include <cstddef>
#include <span>

// How calls fail: no exception crosses into C.
namespace huff::c {

// Inside a `catch`: the exception's status. Its text becomes huff_last_error().
huff_status current_failure() noexcept;

template <typename Call>
huff_status status_of(const Call& call) noexcept {
  try {
    call();
    return HUFF_OK;
  } catch (...) {
    return current_failure();
  }
}

// These throw `bad_parameter` for a null pointer, and name it as the header does.
void require_pointer(const void* pointer, const char* name);
std::span<const std::byte> input(const void* in, std::size_t size_bytes);
std::span<std::byte> output(void* out, std::size_t capacity_bytes);

// Stores what `call` returns in `*result`, or an empty value if it fails.
template <typename Result, typename Call>
huff_status store_result(Result* result, const char* name, const Call& call) noexcept {
  return status_of([&] {
    require_pointer(result, name);
    *result = {};
    *result = call();
  });
}

}  // namespace huff::c
