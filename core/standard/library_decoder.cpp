#include "standard/library_decoder.hpp"

#include <algorithm>

#include "formats/errors.hpp"

namespace huff::standard {
namespace {

// So 64 MiB may be skipped at a stretch, which is plenty for the seek table of a large file.
constexpr std::size_t kSkippedPerIdleByte = 128;

}  // namespace

std::size_t LibraryDecoder::write(std::span<const std::byte> in, Sink& out) {
  if (in.empty() && !may_hold_output_) {
    return 0;
  }
  in = in.first(std::min(in.size(), kStepBytes));
  auto rest = in;
  const std::size_t bytes_per_idle_byte = is_skipping() ? kSkippedPerIdleByte : 1;
  const std::size_t content_bytes = decode(rest, {out.reserve(kStepBytes), kStepBytes});
  offset_bytes_ += in.size() - rest.size();
  decoded_bytes_ += content_bytes;
  check_decoded_size(format_, decoded_bytes_, options_);
  idle_input_.count(name(format_), (in.size() - rest.size()) / bytes_per_idle_byte, content_bytes);
  out.commit(content_bytes);
  may_hold_output_ = content_bytes == kStepBytes;
  return in.size() - rest.size();
}

bool LibraryDecoder::finish(Sink& out) {
  if (may_hold_output_) {
    static_cast<void>(write({}, out));
    return false;
  }
  if (!place().empty()) {
    throw truncated_input(format_, offset_bytes_, place());
  }
  return true;
}

}  // namespace huff::standard
