// The C library's copies go byte by byte; these are one instruction of the engine. Only they are
// compiled with that instruction, because with it clang 14 also wants threads for `thread_local`.
#include <cstddef>

extern "C" {

[[gnu::target("bulk-memory")]] void* memcpy(void* to, const void* from, std::size_t size_bytes) {
  return __builtin_memcpy(to, from, size_bytes);
}

[[gnu::target("bulk-memory")]] void* memmove(void* to, const void* from, std::size_t size_bytes) {
  return __builtin_memmove(to, from, size_bytes);
}

[[gnu::target("bulk-memory")]] void* memset(void* to, int byte, std::size_t size_bytes) {
  return __builtin_memset(to, byte, size_bytes);
}
}
