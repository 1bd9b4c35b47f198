#include "commands.hpp"

#include <algorithm>
#include <iostream>
#include <memory>

#include <huff/huff.hpp>

#include "analysis_json.hpp"
#include "messages.hpp"
#include "range.hpp"
#include "saving_text.hpp"
#include "transfer.hpp"

namespace huff::cli {
namespace {

Result run_encode(Transfer& transfer, EncodeOptions options) {
  const Input& input = transfer.input();
  options.mode = input.mode();
  transfer.pass_through(*make_encoder(options), transfer.output());
  const auto mode = options.mode ? std::optional(*options.mode & ACCESSPERMS) : std::nullopt;
  return {options.format, transfer.read_bytes(), transfer.written_bytes(), {input.source(), mode}};
}

Result run_decode(Transfer& transfer, const DecodeOptions& options) {
  const std::unique_ptr<Decoder> decoder = make_decoder(options);
  transfer.pass_through(*decoder, transfer.output());
  return {decoder->format(),
          transfer.written_bytes(),
          transfer.read_bytes(),
          {transfer.input().source(), decoder->permissions()}};
}

// The sizes are those of the format in `options`.
Result run_stats(Transfer& transfer, const EncodeOptions& options) {
  Analyzer analyzer;
  for (auto piece = transfer.read(); !piece.empty(); piece = transfer.read()) {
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
  return arguments.range ? run_range(transfer, arguments.decode, *arguments.range)
                         : run_decode(transfer, arguments.decode);
}

}  // namespace

Result run_command(const Arguments& arguments, const Input& input, Output& output) {
  try {
    const Result result = dispatch(arguments, input, output);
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
