// huff._core: the library's calls, those that code with the GIL released. _core.pyi describes them.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <cerrno>
#include <string>
#include <system_error>

#include <huff/huff.hpp>

#include "buffers.hpp"
#include "encode_options.hpp"
#include "files.hpp"
#include "gil.hpp"
#include "stepper.hpp"

namespace py = pybind11;

namespace huff::python {
namespace {

using bindings::Stepper;
using bindings::Text;

EncodeOptions encode_options(Text format, Text element, Text level, unsigned threads,
                             const Dictionary* dictionary) {
  EncodeOptions options = bindings::named_options(format, element, std::nullopt, level);
  options.threads = threads;
  options.dictionary = dictionary;
  return options;
}

DecodeOptions decode_options(Text format, std::uint64_t max_size_bytes, unsigned threads,
                             const Dictionary* dictionary) {
  return {.format = format ? std::optional(parse_format(*format)) : std::nullopt,
          .max_size_bytes = max_size_bytes,
          .threads = threads,
          .dictionary = dictionary};
}

Dictionary make_dictionary(py::handle data) {
  const Input in(data);
  return without_gil([&] { return Dictionary(in.bytes()); });
}

py::bytes dictionary_bytes(const Dictionary& dictionary) {
  return {reinterpret_cast<const char*>(dictionary.bytes().data()), dictionary.bytes().size()};
}

// A file takes bytes only in the order in which they lie, since that is what pickle means.
std::unique_ptr<Input> contiguous_input(py::handle data) {
  auto in = std::make_unique<Input>(data);
  if (in->is_copy()) {
    throw py::buffer_error("the buffer is not C-contiguous");
  }
  return in;
}

py::buffer_info flat_buffer(const Input& in) {
  return {reinterpret_cast<const std::uint8_t*>(in.bytes().data()),
          static_cast<py::ssize_t>(in.bytes().size())};
}

py::bytes encode_whole(py::handle data, const EncodeOptions& options) {
  const Input in(data);
  Output out(max_encoded_size(in.bytes().size(), options));
  out.commit(without_gil([&] { return encode(in.bytes(), out.unused(), options); }));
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
      out.commit(decode(in.bytes(), out.unused(), options));
    } else {
      const auto decoder = make_decoder(options);
      decoder->write_all(in.bytes(), out);
      decoder->finish_all(out);
    }
  });
  return out.take();
}

// The output that came before a fault reaches the caller first: the next step repeats the failure.
template <typename Step>
auto output_before_failure(const Output& out, const Step& step) -> decltype(step()) {
  try {
    return without_gil(step);
  } catch (const Error&) {
    if (out.is_empty()) {
      throw;
    }
    return {};
  }
}

py::tuple write_step(Stepper& stepper, py::handle data) {
  const Input in(data);
  Output out(0);
  const std::size_t used_bytes =
      output_before_failure(out, [&] { return stepper.write(in.bytes(), out); });
  return py::make_tuple(out.take(), used_bytes);
}

py::bytes flush_step(Stepper& stepper) {
  Output out(0);
  without_gil([&] { stepper.flush(out); });
  return out.take();
}

py::tuple finish_step(Stepper& stepper) {
  Output out(0);
  const bool is_finished = output_before_failure(out, [&] { return stepper.finish(out); });
  return py::make_tuple(out.take(), is_finished);
}

void raise_error(std::exception_ptr failure) {
  try {
    std::rethrow_exception(std::move(failure));
  } catch (const Error& error) {
    const std::string code(name(error.code()));
    // This runs Python code, and so may give up the GIL.
    sleep_if_ended_in([&] {
      const auto errors = py::reinterpret_steal<py::object>(PyImport_ImportModule("huff._errors"));
      if (errors) {
        PyObject_CallMethod(errors.ptr(), "fail", "ys", error.what(), code.c_str());
      }
    });
  } catch (const std::system_error& error) {
    errno = error.code().value();
    PyErr_SetFromErrno(PyExc_OSError);
  }
}

}  // namespace

PYBIND11_MODULE(_core, core) {
  py::register_local_exception_translator(&raise_error);
  core.attr("version") = version();
  core.attr("default_level") = kDefaultLevel;
  py::class_<Dictionary>(core, "Dictionary", py::module_local())
      .def(py::init(&make_dictionary))
      .def_property_readonly("id", &Dictionary::id)
      .def("__bytes__", &dictionary_bytes);
  // Options keep their dictionary, the last argument, alive.
  py::class_<EncodeOptions>(core, "EncodeOptions", py::module_local())
      .def(py::init(&encode_options), py::keep_alive<1, 6>());
  py::class_<DecodeOptions>(core, "DecodeOptions", py::module_local())
      .def(py::init(&decode_options), py::keep_alive<1, 5>());
  py::class_<Input>(core, "Bytes", py::module_local(), py::buffer_protocol())
      .def(py::init(&contiguous_input))
      .def_buffer(&flat_buffer);
  core.def("encode", &encode_whole);
  core.def("decode", &decode_whole);
  core.def("plan_mending", &mending_of);
  core.def("original_size", &original_size);
  core.def("decode_range", &range_of);
  py::class_<Stepper>(core, "Coder", py::module_local())
      .def(py::init<const EncodeOptions&>())
      .def(py::init<const DecodeOptions&>())
      .def_property_readonly("can_flush", &Stepper::can_flush)
      .def("write", &write_step)
      .def("flush", &flush_step)
      .def("finish", &finish_step)
      .def(
          "keep_alive", [](const Stepper& /*self*/, py::handle /*other*/) {},
          py::keep_alive<1, 2>());
}

}  // namespace huff::python
