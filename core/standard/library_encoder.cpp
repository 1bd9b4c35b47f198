#include "standard/library_encoder.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace huff::standard {

LibraryEncoder::LibraryEncoder(SpoolAllowance* allowance, std::size_t step_bytes)
    : allowance_(allowance), step_bytes_(step_bytes) {}

std::size_t LibraryEncoder::write(std::span<const std::byte> in, Sink& out) {
  if (heap_ && replay_head(out)) {
    return 0;
  }
  in = in.first(std::min(in.size(), step_bytes_ - partial_step_.size()));
  std::span<const std::byte> step = in;
  if (in.size() < step_bytes_) {
    partial_step_.reserve(partial_step_.empty() ? in.size() : step_bytes_);
    partial_step_.insert(partial_step_.end(), in.begin(), in.end());
    step = partial_step_;
  }
  if (step.size() < step_bytes_) {
    return in.size();
  }
  if (heap_) {
    encode_and_settle(step, out);
  } else {
    (head_ ? *head_ : head_.emplace(allowance_)).append(step);
    if (head_->size_bytes() == kHeadBytes) {
      start(std::nullopt, heap_.emplace(allowance_));
    }
  }
  partial_step_.clear();
  return in.size();
}

bool LibraryEncoder::finish(Sink& out) {
  if (!heap_) {
    // An input of one step is done within this call, so it holds nothing to charge.
    start((head_ ? head_->size_bytes() : 0) + partial_step_.size(),
          heap_.emplace(head_ ? allowance_ : nullptr));
  }
  if (replay_head(out)) {
    return false;
  }
  if (!std::exchange(is_finished_, true)) {
    encode(partial_step_, true, out);
  }
  return true;
}

// Encodes the next step of the head, if one is left.
bool LibraryEncoder::replay_head(Sink& out) {
  if (!head_) {
    return false;
  }
  std::vector<std::byte> step(step_bytes_);
  for (std::span<std::byte> rest = step; !rest.empty();) {
    const auto part = head_->read(replayed_bytes_, rest);
    std::memmove(rest.data(), part.data(), part.size());
    replayed_bytes_ += part.size();
    rest = rest.subspan(part.size());
  }
  if (replayed_bytes_ == head_->size_bytes()) {
    head_.reset();
  }
  encode_and_settle(step, out);
  return true;
}

void LibraryEncoder::encode_and_settle(std::span<const std::byte> step, Sink& out) {
  encode(step, false, out);
  heap_->settle();
}

}  // namespace huff::standard
