#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include <huff/options.hpp>

#include "support/inputs.hpp"

namespace huff::fuzz {

using test::Bytes;
using Input = std::span<const std::byte>;

struct Target {
  std::string_view name;
  // Takes any bytes, and throws std::logic_error where the code under test breaks a promise.
  void (*run)(Input);
  // Valid inputs to start from.
  std::vector<Bytes> (*seeds)();
};

std::span<const Target> targets();

void require(bool condition, const char* promise);

// One target for each decoder; each runs on every CPU path.
void decode_target(Format format, Input in);
std::vector<Bytes> decode_seeds(Format format);

// Encodes in each format on every CPU path, compares the bytes and decodes them.
void differential_target(Input in);
std::vector<Bytes> differential_seeds();

// Takes a dictionary from the input's start. Decodes the rest with it, and also encodes that.
void dictionary_target(Input in);
std::vector<Bytes> dictionary_seeds();

// Takes options and a pattern from the input's start, and holds the search of the rest, once that
// is encoded, against a plain scan.
void search_target(Input in);
std::vector<Bytes> search_seeds();

// Reads a connection's bytes, cut into pieces in several ways, and answers each request.
void http_target(Input in);
std::vector<Bytes> http_seeds();

// Sends a body with a Content-Encoding, and holds the outcome against that coding's library.
void upload_target(std::string_view coding, Input in);
std::vector<Bytes> upload_seeds(std::string_view coding);

// Holds /encode?from= against a decode and an encode.
void conversion_target(Input in);
std::vector<Bytes> conversion_seeds();

void multipart_target(Input in);
std::vector<Bytes> multipart_seeds();

void query_target(Input in);
std::vector<Bytes> query_seeds();

// Holds the lines of an array against another parser's elements.
void json_array_target(Input in);
std::vector<Bytes> json_array_seeds();

void token_file_target(Input in);
std::vector<Bytes> token_file_seeds();

// Writes an archive's files, and reads them before and after its journals are sealed.
void archive_target(Input in);
std::vector<Bytes> archive_seeds();

}  // namespace huff::fuzz
