#include <algorithm>
#include <vector>

#include "engine/ordered_jobs.hpp"
#include "formats/native/segment_memory.hpp"
#include "formats/native/stream_writer.hpp"
#include "formats/native/threaded.hpp"

namespace huff::native {
namespace {

// The caller's thread cuts the input and seals the results. Any thread codes.
class ThreadedEncoder final : public Encoder {
 public:
  ThreadedEncoder(const EncodeOptions& options, unsigned threads, Input input)
      : writer_(options),
        input_(input),
        pieces_(OrderedJobs::slots_for(threads)),
        jobs_(threads, [this](std::size_t slot) {
          Piece& piece = pieces_[slot];
          piece.coded = writer_.code(Workspace::of_thread(), piece.content, piece.out.data());
        }) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (jobs_.is_due() || in.empty()) {
      write_oldest(out);
      return 0;
    }
    Piece& piece = pieces_[jobs_.open_slot()];
    const std::size_t held_bytes = piece.content.size();
    const Bytes taken = as_symbols(in.first(std::min(in.size(), kMaxSegmentBytes - held_bytes)));
    if (input_ == Input::lasting && taken.size() == kMaxSegmentBytes) {
      piece.content = taken;
    } else {
      std::copy(taken.begin(), taken.end(), piece.in.data() + held_bytes);
      piece.content = {piece.in.data(), held_bytes + taken.size()};
    }
    if (piece.content.size() == kMaxSegmentBytes) {
      submit();
    }
    return taken.size();
  }

  bool finish(Sink& out) override {
    // What is left is the last piece. Alone, it may make a short stream.
    if (!jobs_.is_empty()) {
      if (!jobs_.is_full() && !pieces_[jobs_.open_slot()].content.empty()) {
        submit();
      }
      write_oldest(out);
      return false;
    }
    if (!is_finished_) {
      writer_.write(Workspace::of_thread(), pieces_[jobs_.open_slot()].content, true, out);
      is_finished_ = true;
    }
    return true;
  }

 private:
  struct Piece {
    Bytes content;
    CodedSegment coded{};
    LazySegmentMemory in;
    LazySegmentMemory out;
  };

  void submit() {
    // Allocated here, so that a fork never finds it half done.
    pieces_[jobs_.open_slot()].out.data();
    jobs_.submit();
  }

  void write_oldest(Sink& out) {
    if (jobs_.is_empty()) {
      return;
    }
    const auto [slot, error] = jobs_.take_oldest();
    if (error) {
      std::rethrow_exception(error);
    }
    Piece& piece = pieces_[slot];
    writer_.write_coded(Workspace::of_thread(), piece.content, piece.coded, piece.out.data(), out);
    piece.content = {};
  }

  StreamWriter writer_;
  const Input input_;
  std::vector<Piece> pieces_;
  bool is_finished_ = false;
  OrderedJobs jobs_;  // Last, so that its threads end before what they use.
};

}  // namespace

std::unique_ptr<Encoder> make_threaded_encoder(const EncodeOptions& options, Input input) {
  const unsigned threads = OrderedJobs::thread_count(options.threads);
  return threads == 1 ? nullptr : std::make_unique<ThreadedEncoder>(options, threads, input);
}

}  // namespace huff::native
