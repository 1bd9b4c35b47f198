#include <huff/huff.hpp>

namespace huff {

std::string_view version() { return HUFF_VERSION; }

}  // namespace huff
