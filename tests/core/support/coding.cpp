#include "support/coding.hpp"

#include <algorithm>
#include <iostream>
#include <mutex>
#include <stdexcept>

#include "support/guarded_buffer.hpp"

namespace huff::test {

std::byte* VectorSink::reserve(std::size_t size_bytes) {
  if (size_bytes > kMaxReserveBytes) {
    throw std::logic_error("reserved more than kMaxReserveBytes");
  }
  reserved_ = Bytes(size_bytes, std::byte{0xA5});
  return reserved_.data();
}

void VectorSink::commit(std::size_t size_bytes) {
  if (size_bytes > reserved_.size()) {
    throw std::logic_error("committed more than was reserved");
  }
  bytes.insert(bytes.end(), reserved_.data(), reserved_.data() + size_bytes);
  reserved_.clear();
}

Bytes encoded(std::span<const std::byte> in, const EncodeOptions& options) {
  const GuardedBuffer source(in);
  const GuardedBuffer out(max_encoded_size(in.size(), options));
  const auto result = out.bytes().first(encode(source.bytes(), out.bytes(), options));
  return {result.begin(), result.end()};
}

Bytes decoded(std::span<const std::byte> in, std::size_t capacity_bytes,
              const DecodeOptions& options) {
  const GuardedBuffer source(in);
  const GuardedBuffer out(capacity_bytes);
  const auto result = out.bytes().first(decode(source.bytes(), out.bytes(), options));
  return {result.begin(), result.end()};
}

Bytes flushed(std::span<const std::byte> in, std::size_t segment_bytes,
              const EncodeOptions& options) {
  const auto encoder = make_encoder(options);
  VectorSink out;
  for (std::size_t at = 0; at < in.size(); at += segment_bytes) {
    encoder->write_all(in.subspan(at, std::min(segment_bytes, in.size() - at)), out);
    encoder->flush(out);
  }
  encoder->finish_all(out);
  return std::move(out.bytes);
}

Bytes streamed(Coder& coder, std::span<const std::byte> in, std::size_t part_bytes) {
  VectorSink out;
  while (!in.empty()) {
    const auto part = in.first(std::min(part_bytes, in.size()));
    // A copy that dies after the call shows a coder that keeps a pointer into its input.
    coder.write_all(Bytes(part.begin(), part.end()), out);
    in = in.subspan(part.size());
  }
  coder.finish_all(out);
  return std::move(out.bytes);
}

std::optional<ErrorCode> error_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const Error& error) {
    return error.code();
  }
  return std::nullopt;
}

bool is_supported(Cpu cpu) {
  const std::vector<Cpu> supported = supported_cpus();
  return std::find(supported.begin(), supported.end(), cpu) != supported.end();
}

void for_each_cpu(const std::function<void(Cpu)>& body) {
  static std::once_flag notice;
  std::call_once(notice, [] {
    for (const Cpu cpu : kEveryCpu) {
      if (!is_supported(cpu)) {
        std::cerr << "This machine lacks the " << name(cpu) << " path, which is left out.\n";
      }
    }
  });
  const Cpu before = active_cpu();
  for (const Cpu cpu : supported_cpus()) {
    select_cpu(cpu);
    body(cpu);
  }
  select_cpu(before);
}

}  // namespace huff::test
