#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <huff/error.hpp>
#include <huff/seek.hpp>

// Reads native data that may be damaged or cut. Of `options`, only the dictionaries and the limit
// on the size count. What the source, the sink or a handler throws passes through.
namespace huff {

// A part of the input that did not verify.
struct Loss {
  // For a message: where it lies, how much of the original went with it, and why.
  [[nodiscard]] std::string describe() const;

  std::uint64_t offset_bytes = 0;
  std::uint64_t size_bytes = 0;  // 0 where a stream is cut between two segments.
  // Of the original. Unset where nothing tells, as at a cut.
  std::optional<std::uint64_t> content_bytes;
  Error cause;
  // Whether it is just the unfinished end of the input, as a writer leaves it that dies or is
  // still at work.
  bool is_cut_end = false;
  // If nothing verifies after it: where the stream starts that so lacks its end.
  std::optional<std::uint64_t> unended_stream_offset_bytes = std::nullopt;
};

// `written_bytes` is where the gap lies in the output.
using LossHandler = std::function<void(const Loss& loss, std::uint64_t written_bytes)>;

// Writes every segment that verifies, in order, and reports each gap. It reads forward only.
DecodedRange recover(Source& in, Sink& out, const LossHandler& on_loss,
                     const DecodeOptions& options = {});

// The last two calls read in any order, so their source must be a file.

// Writes the last `lines` lines of what recover() would write, and reports the gaps among them. Of
// the earlier segments it reads only the headers.
DecodedRange decode_tail(Source& in, std::uint64_t lines, Sink& out, const LossHandler& on_loss,
                         const DecodeOptions& options = {});

// Cut the file to `keep_bytes`, and then append `ending`.
struct Mending {
  std::uint64_t keep_bytes = 0;
  std::vector<std::byte> ending;
};

// How to make a file whole whose end is cut, so that streams appended to it can be read. That
// drops only the unfinished unit. Unset for a file that is whole or empty. Throws Error for one
// whose headers or last segments have any other fault.
std::optional<Mending> plan_mending(Source& in, const DecodeOptions& options = {});

}  // namespace huff
