#include "formats/detecting_decoder.hpp"

#include <algorithm>

#include "formats/errors.hpp"
#include "formats/foreign.hpp"

namespace huff {
namespace {

bool starts_a_magic(const FormatRow& row, std::span<const std::byte> head) {
  return std::any_of(row.magics.begin(), row.magics.end(), [&](const auto magic) {
    return head.size() < magic.size() &&
           std::equal(head.begin(), head.end(), std::as_bytes(magic).begin());
  });
}

std::string naming_advice() {
  const bool has_brotli = format_table().back().format == Format::brotli;
  return std::string(has_brotli ? "brotli, " : "") +
         "counts and preorder need `format=` (`--format` on the command line)";
}

}  // namespace

DetectingDecoder::DetectingDecoder(const DecodeOptions& options) : options_(options) {
  if (options.format && !row_of(*options.format).has_magic()) {
    decoder_ = row_of(*options.format).make_decoder(options);
  }
}

std::size_t DetectingDecoder::write(std::span<const std::byte> in, Sink& out) {
  if (head_.size() < kHeadBytes) {
    auto unseen = in.subspan(std::min<std::uint64_t>(in.size(), head_.size() - taken_bytes_));
    head_.fill(unseen);
  }
  if (!decoder_) {
    const FormatRow* const row = row_with_magic(head_.bytes());
    if (row == nullptr || !is_allowed(*row)) {
      if (head_.size() == kHeadBytes) {
        throw refusal();
      }
      taken_bytes_ += in.size();
      return in.size();
    }
    decoder_ = row->make_decoder(options_);
    decoder_->write_all(head_.bytes().first(taken_bytes_), out);
  }
  try {
    const std::size_t used_bytes = decoder_->write(in, out);
    taken_bytes_ += used_bytes;
    return used_bytes;
  } catch (const Error& error) {
    throw with_likeness(error);
  }
}

bool DetectingDecoder::finish(Sink& out) {
  if (!decoder_) {
    throw refusal();
  }
  try {
    return decoder_->finish(out);
  } catch (const Error& error) {
    throw with_likeness(error);
  }
}

Format DetectingDecoder::format() const {
  return decoder_ ? decoder_->format() : options_.format.value_or(Format::native);
}

std::optional<std::uint16_t> DetectingDecoder::permissions() const {
  return decoder_ ? decoder_->permissions() : std::nullopt;
}

bool DetectingDecoder::is_verified() const { return decoder_ && decoder_->is_verified(); }

bool DetectingDecoder::is_allowed(const FormatRow& row) const {
  return options_.format.value_or(row.format) == row.format;
}

std::optional<std::string> DetectingDecoder::likeness() const {
  if (const FormatRow* const row = row_with_magic(head_.bytes())) {
    return "looks like a " + std::string(row->name) + " file; name that format, or none";
  }
  return describe_foreign(head_.bytes());
}

// Why no decoder takes the input.
Error DetectingDecoder::refusal() const {
  const bool is_native_only = format_table().size() == 1;
  if (head_.size() == 0 && !options_.format) {
    const std::string advice = ", which is valid only as counts; " + naming_advice();
    return {ErrorCode::unknown_format, "the input is empty" + (is_native_only ? "" : advice)};
  }
  for (const FormatRow& row : format_table()) {
    if (is_allowed(row) && starts_a_magic(row, head_.bytes())) {
      return truncated_input(row.format, head_.size(), "inside the magic");
    }
  }
  const std::string guess = likeness().value_or("may not be compressed at all");
  if (options_.format || is_native_only) {
    return {ErrorCode::unknown_format, "the input does not start with the " +
                                           std::string(name(format())) + " magic: this " + guess};
  }
  return {ErrorCode::unknown_format,
          "the input starts with no known magic: this " + guess + ". Note that " + naming_advice()};
}

// A format without a magic takes any input, so a wrong one shows only as some later failure.
Error DetectingDecoder::with_likeness(const Error& error) const {
  const bool is_about_input =
      error.code() == ErrorCode::corrupt || error.code() == ErrorCode::truncated;
  if (is_about_input && !row_of(decoder_->format()).has_magic()) {
    if (const std::optional<std::string> guess = likeness()) {
      return {error.code(), std::string(error.what()) + " (this " + *guess + ")"};
    }
  }
  return error;
}

}  // namespace huff
