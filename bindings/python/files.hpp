#pragma once

#include <pybind11/pybind11.h>

#include <cstdint>
#include <optional>

#include <huff/options.hpp>

// The calls that skip through a native file by its headers. _core.pyi describes them. They leave
// the descriptor's position as it is, and throw std::system_error if it cannot be read.
namespace huff::python {

pybind11::object mending_of(int descriptor, const DecodeOptions& options);

std::optional<std::uint64_t> original_size(int descriptor, std::uint64_t start_bytes,
                                           const DecodeOptions& options);

pybind11::bytes range_of(int descriptor, std::uint64_t start_bytes, std::uint64_t offset_bytes,
                         std::size_t length_bytes, const DecodeOptions& options);

}  // namespace huff::python
