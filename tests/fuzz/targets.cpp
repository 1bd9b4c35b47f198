#include "targets.hpp"

#include <stdexcept>

namespace huff::fuzz {
namespace {

template <Format kFormat>
constexpr Target decoder(std::string_view name) {
  return {name, [](Input in) { decode_target(kFormat, in); }, [] { return decode_seeds(kFormat); }};
}

constexpr Target kTargets[] = {
    decoder<Format::native>("native"),
    decoder<Format::gzip>("gzip"),
    decoder<Format::postorder>("postorder"),
    decoder<Format::preorder>("preorder"),
    decoder<Format::counts>("counts"),
    {"differential", &differential_target, &differential_seeds},
    {"dictionary", &dictionary_target, &dictionary_seeds},
    {"search", &search_target, &search_seeds},
    {"http", &http_target, &http_seeds},
    {"gzip_upload", [](Input in) { upload_target("gzip", in); },
     [] { return upload_seeds("gzip"); }},
    {"zstd_upload", [](Input in) { upload_target("zstd", in); },
     [] { return upload_seeds("zstd"); }},
    {"br_upload", [](Input in) { upload_target("br", in); }, [] { return upload_seeds("br"); }},
    {"deflate_upload", [](Input in) { upload_target("deflate", in); },
     [] { return upload_seeds("deflate"); }},
    {"conversion", &conversion_target, &conversion_seeds},
    {"multipart", &multipart_target, &multipart_seeds},
    {"query", &query_target, &query_seeds},
    {"json_array", &json_array_target, &json_array_seeds},
    {"token_file", &token_file_target, &token_file_seeds},
    {"archive", &archive_target, &archive_seeds},
};

}  // namespace

std::span<const Target> targets() { return kTargets; }

void require(bool condition, const char* promise) {
  if (!condition) {
    throw std::logic_error(promise);
  }
}

}  // namespace huff::fuzz
