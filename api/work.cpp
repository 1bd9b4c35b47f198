#include <api/work.hpp>

namespace huff::api {
namespace {

constexpr std::uint64_t kBriefNanoseconds = 2'200'000;
constexpr std::uint64_t kModerateNanoseconds = 30'000'000;
// Up to this pace a coder has only short steps, however long its input is. That includes the
// default level, whose requests must not wait behind the segments of the highest ones.
constexpr std::uint64_t kQuickNanosecondsPerByte = 10;

struct Pace {
  Format format;
  int up_to_level;
  std::uint64_t nanoseconds_per_byte;
};

// Rough times on text, which need only be right within a factor of a few. The first match counts.
constexpr Pace kPaces[] = {
    {Format::native, 1, 2},  {Format::native, 2, 4},   {Format::native, 3, 10},
    {Format::native, 9, 80}, {Format::gzip, 3, 4},     {Format::gzip, 9, 60},
    {Format::zstd, 4, 4},    {Format::zstd, 9, 20},    {Format::zstd, 15, 100},
    {Format::zstd, 19, 600}, {Format::brotli, 1, 4},   {Format::brotli, 4, 15},
    {Format::brotli, 6, 40}, {Format::brotli, 9, 200}, {Format::brotli, 11, 2500},
};

std::uint64_t nanoseconds_per_byte(Format format, int level) {
  for (const Pace& pace : kPaces) {
    if (pace.format == format && level <= pace.up_to_level) {
      return pace.nanoseconds_per_byte;
    }
  }
  return 2;  // The classic formats.
}

}  // namespace

Work encoding_work(Format format, int level, std::uint64_t size_bytes) {
  const std::uint64_t pace = nanoseconds_per_byte(format, level);
  if (size_bytes <= kBriefNanoseconds / pace) {
    return Work::brief;
  }
  const bool is_moderate =
      pace <= kQuickNanosecondsPerByte || size_bytes <= kModerateNanoseconds / pace;
  return is_moderate ? Work::moderate : Work::slow;
}

Work decoding_work(std::uint64_t size_bytes, std::optional<Format> format) {
  // A few bytes can make libbrotli fill a window of 16 MiB in one call.
  return size_bytes <= kBriefNanoseconds / 2 && format != Format::brotli ? Work::brief
                                                                         : Work::moderate;
}

}  // namespace huff::api
