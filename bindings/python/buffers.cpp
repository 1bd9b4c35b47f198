#include "buffers.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "gil.hpp"

namespace py = pybind11;

namespace huff::python {
namespace {

// Faulting in fresh memory by small pages takes several times as long as decoding into it.
void prefer_huge_pages([[maybe_unused]] std::span<std::byte> memory) {
#ifdef MADV_HUGEPAGE
  // Only this much is sure to hold a whole huge page.
  constexpr std::size_t kWorthBytes = 4 << 20;
  if (memory.size() >= kWorthBytes) {
    // From the start of the page, since a mapping that is split cannot grow without a copy.
    const std::size_t lead_bytes = reinterpret_cast<std::uintptr_t>(memory.data()) % getpagesize();
    madvise(memory.data() - lead_bytes, lead_bytes + memory.size(), MADV_HUGEPAGE);
  }
#endif
}

// Whether a format in the syntax of `struct` has a Python object (O), a C string (z, Z) or a typed
// pointer (&). Names of fields stand between colons, and Z before a float's letter means complex.
bool has_address(std::string_view format) {
  bool is_in_name = false;
  for (; !format.empty(); format.remove_prefix(1)) {
    const char code = format.front();
    is_in_name = is_in_name != (code == ':');
    const bool is_wide_string = code == 'Z' && format.find_first_of("efdg") != 1;
    if (!is_in_name && (code == 'O' || code == 'z' || code == '&' || is_wide_string)) {
      return true;
    }
  }
  return false;
}

// For NumPy's types that have no format, such as StringDType and records with a date.
bool dtype_has_object(py::handle array) {
  return py::getattr(py::getattr(array, "dtype", py::none()), "hasobject", py::none())
      .is(py::bool_(true));
}

}  // namespace

Input::Input(py::handle exporter) {
  if (PyObject_GetBuffer(exporter.ptr(), &view_, PyBUF_FULL_RO) != 0) {
    // NumPy has no format to give for dates and times, but does give their bytes.
    PyErr_Clear();
    if (PyObject_GetBuffer(exporter.ptr(), &view_, PyBUF_INDIRECT) != 0) {
      throw py::error_already_set();
    }
  }
  if (view_.format != nullptr ? has_address(view_.format) : dtype_has_object(exporter)) {
    throw py::type_error(
        "an array of objects or of strings of any length holds their addresses, not their data");
  }
  const auto size_bytes = static_cast<std::size_t>(view_.len);
  if (PyBuffer_IsContiguous(&view_, 'C') != 0) {
    bytes_ = {static_cast<const std::byte*>(view_.buf), size_bytes};
    return;
  }
  copy_ = std::make_unique_for_overwrite<std::byte[]>(size_bytes);
  if (PyBuffer_ToContiguous(copy_.get(), &view_, view_.len, 'C') != 0) {
    throw py::error_already_set();
  }
  bytes_ = {copy_.get(), size_bytes};
}

// Growing the empty object would fill the new one with zeros, and so touch all of its pages.
Output::Output(std::size_t capacity_bytes)
    : bytes_(py::reinterpret_steal<py::object>(PyBytes_FromStringAndSize(
          nullptr, static_cast<Py_ssize_t>(std::max<std::size_t>(capacity_bytes, 1))))) {
  if (!bytes_) {
    throw py::error_already_set();
  }
  prefer_huge_pages(unused());
}

std::byte* Output::reserve(std::size_t size_bytes) {
  if (size_bytes > unused().size()) {
    const ReleasedGil::Retaken gil(thread_);
    resize(size_bytes_ + std::max(size_bytes, size_bytes_ / 2));
    prefer_huge_pages({unused().data() - size_bytes_, size_bytes_ + unused().size()});
  }
  return unused().data();
}

std::span<std::byte> Output::unused() const {
  const std::span all(PyBytes_AS_STRING(bytes_.ptr()), PyBytes_GET_SIZE(bytes_.ptr()));
  return std::as_writable_bytes(all).subspan(size_bytes_);
}

py::bytes Output::take() {
  resize(size_bytes_);
  return py::reinterpret_steal<py::bytes>(bytes_.release());
}

void Output::resize(std::size_t size_bytes) {
  PyObject* object = bytes_.release().ptr();
  if (_PyBytes_Resize(&object, static_cast<Py_ssize_t>(size_bytes)) != 0) {
    throw py::error_already_set();
  }
  bytes_ = py::reinterpret_steal<py::object>(object);
}

}  // namespace huff::python
