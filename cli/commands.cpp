#include "commands.hpp"

#include <algorithm>
#include <iostream>
#include <memory>

#include <huff/dictionary.hpp>
#include <huff/huff.hpp>
#include <standard/formats.hpp>

#include "analysis_json.hpp"
#include "display/messages.hpp"
#include "saving_text.hpp"
#include "transfer.hpp"
#include "window.hpp"

namespace huff::cli {
namespace {

constexpr std::size_t kMagicBytes = 4;
// They hold the header of a native stream.
constexpr std::size_t kHeaderBytes = 64;

// Brotli has no magic, so its suffix stands for one.
DecodeOptions decode_options_for(const Arguments& arguments, const Input& input) {
  DecodeOptions options = arguments.decode;
  if (!options.format && standard::format_of_name(input.path()) == Format::brotli) {
    options.format = Format::brotli;
  }
  return options;
}

// Whether the input can be taken by skipping from header to header.
bool is_native(Transfer& transfer, const DecodeOptions& options) {
  return options.format.value_or(Format::native) == Format::native &&
         standard::recognise(transfer.head(kMagicBytes)) == Format::native;
}

// Whether nothing suggests that the input is compressed. Any input may be in a format that has no
// magic.
bool is_plain(Transfer& transfer, const DecodeOptions& options) {
  const auto& format = options.format;
  return format != Format::brotli && format != Format::preorder && format != Format::counts &&
         !standard::recognise(transfer.head(kMagicBytes));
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

Result run_copy(Transfer& transfer, Sink& sink) {
  for (auto bytes = transfer.next_bytes(); !bytes.empty(); bytes = transfer.next_bytes()) {
    sink.append_large(bytes);
  }
  return {Format::native, transfer.written_bytes(), std::nullopt, {}};
}

Result run_native_range(Transfer& transfer, const DecodeOptions& options, Range range) {
  const DecodedRange part =
      decode_range(transfer, range.offset_bytes, range.size_bytes, transfer.output(), options);
  return {
      Format::native, part.size_bytes, std::nullopt, {transfer.input().source(), part.permissions}};
}

Result list_native(Transfer& transfer, bool with_models) {
  Result result = {Format::native, 0, std::nullopt, {}};
  if (with_models) {
    result.dictionary_id = dictionary_id(transfer.head(kHeaderBytes));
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

// The sizes are those of the chosen format. The level may be one that only zstd or brotli has.
Result run_stats(Transfer& transfer, const Arguments& arguments) {
  const EncodeOptions& options = arguments.encode;
  const auto level = arguments.has_level ? std::optional(options.level) : std::nullopt;
  Analyzer analyzer(std::min(level.value_or(kDefaultLevel), kMaxLevel), nullptr,
                    report::zstd_level_for(level));
  for (auto bytes = transfer.next_bytes(); !bytes.empty(); bytes = transfer.next_bytes()) {
    analyzer.write(bytes);
  }
  const Analysis analysis = analyzer.finish();
  const std::string json = report::to_json(analysis).dump(2) + "\n";
  transfer.output().append(std::as_bytes(std::span(json)));
  return {options.format,
          analysis.original_bytes,
          report::size_in(analysis, options.format),
          {transfer.input().source(), std::nullopt}};
}

Result read_compressed(Transfer& transfer, const Arguments& arguments) {
  const DecodeOptions options = decode_options_for(arguments, transfer.input());
  const auto restore_into = [&](Sink& sink) {
    return arguments.copies_plain && is_plain(transfer, options)
               ? run_copy(transfer, sink)
               : run_decode(transfer, options, sink);
  };
  if (arguments.command == Command::list && is_native(transfer, options)) {
    return list_native(transfer, arguments.verbose);
  }
  if (!arguments.range) {
    return restore_into(transfer.output());
  }
  if (is_native(transfer, options)) {
    return run_native_range(transfer, options, *arguments.range);
  }
  Window window(transfer.output(), *arguments.range);
  Result result = restore_into(window);
  result.compressed_bytes.reset();
  return result;
}

Result dispatch(const Arguments& arguments, const Input& input, Output& output) {
  Transfer transfer(arguments, input, output);
  if (arguments.reads_compressed()) {
    return read_compressed(transfer, arguments);
  }
  return arguments.command == Command::stats ? run_stats(transfer, arguments)
                                             : run_encode(transfer, arguments.encode);
}

void require_unchanged_dictionary(const Arguments& arguments) {
  if (arguments.dictionary) {
    arguments.dictionary->require_unchanged();
  }
}

}  // namespace

Result run_command(const Arguments& arguments, const Input& input, Output& output) {
  try {
    Result result = dispatch(arguments, input, output);
    require_unchanged_dictionary(arguments);
    output.flush();
    return result;
  } catch (...) {
    output.salvage();
    require_unchanged_dictionary(arguments);  // That would be the cause, and not the input.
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
