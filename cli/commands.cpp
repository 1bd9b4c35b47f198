#include "commands.hpp"

#include <algorithm>
#include <iostream>
#include <memory>

#include <huff/huff.hpp>

#include "analysis_json.hpp"
#include "display/messages.hpp"
#include "saving_text.hpp"
#include "transfer.hpp"
#include "window.hpp"

namespace huff::cli {
namespace {

// Whether the input can be taken by skipping from header to header.
bool is_native(Transfer& transfer, const DecodeOptions& options) {
  constexpr std::uint8_t kMagic[] = {0x89, 'H', 'U', 'F'};
  return options.format.value_or(Format::native) == Format::native &&
         transfer.starts_with(std::as_bytes(std::span(kMagic)));
}

Result run_encode(Transfer& transfer, EncodeOptions options) {
  const Input& input = transfer.input();
  options.mode = input.mode();
  transfer.pass_through(*make_encoder(options), transfer.output());
  const auto mode = options.mode ? std::optional(*options.mode & ACCESSPERMS) : std::nullopt;
  return {options.format, transfer.read_bytes(), transfer.written_bytes(), {input.source(), mode}};
}

Result run_decode(Transfer& transfer, const DecodeOptions& options, Sink& sink) {
  const std::unique_ptr<Decoder> decoder = make_decoder(options);
  transfer.pass_through(*decoder, sink);
  return {decoder->format(),
          transfer.written_bytes(),
          transfer.read_bytes(),
          {transfer.input().source(), decoder->permissions()}};
}

Result run_range(Transfer& transfer, const DecodeOptions& options, Range range) {
  if (!is_native(transfer, options)) {
    Window window(transfer.output(), range);
    Result result = run_decode(transfer, options, window);
    result.compressed_bytes.reset();
    return result;
  }
  const DecodedRange part =
      decode_range(transfer, range.offset_bytes, range.size_bytes, transfer.output());
  return {
      Format::native, part.size_bytes, std::nullopt, {transfer.input().source(), part.permissions}};
}

Result list_native(Transfer& transfer, bool with_models) {
  Result result = {Format::native, 0, std::nullopt, {}};
  if (with_models) {
    result.models = model_shares(transfer);
    for (const ModelShare& share : result.models) {
      result.original_bytes += share.content_bytes;
    }
  } else {
    result.original_bytes = decoded_size(transfer);
  }
  result.compressed_bytes = transfer.read_bytes();
  return result;
}

// The sizes are those of the format in `options`.
Result run_stats(Transfer& transfer, const EncodeOptions& options) {
  Analyzer analyzer(options.level);
  for (auto piece = transfer.next_piece(); !piece.empty(); piece = transfer.next_piece()) {
    analyzer.write(piece);
  }
  const Analysis analysis = analyzer.finish();
  const std::string json = report::to_json(analysis).dump(2) + "\n";
  transfer.output().append(std::as_bytes(std::span(json)));
  const auto index = std::find(kFormats.begin(), kFormats.end(), options.format) - kFormats.begin();
  return {options.format,
          analysis.original_bytes,
          analysis.compressed_bytes[index],
          {transfer.input().source(), std::nullopt}};
}

Result dispatch(const Arguments& arguments, const Input& input, Output& output) {
  Transfer transfer(arguments, input, output);
  if (arguments.command == Command::encode) {
    return run_encode(transfer, arguments.encode);
  }
  if (arguments.command == Command::stats) {
    return run_stats(transfer, arguments.encode);
  }
  if (arguments.command == Command::list && is_native(transfer, arguments.decode)) {
    return list_native(transfer, arguments.verbose);
  }
  return arguments.range ? run_range(transfer, arguments.decode, *arguments.range)
                         : run_decode(transfer, arguments.decode, output);
}

}  // namespace

Result run_command(const Arguments& arguments, const Input& input, Output& output) {
  try {
    Result result = dispatch(arguments, input, output);
    output.flush();
    return result;
  } catch (...) {
    output.salvage();
    throw;
  }
}

void print_sizes(std::string_view title, const Result& result) {
  std::string text = title.empty() ? "" : printable(title) + ":\n";
  text += "Uncompressed file size: " + std::to_string(result.original_bytes) + " bytes\n";
  std::optional<std::string> saving;
  if (result.compressed_bytes) {
    text += "Compressed file size: " + std::to_string(*result.compressed_bytes) + " bytes\n";
    saving = report::saving_text(result.original_bytes, *result.compressed_bytes);
  } else {
    text += "Compressed file size: n/a\n";
  }
  std::cerr << text + "Space saving: " + (saving ? *saving + "%" : "n/a") + '\n';
}

}  // namespace huff::cli
