// huff._core: the library's calls, each with the GIL released. _core.pyi describes them.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>

#include <huff/huff.hpp>

#include "buffers.hpp"
#include "stepper.hpp"

namespace py = pybind11;

namespace huff::python {
namespace {

using bindings::Stepper;
using Text = std::optional<std::string_view>;

template <typename Call>
auto without_gil(const Call& call) {
  const py::gil_scoped_release released;
  return call();
}

EncodeOptions encode_options(Text format, Text element, Text level, unsigned threads) {
  EncodeOptions options = parse_encode_options(format, element, std::nullopt, level);
  options.threads = threads;
  return options;
}

DecodeOptions decode_options(Text format, std::uint64_t max_size_bytes, unsigned threads) {
  return {.format = format ? std::optional(parse_format(*format)) : std::nullopt,
          .max_size_bytes = max_size_bytes,
          .threads = threads};
}

py::bytes encode_whole(py::handle data, const EncodeOptions& options) {
  const Input in(data);
  Output out(max_encoded_size(in.bytes().size(), options));
  out.commit(without_gil([&] { return encode(in.bytes(), out.room(), options); }));
  return out.take();
}

// The size that native headers claim, if it is modest enough to allocate unchecked. Pages cost
// memory only once they are written, so a false claim wastes no more than addresses.
std::optional<std::size_t> believable_size(std::span<const std::byte> in,
                                           const DecodeOptions& options) {
  constexpr std::uint64_t kAlwaysBytes = 32 << 20;
  constexpr std::uint64_t kCommonRatio = 16;
  if (options.format.value_or(Format::native) != Format::native) {
    return std::nullopt;
  }
  try {
    const std::uint64_t size_bytes = decoded_size(in);
    const std::uint64_t limit_bytes = std::max(kAlwaysBytes, kCommonRatio * in.size());
    if (size_bytes <= std::min(limit_bytes, options.max_size_bytes)) {
      return size_bytes;
    }
  } catch (const Error&) {
    return std::nullopt;  // It is another format, or the decoder will say what is wrong first.
  }
  return std::nullopt;
}

py::bytes decode_whole(py::handle data, const DecodeOptions& options) {
  const Input in(data);
  const std::optional<std::size_t> size_bytes = believable_size(in.bytes(), options);
  Output out(size_bytes.value_or(0));
  without_gil([&] {
    if (size_bytes) {
      out.commit(decode(in.bytes(), out.room(), options));
    } else {
      const auto decoder = make_decoder(options);
      decoder->write_all(in.bytes(), out);
      decoder->finish_all(out);
    }
  });
  return out.take();
}

py::tuple write_step(Stepper& stepper, py::handle data) {
  const Input in(data);
  Output out(0);
  const std::size_t used_bytes = without_gil([&] { return stepper.write(in.bytes(), out); });
  return py::make_tuple(out.take(), used_bytes);
}

py::tuple finish_step(Stepper& stepper) {
  Output out(0);
  const bool is_finished = without_gil([&] { return stepper.finish(out); });
  return py::make_tuple(out.take(), is_finished);
}

void raise_error(std::exception_ptr failure) {
  try {
    std::rethrow_exception(std::move(failure));
  } catch (const Error& error) {
    const py::object type = py::module_::import("huff._errors").attr("Error");
    // A message may quote a path or a variable, which need not be UTF-8.
    const py::object message = py::bytes(error.what()).attr("decode")("utf-8", "replace");
    PyErr_SetObject(type.ptr(), type(message, name(error.code())).ptr());
  }
}

}  // namespace

PYBIND11_MODULE(_core, core) {
  py::register_local_exception_translator(&raise_error);
  core.attr("version") = version();
  py::class_<EncodeOptions>(core, "EncodeOptions", py::module_local())
      .def(py::init(&encode_options));
  py::class_<DecodeOptions>(core, "DecodeOptions", py::module_local())
      .def(py::init(&decode_options));
  core.def("encode", &encode_whole);
  core.def("decode", &decode_whole);
  py::class_<Stepper>(core, "Coder", py::module_local())
      .def(py::init([](const EncodeOptions& options) { return Stepper(make_encoder(options)); }))
      .def(py::init([](const DecodeOptions& options) { return Stepper(make_decoder(options)); }))
      .def("write", &write_step)
      .def("finish", &finish_step);
}

}  // namespace huff::python
