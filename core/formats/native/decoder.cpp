#include "engine/held_bytes.hpp"
#include "engine/reservation.hpp"
#include "formats/native/native.hpp"
#include "formats/native/threaded.hpp"
#include "formats/native/unit_decoder.hpp"

namespace huff::native {
namespace {

// Takes a header or a payload with each call. A payload that arrives whole is decoded where it
// lies; any other is collected first.
class NativeDecoder final : public UnitDecoder {
 public:
  explicit NativeDecoder(const DecodeOptions& options)
      : UnitDecoder(options), held_(options.spool) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (missing_bytes() == 0) {
      return take_header(as_symbols(in));
    }
    const Bytes taken = take_payload(as_symbols(in));
    if (missing_bytes() != 0) {
      held_.append(taken);
    } else if (held_.size() == 0) {
      decode(as_symbols(in), out);
    } else {
      held_.release(Workspace::of_thread(), taken, [&](Bytes payload) { decode(payload, out); });
    }
    return taken.size();
  }

  bool finish(Sink& /*out*/) override {
    check_end();
    return true;
  }

 private:
  // `in` starts with the whole payload, and may go on.
  void decode(Bytes in, Sink& out) {
    Workspace& workspace = Workspace::of_thread();
    Reservation room(workspace, out, unit().body.content_bytes);
    unit().decode(workspace, in, room.data());
    count_output(unit());
    room.commit(unit().body.content_bytes);
  }

  HeldBytes held_;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  auto threaded = make_threaded_decoder(options, Input::passing);
  return threaded ? std::move(threaded) : std::make_unique<NativeDecoder>(options);
}

void decode_whole(std::span<const std::byte> in, SpanSink& out, const DecodeOptions& options) {
  if (out.unused().size() > kMaxSegmentBytes) {
    if (const auto threaded = make_threaded_decoder(options, Input::lasting, out.unused())) {
      threaded->write_all(in, out);
      threaded->finish_all(out);
      return;
    }
  }
  NativeDecoder decoder(options);
  while (!in.empty()) {
    in = in.subspan(decoder.write(in, out));
  }
  decoder.finish(out);
}

}  // namespace huff::native
