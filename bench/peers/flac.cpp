#include <FLAC/stream_decoder.h>
#include <FLAC/stream_encoder.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string_view>

#include "peers/peers.hpp"

namespace huff::bench {
namespace {

// What libFLAC's callbacks have still to read and to fill.
struct Transfer {
  In in;
  Out out;
};

std::uint32_t number_at(In file, std::size_t offset, std::size_t size_bytes) {
  std::uint32_t number = 0;
  std::memcpy(&number, &file[offset], size_bytes);
  return number;
}

bool has_tag(In file, std::size_t offset, std::string_view tag) {
  return std::memcmp(&file[offset], tag.data(), tag.size()) == 0;
}

std::size_t size_of_samples(const Audio& audio) {
  return audio.frames * audio.channels * audio.sample_bytes;
}

template <std::size_t kSampleBytes>
void widen(const std::byte* in, std::span<FLAC__int32> samples) {
  for (FLAC__int32& sample : samples) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, in, kSampleBytes);
    constexpr unsigned kUnusedBits = 32 - 8 * kSampleBytes;
    sample = static_cast<FLAC__int32>(bits << kUnusedBits) >> kUnusedBits;
    in += kSampleBytes;
  }
}

template <std::size_t kSampleBytes>
Out narrow(const FLAC__FrameHeader& frame, const FLAC__int32* const* channels, Out out) {
  for (std::size_t i = 0; i < frame.blocksize; ++i) {
    for (std::size_t channel = 0; channel < frame.channels; ++channel) {
      std::memcpy(out.data(), &channels[channel][i], kSampleBytes);
      out = out.subspan(kSampleBytes);
    }
  }
  return out;
}

// Returns the rest of `out`.
Out encode_samples(FLAC__StreamEncoder* encoder, const Audio& audio, In in, Out out) {
  FLAC__stream_encoder_set_compression_level(encoder, 0);
  FLAC__stream_encoder_set_channels(encoder, audio.channels);
  FLAC__stream_encoder_set_bits_per_sample(encoder, 8 * audio.sample_bytes);
  FLAC__stream_encoder_set_sample_rate(encoder, audio.rate_hz);
  const auto write = [](const FLAC__StreamEncoder*, const FLAC__byte* bytes, std::size_t size,
                        std::uint32_t, std::uint32_t, void* context) {
    Out& rest = *static_cast<Out*>(context);
    if (size > rest.size()) {
      return FLAC__STREAM_ENCODER_WRITE_STATUS_FATAL_ERROR;
    }
    std::memcpy(rest.data(), bytes, size);
    rest = rest.subspan(size);
    return FLAC__STREAM_ENCODER_WRITE_STATUS_OK;
  };
  bool succeeded = FLAC__stream_encoder_init_stream(encoder, write, nullptr, nullptr, nullptr,
                                                    &out) == FLAC__STREAM_ENCODER_INIT_STATUS_OK;
  // Few enough to stay in the first cache between the two steps.
  constexpr std::size_t kFramesPerCall = 2048;
  std::vector<FLAC__int32> samples;
  for (std::size_t done = 0; succeeded && done < audio.frames; done += kFramesPerCall) {
    const std::size_t frames = std::min(kFramesPerCall, audio.frames - done);
    samples.resize(frames * audio.channels);
    (audio.sample_bytes == 2 ? widen<2> : widen<3>)(in.data(), samples);
    in = in.subspan(samples.size() * audio.sample_bytes);
    succeeded = FLAC__stream_encoder_process_interleaved(encoder, samples.data(), frames) != 0;
  }
  checked(FLAC__stream_encoder_finish(encoder) != 0 && succeeded, 0, "libFLAC");
  return out;
}

void decode_samples(FLAC__StreamDecoder* decoder, Transfer transfer) {
  const auto read = [](const FLAC__StreamDecoder*, FLAC__byte* bytes, std::size_t* size,
                       void* context) {
    In& rest = static_cast<Transfer*>(context)->in;
    *size = std::min(*size, rest.size());
    std::memcpy(bytes, rest.data(), *size);
    rest = rest.subspan(*size);
    return *size == 0 ? FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM
                      : FLAC__STREAM_DECODER_READ_STATUS_CONTINUE;
  };
  const auto write = [](const FLAC__StreamDecoder*, const FLAC__Frame* frame,
                        const FLAC__int32* const* channels, void* context) {
    Out& rest = static_cast<Transfer*>(context)->out;
    rest = (frame->header.bits_per_sample == 16 ? narrow<2> : narrow<3>)(frame->header, channels,
                                                                         rest);
    return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
  };
  // A fault shows as a failed round trip.
  const auto ignore = [](const FLAC__StreamDecoder*, FLAC__StreamDecoderErrorStatus, void*) {};
  FLAC__stream_decoder_init_stream(decoder, read, nullptr, nullptr, nullptr, nullptr, write,
                                   nullptr, ignore, &transfer);
  FLAC__stream_decoder_process_until_end_of_stream(decoder);
  FLAC__stream_decoder_finish(decoder);
}

}  // namespace

std::optional<Audio> find_audio(In file) {
  constexpr std::size_t kRiffHeaderBytes = 12;
  constexpr std::size_t kChunkHeaderBytes = 8;
  constexpr std::size_t kFormatBytes = 16;
  if (file.size() < kRiffHeaderBytes || !has_tag(file, 0, "RIFF") || !has_tag(file, 8, "WAVE")) {
    return std::nullopt;
  }
  Audio audio;
  for (std::size_t chunk = kRiffHeaderBytes; chunk + kChunkHeaderBytes <= file.size();) {
    const std::size_t body = chunk + kChunkHeaderBytes;
    const std::size_t size =
        std::min<std::size_t>(number_at(file, chunk + 4, 4), file.size() - body);
    if (has_tag(file, chunk, "fmt ") && size >= kFormatBytes) {
      audio.channels = number_at(file, body + 2, 2);
      audio.rate_hz = number_at(file, body + 4, 4);
      audio.sample_bytes = number_at(file, body + 14, 2) / 8;
    } else if (has_tag(file, chunk, "data") && audio.channels != 0 &&
               (audio.sample_bytes == 2 || audio.sample_bytes == 3)) {
      audio.start_bytes = body;
      audio.frames = size / audio.channels / audio.sample_bytes;
      return audio;
    }
    chunk = body + size + size % 2;
  }
  return std::nullopt;
}

Calls flac(const Audio& audio) {
  const std::shared_ptr<FLAC__StreamEncoder> encoder(FLAC__stream_encoder_new(),
                                                     FLAC__stream_encoder_delete);
  const std::shared_ptr<FLAC__StreamDecoder> decoder(FLAC__stream_decoder_new(),
                                                     FLAC__stream_decoder_delete);
  const std::size_t start = audio.start_bytes;
  const std::size_t end = start + size_of_samples(audio);
  return {[=](In in, Out out) {
            std::ranges::copy(in.first(start), out.begin());
            std::ranges::copy(in.subspan(end), out.subspan(start).begin());
            const Out room = out.subspan(in.size() - size_of_samples(audio));
            const Out rest = encode_samples(encoder.get(), audio, in.subspan(start), room);
            return out.size() - rest.size();
          },
          [=](In in, Out out) {
            const In around = in.first(out.size() - size_of_samples(audio));
            std::ranges::copy(around.first(start), out.begin());
            std::ranges::copy(around.subspan(start), out.subspan(end).begin());
            decode_samples(decoder.get(), {in.subspan(around.size()), out.subspan(start)});
            return out.size();
          }};
}

}  // namespace huff::bench
