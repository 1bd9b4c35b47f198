/* The C interface of huff, in libhuff.so. It gives the same bytes as the C++ library.
 *
 * Any number of threads may call it at once; a stream belongs to one thread at a time. A pointer
 * to bytes may be null where their size is 0, and null options mean the defaults. */
#ifndef HUFF_HUFF_H
#define HUFF_HUFF_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What each call of type int returns. */
typedef enum huff_status {
  HUFF_OK = 0,
  HUFF_BAD_PARAMETER = 1,       /* An argument has no such value, or the format lacks the option. */
  HUFF_TOO_LARGE = 2,           /* The output buffer or max_size is too small. */
  HUFF_UNKNOWN_FORMAT = 3,      /* The input starts with no known magic. */
  HUFF_UNSUPPORTED_VERSION = 4, /* The input needs a later release. */
  HUFF_TRUNCATED = 5,           /* The input ends early. */
  HUFF_CORRUPT = 6,             /* The input contradicts its format or its checksum. */
  HUFF_OVERLOADED = 7,          /* Memory, or a spool budget, is used up. */
  HUFF_SPOOL_FAILED = 8,        /* The disk refused a spool file. */
  HUFF_INTERNAL = 9,
  HUFF_UNKNOWN_DICTIONARY = 10 /* The input needs a dictionary that is missing, or another one. */
} huff_status;

/* Such as "ok" or "corrupt"; "unknown" for a number that is no status. */
const char* huff_status_name(int status);

/* The cause of this thread's last failure, in words. Its next failure overwrites the text. */
const char* huff_last_error(void);

const char* huff_version(void);

/* Whole buffers. `out` needs no slack and must not overlap `in`; its bytes past the result may be
 * overwritten. After a failure the result's size is 0. */

/* A capacity with which huff_encode() always succeeds, or 0 if no buffer can be that large. */
size_t huff_max_encoded_size(size_t input_size);

/* Writes the native format. `level` is 0 to 9; 3 is the usual choice. */
int huff_encode(const void* in, size_t in_size, void* out, size_t out_capacity, size_t* out_size,
                int level);

/* Reads any format that has a magic. */
int huff_decode(const void* in, size_t in_size, void* out, size_t out_capacity, size_t* out_size);

/* The size that the headers of native data claim. Bound it before you allocate as much. */
int huff_decoded_size(const void* in, size_t in_size, uint64_t* size);

/* A dictionary is any bytes that the data resembles, up to 4 GiB: a trained file, or the data's
 * previous version. What is encoded with it decodes only with it. Any threads may share one. */

typedef struct huff_dictionary huff_dictionary;

/* Copies the bytes. */
int huff_dictionary_new(const void* in, size_t in_size, huff_dictionary** dictionary);
/* The number by which data and error messages name it; 0 for null. */
uint32_t huff_dictionary_id(const huff_dictionary* dictionary);
/* Takes null too. Streams that were made with the dictionary keep working. */
void huff_dictionary_free(huff_dictionary* dictionary);

/* Options. Start from the defaults, and leave `reserved` as it is: later options go there. */

typedef struct huff_encode_options {
  const char* format; /* "native" or null, "gzip", "postorder", "preorder" or "counts". */
  const char* magic;  /* For postorder: "beefd00d" or null, "deadbeef" or "beefbbad". */
  int level;          /* For native and gzip: 0 to 9. The default is 3. */
  int element;        /* For native: the bytes in each record of an array, or 0 to detect them. */
  int mode;           /* A file's st_mode, which native and postorder record, or -1. */
  unsigned threads;   /* For native: 0 is every CPU. The default is 1. */
  __extension__ union {
    uint64_t reserved[4];
    const huff_dictionary* dictionary; /* For native at levels 1 to 9, or null. */
  };
} huff_encode_options;

typedef struct huff_decode_options {
  const char* format; /* Null lets the magic decide; "preorder" and "counts" have none. */
  uint64_t max_size;  /* More output is HUFF_TOO_LARGE. The default is UINT64_MAX. */
  unsigned threads;   /* For native: 0 is every CPU. The default is 1. */
  __extension__ union {
    uint64_t reserved[4];
    const huff_dictionary* dictionary; /* Data that names no dictionary ignores it. */
  };
} huff_decode_options;

huff_encode_options huff_default_encode_options(void);
huff_decode_options huff_default_decode_options(void);

/* Also returns 0 if the options are invalid. */
size_t huff_max_encoded_size_with(size_t input_size, const huff_encode_options* options);
int huff_encode_with(const void* in, size_t in_size, void* out, size_t out_capacity,
                     size_t* out_size, const huff_encode_options* options);
int huff_decode_with(const void* in, size_t in_size, void* out, size_t out_capacity,
                     size_t* out_size, const huff_decode_options* options);

/* Fills `out` from byte `offset` of the original, decoding only the native data that holds it. */
int huff_decode_range(const void* in, size_t in_size, uint64_t offset, void* out,
                      size_t out_capacity, size_t* out_size);
/* Of the options, only the dictionary counts. */
int huff_decode_range_with(const void* in, size_t in_size, uint64_t offset, void* out,
                           size_t out_capacity, size_t* out_size,
                           const huff_decode_options* options);

/* Streams, in constant memory. The output does not depend on how the input is cut, and is whole
 * only once huff_stream_finish() says so. After a failure, each later step fails the same way. */

typedef struct huff_stream huff_stream;

/* What one call did, which is about 1 MiB of work, or one segment. */
typedef struct huff_step {
  size_t in_used;  /* It may be 0. Pass the rest of the input again. */
  const void* out; /* The next bytes of the output, until the next call on the stream. */
  size_t out_size;
  int is_finished; /* A flush, or the stream, has given all of its output. */
} huff_step;

int huff_stream_new_encoder(const huff_encode_options* options, huff_stream** stream);
int huff_stream_new_decoder(const huff_decode_options* options, huff_stream** stream);
/* With threads the output lags. Before you wait for input, write no bytes until none come out. */
int huff_stream_write(huff_stream* stream, const void* in, size_t in_size, huff_step* step);
/* Makes all input so far decodable from the output so far, in one step. The stream goes on
 * afterwards. All but encoders of native and gzip give HUFF_BAD_PARAMETER, and stay usable. */
int huff_stream_flush(huff_stream* stream, huff_step* step);
/* Declares the end of the input. Call it until the step `is_finished`. */
int huff_stream_finish(huff_stream* stream, huff_step* step);
/* Takes null too. */
void huff_stream_free(huff_stream* stream);

#ifdef __cplusplus
}
#endif

#endif
