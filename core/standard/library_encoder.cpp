#include "standard/library_encoder.hpp"

#include <algorithm>
#include <utility>

namespace huff::standard {
namespace {

constexpr std::size_t kShortBytes = std::size_t{32} << 10;

}  // namespace

LibraryEncoder::LibraryEncoder(SpoolAllowance* allowance, std::size_t step_bytes)
    : allowance_(allowance), step_bytes_(step_bytes), input_heap_(allowance) {}

std::size_t LibraryEncoder::write(std::span<const std::byte> in, Sink& out) {
  if (library_heap_ && encode_gathered_step(out)) {
    return 0;
  }
  const std::size_t most_bytes = library_heap_ ? step_bytes_ : kHeadBytes;
  in = in.first(std::min(in.size(), most_bytes - gathered_.size()));
  if (library_heap_ && in.size() == step_bytes_) {
    encode(in, Then::more, out);
    library_heap_->settle();
    return in.size();
  }
  gather(in, most_bytes);
  if (gathered_.size() == kHeadBytes) {
    start(std::nullopt, library_heap_.emplace(allowance_));
  }
  return in.size();
}

bool LibraryEncoder::flush(Sink& out) {
  if (!library_heap_) {
    start(std::nullopt, library_heap_.emplace(allowance_));
  }
  while (encode_gathered_step(out)) {
  }
  encode(std::span(gathered_).subspan(std::exchange(encoded_bytes_, 0)), Then::flush, out);
  gathered_.clear();
  library_heap_->settle();
  return true;
}

bool LibraryEncoder::finish(Sink& out) {
  if (!library_heap_) {
    // Less than a step is done within this call, and leaves nothing to charge.
    start(gathered_.size(),
          library_heap_.emplace(gathered_.size() < step_bytes_ ? nullptr : allowance_));
  }
  if (encode_gathered_step(out)) {
    return false;
  }
  if (!std::exchange(is_finished_, true)) {
    encode(std::span(gathered_).subspan(encoded_bytes_), Then::end, out);
  }
  return true;
}

// Returns false if no whole step is there.
bool LibraryEncoder::encode_gathered_step(Sink& out) {
  if (gathered_.size() - encoded_bytes_ < step_bytes_) {
    return false;
  }
  encode(std::span(gathered_).subspan(encoded_bytes_, step_bytes_), Then::more, out);
  library_heap_->settle();
  encoded_bytes_ += step_bytes_;
  if (encoded_bytes_ == gathered_.size()) {
    gathered_.clear();
    if (std::exchange(encoded_bytes_, 0) == kHeadBytes) {
      gathered_.shrink_to_fit();
    }
  }
  return true;
}

// A short input takes memory of its own size. A longer one is charged as it arrives.
void LibraryEncoder::gather(std::span<const std::byte> bytes, std::size_t most_bytes) {
  const std::size_t size_bytes = gathered_.size() + bytes.size();
  if (size_bytes > kShortBytes) {
    gathered_.reserve(most_bytes);
  }
  // The budgets must cover the bytes before they are written.
  input_heap_.settle(size_bytes);
  gathered_.insert(gathered_.end(), bytes.begin(), bytes.end());
}

}  // namespace huff::standard
