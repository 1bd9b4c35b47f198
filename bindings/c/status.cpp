#include "status.hpp"

#include <array>
#include <new>
#include <string>
#include <string_view>

#include <huff/error.hpp>

namespace huff::c {
namespace {

// The statuses are the error codes, in their order, after HUFF_OK.
constexpr huff_status to_status(ErrorCode code) {
  return static_cast<huff_status>(static_cast<int>(code) + 1);
}
static_assert(to_status(ErrorCode::unknown_dictionary) == HUFF_UNKNOWN_DICTIONARY);

// Of a fixed size, so that reporting a lack of memory needs none.
thread_local std::array<char, 512> last_error;

huff_status report(huff_status status, std::string_view cause) {
  last_error[cause.copy(last_error.data(), last_error.size() - 1)] = '\0';
  return status;
}

}  // namespace

huff_status current_failure() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return report(to_status(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    return report(HUFF_OVERLOADED, "out of memory");
  } catch (const std::exception& error) {
    return report(HUFF_INTERNAL, error.what());
  } catch (...) {
    return report(HUFF_INTERNAL, "an exception of unknown type");
  }
}

void require_pointer(const void* pointer, const char* name) {
  if (pointer == nullptr) {
    throw Error(ErrorCode::bad_parameter, std::string(name) + " is a null pointer");
  }
}

std::span<const std::byte> input(const void* in, std::size_t size_bytes) {
  if (size_bytes != 0) {
    require_pointer(in, "in");
  }
  return {static_cast<const std::byte*>(in), size_bytes};
}

std::span<std::byte> output(void* out, std::size_t capacity_bytes) {
  if (capacity_bytes != 0) {
    require_pointer(out, "out");
  }
  return {static_cast<std::byte*>(out), capacity_bytes};
}

}  // namespace huff::c

const char* huff_status_name(int status) {
  if (status < HUFF_BAD_PARAMETER || status > HUFF_UNKNOWN_DICTIONARY) {
    return status == HUFF_OK ? "ok" : "unknown";
  }
  // Each name is a whole string literal, so it ends in a zero.
  return huff::name(static_cast<huff::ErrorCode>(status - 1)).data();
}

const char* huff_last_error() { return huff::c::last_error.data(); }
