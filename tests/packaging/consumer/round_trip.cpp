// Prints each format in which a text shrinks and comes back. With an argument, it encodes its
// standard input instead.
#include <cstddef>
#include <iostream>
#include <iterator>
#include <span>
#include <string>
#include <vector>

#include <huff/huff.hpp>

int main(int argc, char** /*argv*/) {
  if (argc > 1) {
    const std::string in(std::istreambuf_iterator<char>(std::cin), {});
    std::string out(huff::max_encoded_size(in.size()), '\0');
    out.resize(huff::encode(std::as_bytes(std::span(in)), std::as_writable_bytes(std::span(out))));
    std::cout << out;
    return 0;
  }
  std::string text;
  while (text.size() < 100'000) {
    text += "one two oatmeal ";
  }
  for (const huff::Format format : {huff::Format::native, huff::Format::gzip}) {
    std::vector<std::byte> encoded(huff::max_encoded_size(text.size(), {.format = format}));
    encoded.resize(huff::encode(std::as_bytes(std::span(text)), encoded, {.format = format}));
    std::string decoded(text.size(), '\0');
    huff::decode(encoded, std::as_writable_bytes(std::span(decoded)));
    if (encoded.size() < text.size() && decoded == text) {
      std::cout << huff::name(format) << '\n';
    }
  }
}
