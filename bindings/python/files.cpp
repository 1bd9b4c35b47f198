#include "files.hpp"

#include <unistd.h>

#include <cerrno>
#include <system_error>

#include <huff/recover.hpp>

#include "buffers.hpp"
#include "gil.hpp"

namespace py = pybind11;

namespace huff::python {
namespace {

// A regular file from `start_bytes` on.
class FileSource final : public Source {
 public:
  FileSource(int descriptor, std::uint64_t start_bytes)
      : descriptor_(descriptor), start_bytes_(start_bytes) {}

  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override {
    std::size_t size_bytes = 0;
    while (size_bytes < out.size()) {
      const ssize_t count = pread(descriptor_, &out[size_bytes], out.size() - size_bytes,
                                  static_cast<off_t>(start_bytes_ + offset_bytes + size_bytes));
      if (count > 0) {
        size_bytes += count;
      } else if (count == 0) {
        break;
      } else if (errno != EINTR) {
        throw std::system_error(errno, std::generic_category());
      }
    }
    return size_bytes;
  }

 private:
  int descriptor_;
  std::uint64_t start_bytes_;
};

std::optional<Mending> plan_with_any_dictionaries(Source& in, const DecodeOptions& options) try {
  return plan_mending(in, options);
} catch (const Error& error) {
  if (error.code() != ErrorCode::unknown_dictionary) {
    throw;
  }
  // Joined streams may each have a dictionary of their own. The headers still show a cut.
  decoded_size(in);
  return std::nullopt;
}

}  // namespace

py::object mending_of(int descriptor, const DecodeOptions& options) {
  FileSource in(descriptor, 0);
  if (const auto mending = without_gil([&] { return plan_with_any_dictionaries(in, options); })) {
    const auto* const ending = reinterpret_cast<const char*>(mending->ending.data());
    return py::make_tuple(mending->keep_bytes, py::bytes(ending, mending->ending.size()));
  }
  return py::none();
}

std::optional<std::uint64_t> original_size(int descriptor, std::uint64_t start_bytes,
                                           const DecodeOptions& options) try {
  if (options.format.value_or(Format::native) != Format::native) {
    return std::nullopt;
  }
  FileSource in(descriptor, start_bytes);
  const std::uint64_t size_bytes = without_gil([&] { return decoded_size(in); });
  return size_bytes <= options.max_size_bytes ? std::optional(size_bytes) : std::nullopt;
} catch (const Error&) {
  return std::nullopt;
}

py::bytes range_of(int descriptor, std::uint64_t start_bytes, std::uint64_t offset_bytes,
                   std::size_t length_bytes, const DecodeOptions& options) {
  FileSource in(descriptor, start_bytes);
  Output out(length_bytes);
  without_gil([&] { decode_range(in, offset_bytes, length_bytes, out, options); });
  return out.take();
}

}  // namespace huff::python
