#include <array>

#include <archive/body.hpp>

namespace huff::archive {
namespace {

class BodyEncoder final : public Encoder {
 public:
  explicit BodyEncoder(const EncodeOptions& options) : encoder_(make_encoder(options)) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    const std::size_t taken_bytes = encoder_->write(in, out);
    ends_line_ = taken_bytes == 0 ? ends_line_ : in[taken_bytes - 1] == std::byte{'\n'};
    return taken_bytes;
  }

  bool finish(Sink& out) override {
    return (ends_line_ || write(std::array{std::byte{'\n'}}, out) != 0) && encoder_->finish(out);
  }

 private:
  std::unique_ptr<Encoder> encoder_;
  bool ends_line_ = true;
};

}  // namespace

std::unique_ptr<Encoder> make_body_encoder(SpoolAllowance* spool, Executor* executor) {
  return std::make_unique<BodyEncoder>(
      EncodeOptions{.spool = spool, .level = kJournalLevel, .executor = executor});
}

}  // namespace huff::archive
