#include <algorithm>
#include <exception>
#include <vector>

#include "engine/ordered_jobs.hpp"
#include "formats/native/segment_memory.hpp"
#include "formats/native/threaded.hpp"
#include "formats/native/unit_decoder.hpp"

namespace huff::native {
namespace {

// One thread's job: a segment, or as many smaller units as come to one.
struct Batch {
  // Bounds the list where joined streams are tiny.
  static constexpr std::size_t kMaxUnits = 1024;

  struct Entry {
    Unit unit;
    Bytes payload;
  };

  [[nodiscard]] bool has_room_for(const Block& body) const {
    return entries.size() < kMaxUnits && content_bytes + body.content_bytes <= kMaxSegmentBytes &&
           held_bytes + body.payload_bytes <= sizeof(SegmentMemory);
  }

  void decode() {
    Byte* next = out;
    for (verified = 0; verified < entries.size(); ++verified) {
      entries[verified].unit.decode(Workspace::of_thread(), entries[verified].payload, next);
      next += entries[verified].unit.body.content_bytes;
    }
  }

  std::vector<Entry> entries;
  std::size_t content_bytes = 0;
  std::size_t held_bytes = 0;  // Of `payloads`, with the start of one that has no entry yet.
  std::size_t verified = 0;
  Byte* out = nullptr;
  bool is_in_sink = false;  // `out` is the sink's own memory, not `content`.
  LazySegmentMemory payloads;
  LazySegmentMemory content;
};

// The caller's thread reads headers, which runs ahead of the decoding. So a fault that it finds
// waits until all before it is written, and the error is the first in the stream.
class ThreadedDecoder final : public UnitDecoder {
 public:
  ThreadedDecoder(const DecodeOptions& options, unsigned threads, Input input,
                  std::span<std::byte> buffer)
      : UnitDecoder(options),
        input_(input),
        buffer_(buffer),
        batches_(OrderedJobs::slots_for(threads)),
        jobs_(threads, [this](std::size_t slot) { batches_[slot].decode(); }) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (jobs_.is_due() || in.empty() || fault_) {
      if (!write_oldest(out) && fault_) {
        std::rethrow_exception(fault_);
      }
      return 0;
    }
    if (missing_bytes() != 0) {
      return add_payload(as_symbols(in));
    }
    try {
      return take_header(as_symbols(in));
    } catch (const Error&) {
      fault_ = std::current_exception();
      return 0;
    }
  }

  bool finish(Sink& out) override {
    if (!jobs_.is_empty() && !jobs_.is_full() && !open_batch().entries.empty()) {
      submit();
    }
    if (write_oldest(out)) {
      return false;
    }
    if (fault_) {
      std::rethrow_exception(fault_);
    }
    check_end();
    return true;
  }

 private:
  Batch& open_batch() { return batches_[jobs_.open_slot()]; }

  std::size_t add_payload(Bytes in) {
    Batch& batch = open_batch();
    const Block& body = unit().body;
    if (missing_bytes() == body.payload_bytes && !batch.has_room_for(body)) {
      submit();
      return 0;
    }
    const Bytes taken = take_payload(in);
    Bytes payload = in;
    if (input_ == Input::passing || taken.size() != body.payload_bytes) {
      Byte* const end =
          std::copy(taken.begin(), taken.end(), batch.payloads.data() + batch.held_bytes);
      batch.held_bytes += taken.size();
      if (missing_bytes() != 0) {
        return taken.size();
      }
      payload = {end - body.payload_bytes, end};
    }
    batch.entries.push_back({unit(), payload});
    batch.content_bytes += body.content_bytes;
    if (batch.content_bytes == kMaxSegmentBytes) {
      submit();
    }
    return taken.size();
  }

  void place_output(Batch& batch) {
    batch.is_in_sink = !buffer_.empty() && batch.content_bytes <= buffer_.size();
    batch.out = batch.is_in_sink ? reinterpret_cast<Byte*>(buffer_.data()) : batch.content.data();
    buffer_ = buffer_.subspan(std::min(batch.content_bytes, buffer_.size()));
  }

  void submit() {
    place_output(open_batch());
    jobs_.submit();
  }

  // Returns false if no whole unit is waiting.
  bool write_oldest(Sink& out) {
    if (!jobs_.is_empty()) {
      const auto [slot, error] = jobs_.take_oldest();
      write_batch(batches_[slot], error, out);
      batches_[slot].held_bytes = 0;
      return true;
    }
    // The open batch stays open, because the start of a further payload may lie in it.
    Batch& batch = open_batch();
    if (batch.entries.empty()) {
      return false;
    }
    place_output(batch);
    std::exception_ptr error;
    try {
      batch.decode();
    } catch (const Error&) {
      error = std::current_exception();
    }
    write_batch(batch, error, out);
    return true;
  }

  // Writes all that is verified and within the limit, and then throws what ended that.
  void write_batch(Batch& batch, std::exception_ptr error, Sink& out) {
    std::size_t size_bytes = 0;
    try {
      for (const Batch::Entry& entry : std::span(batch.entries).first(batch.verified)) {
        count_output(entry.unit);
        size_bytes += entry.unit.body.content_bytes;
      }
    } catch (const Error&) {
      error = std::current_exception();
    }
    if (batch.is_in_sink) {
      out.reserve(size_bytes);
      out.commit(size_bytes);
    } else {
      out.append_large(std::as_bytes(std::span(batch.out, size_bytes)));
    }
    if (error) {
      std::rethrow_exception(error);
    }
    batch.entries.clear();
    batch.content_bytes = 0;
  }

  const Input input_;
  std::span<std::byte> buffer_;  // What no batch has taken yet.
  std::vector<Batch> batches_;
  std::exception_ptr fault_;
  OrderedJobs jobs_;  // Last, so that its threads end before what they use.
};

}  // namespace

std::unique_ptr<Decoder> make_threaded_decoder(const DecodeOptions& options, Input input,
                                               std::span<std::byte> buffer) {
  const unsigned threads = OrderedJobs::thread_count(options.threads);
  return threads == 1 ? nullptr
                      : std::make_unique<ThreadedDecoder>(options, threads, input, buffer);
}

}  // namespace huff::native
