/* The C interface beyond its plain round trip. AddressSanitizer watches it for leaks. */
#include <assert.h>
#include <huff/huff.h>
#include <stdio.h>
#include <string.h>

enum { kSize = 2500000, kCapacity = 2 * kSize };

static char text[kSize], packed[kCapacity], result[kCapacity];
static size_t packed_size, size;

/* Runs `in` through `stream` into `result`, frees the stream, and returns the first failure. */
static int pump(huff_stream* stream, const char* in, size_t in_size, size_t piece_size) {
  huff_step step = {0};
  int status = HUFF_OK;
  for (size = 0; status == HUFF_OK && !step.is_finished; size += step.out_size) {
    const size_t piece = in_size < piece_size ? in_size : piece_size;
    status =
        piece > 0 ? huff_stream_write(stream, in, piece, &step) : huff_stream_finish(stream, &step);
    if (status == HUFF_OK) {
      memcpy(result + size, step.out, step.out_size);
    }
    in += step.in_used;
    in_size -= step.in_used;
  }
  assert(huff_stream_finish(stream, &step) == status && step.out_size == 0);
  assert(huff_stream_write(stream, "x", 1, &step) == (status ? status : HUFF_BAD_PARAMETER));
  huff_stream_free(stream);
  return status;
}

static void streams_match_whole_buffers_in_every_format(void) {
  const char* const formats[] = {"native", "gzip", "postorder", "preorder", "counts"};
  for (size_t i = 0; i < sizeof formats / sizeof *formats; ++i) {
    huff_encode_options encoding = huff_default_encode_options();
    huff_decode_options decoding = huff_default_decode_options();
    huff_stream* stream;
    encoding.format = decoding.format = formats[i];
    encoding.threads = decoding.threads = 2;
    assert(huff_encode_with(text, kSize, packed, kCapacity, &packed_size, &encoding) == HUFF_OK);
    assert(packed_size <= huff_max_encoded_size_with(kSize, &encoding));
    assert(huff_stream_new_encoder(&encoding, &stream) == HUFF_OK);
    assert(pump(stream, text, kSize, 77777) == HUFF_OK);
    assert(size == packed_size && memcmp(result, packed, size) == 0);
    assert(huff_stream_new_decoder(&decoding, &stream) == HUFF_OK);
    assert(pump(stream, packed, packed_size, 999) == HUFF_OK);
    assert(size == kSize && memcmp(result, text, size) == 0);
  }
}

static void limits_ranges_and_cuts(void) {
  huff_decode_options limited = huff_default_decode_options();
  huff_stream* stream;
  limited.max_size = kSize - 1;
  assert(huff_encode_with(text, kSize, packed, kCapacity, &packed_size, NULL) == HUFF_OK);
  assert(huff_encode(text, kSize, result, packed_size - 1, &size, 1) == HUFF_TOO_LARGE);
  assert(huff_decode(packed, packed_size, result, kSize - 1, &size) == HUFF_TOO_LARGE && size == 0);
  assert(huff_decode_with(packed, packed_size, result, kSize, &size, &limited) == HUFF_TOO_LARGE);
  assert(huff_stream_new_decoder(&limited, &stream) == HUFF_OK);
  assert(pump(stream, packed, packed_size, kSize) == HUFF_TOO_LARGE && size < kSize);
  assert(huff_stream_new_decoder(NULL, &stream) == HUFF_OK);
  assert(pump(stream, packed, packed_size - 1, kSize) == HUFF_TRUNCATED);
  assert(huff_decode_range(packed, packed_size, kSize - 10, result, 50, &size) == HUFF_OK);
  assert(size == 10 && memcmp(result, text + kSize - 10, size) == 0);
}

/* Gives all of `in` to `stream`, and appends what comes out to the `*out_size` bytes of `out`. */
static void feed(huff_stream* stream, const char* in, size_t in_size, char* out, size_t* out_size) {
  huff_step step = {0};
  for (int has_more = 1; has_more; has_more = step.in_used + step.out_size + in_size > 0) {
    assert(huff_stream_write(stream, in, in_size, &step) == HUFF_OK);
    memcpy(out + *out_size, step.out, step.out_size);
    *out_size += step.out_size;
    in += step.in_used;
    in_size -= step.in_used;
  }
}

static void a_flush_and_an_empty_write_hold_nothing_back(const char* format, int level) {
  const size_t ends[] = {0, 5, 70000, kSize};
  huff_encode_options encoding = huff_default_encode_options();
  huff_decode_options decoding = huff_default_decode_options();
  huff_stream *encoder, *decoder;
  huff_step step;
  encoding.format = format;
  encoding.level = level;
  encoding.threads = decoding.threads = 3;
  assert(huff_stream_new_encoder(&encoding, &encoder) == HUFF_OK);
  assert(huff_stream_new_decoder(&decoding, &decoder) == HUFF_OK);
  assert(huff_stream_flush(decoder, &step) == HUFF_BAD_PARAMETER);
  size = 0;
  for (size_t i = 0; i < sizeof ends / sizeof *ends; ++i) {
    packed_size = 0;
    feed(encoder, text + size, ends[i] - size, packed, &packed_size);
    feed(decoder, packed, packed_size, result, &size);
    assert(huff_stream_flush(encoder, &step) == HUFF_OK && step.is_finished);
    feed(decoder, step.out, step.out_size, result, &size);
    assert(size == ends[i] && memcmp(result, text, size) == 0);
  }
  assert(huff_stream_finish(encoder, &step) == HUFF_OK && step.is_finished);
  assert(pump(decoder, step.out, step.out_size, kSize) == HUFF_OK && size == 0);
  assert(huff_stream_flush(encoder, &step) == HUFF_BAD_PARAMETER);
  huff_stream_free(encoder);
}

static void a_format_that_cannot_flush_stays_usable(void) {
  huff_encode_options options = huff_default_encode_options();
  huff_stream* stream;
  huff_step step;
  options.format = "counts";
  assert(huff_stream_new_encoder(&options, &stream) == HUFF_OK);
  assert(huff_stream_flush(stream, &step) == HUFF_BAD_PARAMETER);
  assert(pump(stream, text, 100, 100) == HUFF_OK);
}

static void streams_outlive_their_dictionary(void) {
  huff_encode_options encoding = huff_default_encode_options();
  huff_decode_options decoding = huff_default_decode_options();
  huff_dictionary* dictionary;
  huff_stream *encoder, *decoder;
  char id[11];
  assert(huff_dictionary_new(NULL, 1, &dictionary) == HUFF_BAD_PARAMETER && dictionary == NULL);
  huff_dictionary_free(dictionary);
  assert(huff_dictionary_new(text, kSize / 2, &dictionary) == HUFF_OK);
  encoding.dictionary = decoding.dictionary = dictionary;
  encoding.threads = decoding.threads = 2;
  assert(huff_encode_with(text, kSize, packed, kCapacity, &packed_size, &encoding) == HUFF_OK);
  assert(huff_decode_range_with(packed, packed_size, 99, result, 50, &size, &decoding) == HUFF_OK);
  assert(size == 50 && memcmp(result, text + 99, size) == 0);
  assert(huff_decode(packed, packed_size, result, kSize, &size) == HUFF_UNKNOWN_DICTIONARY);
  snprintf(id, sizeof id, "%u", (unsigned)huff_dictionary_id(dictionary));
  assert(strstr(huff_last_error(), id) != NULL);

  assert(huff_stream_new_encoder(&encoding, &encoder) == HUFF_OK);
  assert(huff_stream_new_decoder(&decoding, &decoder) == HUFF_OK);
  huff_dictionary_free(dictionary);
  assert(pump(encoder, text, kSize, 77777) == HUFF_OK);
  assert(size == packed_size && memcmp(result, packed, size) == 0);
  assert(pump(decoder, packed, packed_size, 999) == HUFF_OK);
  assert(size == kSize && memcmp(result, text, size) == 0);
}

static int encode_with(huff_encode_options options) {
  return huff_encode_with(text, 100, result, kCapacity, &size, &options);
}

static void bad_options_are_named(void) {
  huff_encode_options options = huff_default_encode_options();
  assert(huff_encode(text, 100, result, kCapacity, &size, 10) == HUFF_BAD_PARAMETER);
  assert(huff_encode(text, 100, result, kCapacity, &size, -1) == HUFF_BAD_PARAMETER);
  assert(strstr(huff_last_error(), "level") != NULL);
  options.format = "postorder";
  options.magic = "deadbeef";
  assert(encode_with(options) == HUFF_OK && memcmp(result, "\xEF\xBE\xAD\xDE", 4) == 0);
  assert(options.level == 3);
  options.level = 1;
  assert(encode_with(options) == HUFF_OK);
  options.level = 2;
  assert(encode_with(options) == HUFF_BAD_PARAMETER);
  options = huff_default_encode_options();
  options.format = "zstd";
  assert(encode_with(options) == HUFF_BAD_PARAMETER && strstr(huff_last_error(), "zstd") != NULL);
  assert(huff_max_encoded_size_with(1, &options) == 0);
  options = huff_default_encode_options();
  options.reserved[3] = 1;
  assert(encode_with(options) == HUFF_BAD_PARAMETER);
}

static void null_is_refused_unless_it_is_no_bytes(void) {
  huff_step step;
  assert(huff_encode(NULL, 0, packed, kCapacity, &packed_size, 1) == HUFF_OK);
  assert(huff_decode(packed, packed_size, NULL, 0, &size) == HUFF_OK && size == 0);
  assert(huff_decode(NULL, 0, NULL, 0, &size) == HUFF_UNKNOWN_FORMAT);
  assert(huff_encode(NULL, 1, packed, kCapacity, &size, 1) == HUFF_BAD_PARAMETER);
  assert(huff_encode(text, 1, NULL, kCapacity, &size, 1) == HUFF_BAD_PARAMETER);
  assert(huff_encode(text, 1, packed, kCapacity, NULL, 1) == HUFF_BAD_PARAMETER);
  assert(huff_decoded_size(packed, packed_size, NULL) == HUFF_BAD_PARAMETER);
  assert(huff_stream_new_encoder(NULL, NULL) == HUFF_BAD_PARAMETER);
  assert(huff_stream_finish(NULL, &step) == HUFF_BAD_PARAMETER);
  huff_stream_free(NULL);
}

static void statuses_have_names(void) {
  assert(strcmp(huff_status_name(HUFF_OK), "ok") == 0);
  assert(strcmp(huff_status_name(HUFF_SPOOL_FAILED), "spool_failed") == 0);
  assert(strcmp(huff_status_name(-1), "unknown") == 0);
  assert(strcmp(huff_status_name(HUFF_UNKNOWN_DICTIONARY), "unknown_dictionary") == 0);
  assert(strcmp(huff_status_name(HUFF_UNKNOWN_DICTIONARY + 1), "unknown") == 0);
}

int main(void) {
  for (size_t i = 0; i < kSize; ++i) {
    text[i] = "one two oatmeal "[(i + i * i / 1001) % 16];
  }
  streams_match_whole_buffers_in_every_format();
  limits_ranges_and_cuts();
  a_flush_and_an_empty_write_hold_nothing_back("native", 0);
  a_flush_and_an_empty_write_hold_nothing_back("native", 1);
  a_flush_and_an_empty_write_hold_nothing_back("native", 3);
  a_flush_and_an_empty_write_hold_nothing_back("gzip", 1);
  a_format_that_cannot_flush_stays_usable();
  streams_outlive_their_dictionary();
  bad_options_are_named();
  null_is_refused_unless_it_is_no_bytes();
  statuses_have_names();
  assert(huff_max_encoded_size(SIZE_MAX) == 0);
  puts("passed");
  return 0;
}
