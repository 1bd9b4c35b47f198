#pragma once

#include <string>
#include <string_view>

#include <api/metrics.hpp>
#include <huff/options.hpp>

namespace huff::api {

// The Content-Disposition (RFC 6266) for the result of a file that the client called `name`, which
// may be any bytes. It has no folder, gains or loses ".huff" or ".gz", and keeps within 255 bytes.
// Empty if no name is left.
std::string content_disposition(std::string_view name, Operation operation, Format format);

}  // namespace huff::api
