#pragma once

namespace huff::api {

// What a request's next step may cost, which decides the thread that takes it.
enum class Work {
  brief,
  disk,    // It may have to wait for the disk.
  search,  // It may compute for tens of milliseconds, and also wait for the disk.
};

}  // namespace huff::api
