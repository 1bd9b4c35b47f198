#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>
#include <memory>
#include <span>

#include <huff/stream.hpp>

// Python's memory, in and out. Objects of both classes are made and destroyed with the GIL held.
namespace huff::python {

// The bytes of any buffer, in C order. The exporter cannot resize or free them while this lives.
// They are copied only if they do not lie in that order.
class Input {
 public:
  explicit Input(pybind11::handle exporter);

  [[nodiscard]] std::span<const std::byte> bytes() const { return bytes_; }
  [[nodiscard]] bool is_copy() const { return copy_ != nullptr; }

 private:
  struct View : Py_buffer {
    View() : Py_buffer{} {}
    View(const View&) = delete;
    View& operator=(const View&) = delete;
    ~View() { PyBuffer_Release(this); }
  };

  View view_;
  std::unique_ptr<std::byte[]> copy_;
  std::span<const std::byte> bytes_;
};

// A `bytes` object that the codec fills in place, on the thread that made it and without the GIL.
class Output final : public Sink {
 public:
  explicit Output(std::size_t capacity_bytes);

  // Takes the GIL if the object has to grow.
  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override { size_bytes_ += size_bytes; }

  [[nodiscard]] bool is_empty() const { return size_bytes_ == 0; }
  // All that is not yet committed.
  [[nodiscard]] std::span<std::byte> unused() const;

  // The committed bytes. Nothing may be called after it.
  pybind11::bytes take();

 private:
  void resize(std::size_t size_bytes);

  PyThreadState* thread_ = PyThreadState_Get();
  pybind11::object bytes_;
  std::size_t size_bytes_ = 0;
};

}  // namespace huff::python
