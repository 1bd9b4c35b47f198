#include <algorithm>
#include <array>

#include "formats/native/held_bytes.hpp"
#include "formats/native/native.hpp"
#include "formats/native/unit_decoder.hpp"
#include "formats/native/unit_reader.hpp"

namespace huff::native {
namespace {

// Takes a header or a payload with each call. A payload that arrives whole is decoded where it
// lies; any other is collected first.
class NativeDecoder final : public Decoder {
 public:
  explicit NativeDecoder(const DecodeOptions& options)
      : units_(options.max_size_bytes), payload_(options.spool) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    return is_in_payload_ ? take_payload(as_symbols(in), out) : take_header(as_symbols(in));
  }

  bool finish(Sink& /*out*/) override {
    if (is_in_payload_) {
      reader_.refuse_cut_payload(payload_.size());
    }
    reader_.finish({header_.data(), header_bytes_});
    return true;
  }

  [[nodiscard]] Format format() const override { return Format::native; }
  [[nodiscard]] std::optional<std::uint16_t> permissions() const override {
    return reader_.permissions();
  }

 private:
  std::size_t take_header(Bytes in) {
    const std::size_t earlier_bytes = header_bytes_;
    Bytes start = in;
    if (earlier_bytes != 0 || in.size() < header_.size()) {
      header_bytes_ = std::min(header_.size(), earlier_bytes + in.size());
      std::copy_n(in.data(), header_bytes_ - earlier_bytes, header_.data() + earlier_bytes);
      start = {header_.data(), header_bytes_};
    }
    if (reader_.needed_bytes(start) > start.size()) {
      return in.size();
    }
    const Unit& unit = reader_.read(start);
    header_bytes_ = 0;
    is_in_payload_ = unit.body.payload_bytes != 0;
    return unit.header_bytes - earlier_bytes;
  }

  std::size_t take_payload(Bytes in, Sink& out) {
    const Unit& unit = reader_.unit();
    const std::size_t missing_bytes = unit.body.payload_bytes - payload_.size();
    if (in.size() < missing_bytes) {
      payload_.append(in);
      return in.size();
    }
    // What follows a whole payload serves its decoder as slack.
    payload_.release(payload_.size() == 0 ? in : in.first(missing_bytes),
                     [&](Bytes payload) { units_.decode(unit, payload, out); });
    is_in_payload_ = false;
    return missing_bytes;
  }

  UnitReader reader_;
  UnitDecoder units_;
  std::array<Byte, UnitReader::kMaxHeaderBytes> header_{};
  std::size_t header_bytes_ = 0;
  HeldBytes payload_;
  bool is_in_payload_ = false;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<NativeDecoder>(options);
}

void decode_whole(std::span<const std::byte> in, Sink& out, const DecodeOptions& options) {
  NativeDecoder decoder(options);
  while (!in.empty()) {
    in = in.subspan(decoder.write(in, out));
  }
  decoder.finish(out);
}

}  // namespace huff::native
