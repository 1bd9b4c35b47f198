#include <algorithm>
#include <memory>

#include "engine/held_bytes.hpp"
#include "formats/native/native.hpp"
#include "formats/native/stream_writer.hpp"
#include "formats/native/threaded.hpp"

namespace huff::native {
namespace {

// Cuts the input into pieces. One that arrives whole is encoded where it lies; any other is
// collected first.
class NativeEncoder final : public Encoder {
 public:
  explicit NativeEncoder(const EncodeOptions& options) : writer_(options), held_(options.spool) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    const std::size_t missing_bytes = writer_.piece_bytes() - held_.size();
    if (in.size() < missing_bytes) {
      held_.append(as_symbols(in));
      return in.size();
    }
    Workspace& workspace = Workspace::of_thread();
    held_.release(workspace, as_symbols(in.first(missing_bytes)),
                  [&](Bytes piece) { writer_.write(workspace, piece, false, out); });
    return missing_bytes;
  }

  bool finish(Sink& out) override {
    if (!is_finished_) {
      Workspace& workspace = Workspace::of_thread();
      held_.release(workspace, {},
                    [&](Bytes piece) { writer_.write(workspace, piece, true, out); });
      is_finished_ = true;
    }
    return true;
  }

 private:
  StreamWriter writer_;
  HeldBytes held_;
  bool is_finished_ = false;
};

}  // namespace

// This is what version 1 may take. Version 2 takes less: 16 bytes in the short form, and else the
// same start and end around 17 bytes for each segment.
std::size_t max_encoded_size(std::size_t input_size) {
  const std::size_t chunks = input_size / kMaxBlockBytes + 1;
  return kStreamHeaderBytes + kPermissionBytes + input_size + chunks * version1::kBlockHeaderBytes +
         kEndMarkerBytes;
}

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options) {
  auto threaded = make_threaded_encoder(options, Input::passing);
  return threaded ? std::move(threaded) : std::make_unique<NativeEncoder>(options);
}

void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& options) {
  if (in.size() > kMaxSegmentBytes) {
    if (const auto threaded = make_threaded_encoder(options, Input::lasting)) {
      threaded->write_all(in, out);
      threaded->finish_all(out);
      return;
    }
  }
  Workspace& workspace = Workspace::of_thread();
  StreamWriter writer(options);
  for (; in.size() > writer.piece_bytes(); in = in.subspan(writer.piece_bytes())) {
    writer.write(workspace, as_symbols(in.first(writer.piece_bytes())), false, out);
  }
  writer.write(workspace, as_symbols(in), true, out);
}

}  // namespace huff::native
