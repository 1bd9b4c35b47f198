// libFuzzer's entry points. $HUFF_FUZZ_TARGET names the target, and its seeds are written to the
// folder $HUFF_FUZZ_CORPUS. Without a target, the program lists them all.
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "targets.hpp"

namespace {

const huff::fuzz::Target* chosen = nullptr;

void write_seeds(const std::filesystem::path& folder) {
  int number = 0;
  for (const huff::fuzz::Bytes& seed : chosen->seeds()) {
    std::ofstream(folder / std::to_string(number++), std::ios::binary)
        .write(reinterpret_cast<const char*>(seed.data()), std::ssize(seed));
  }
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* name = std::getenv("HUFF_FUZZ_TARGET");
  for (const huff::fuzz::Target& target : huff::fuzz::targets()) {
    if (name == nullptr) {
      std::cout << target.name << '\n' << std::flush;
    } else if (target.name == name) {
      chosen = &target;
    }
  }
  if (chosen == nullptr) {
    if (name != nullptr) {
      std::cerr << "There is no fuzz target " << name << '\n';
    }
    std::_Exit(name == nullptr ? 0 : 2);
  }
  if (const char* folder = std::getenv("HUFF_FUZZ_CORPUS")) {
    write_seeds(folder);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::byte* data, std::size_t size) {
  chosen->run({data, size});
  return 0;
}
