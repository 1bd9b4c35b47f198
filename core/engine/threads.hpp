#pragma once

#include <memory>

#include <huff/executor.hpp>

namespace huff {

// The library's own threads for one coder, as the option `threads` asks. Null if that comes to one.
#ifdef HUFF_NO_THREADS
inline std::unique_ptr<Executor> make_threads(unsigned /*threads*/) { return nullptr; }
#else
std::unique_ptr<Executor> make_threads(unsigned threads);
#endif

}  // namespace huff
