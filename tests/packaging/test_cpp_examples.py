"""The C++ examples of the manual compile and do what they say."""

import re
import subprocess

from loadtest.paths import BUILD, ROOT

EXAMPLES = re.findall(r"^```cpp\n(.*?)^```", (ROOT / "docs/library.md").read_text(), re.S | re.M)

# An example with includes defines functions. Any other is a few statements on these variables.
MAIN = """
#include <algorithm>
#include <cassert>
#include <sstream>
#include <string>

int main() {
  std::string text;
  for (int i = 0; i < 9000; ++i) {
    text += "GET /items/" + std::to_string(i * i % 997) + " took=" + std::to_string(i) + "\\n";
  }
  const auto original = std::as_bytes(std::span(text));
  const auto bytes = original.first(4096);
  const std::vector<std::byte> compressed = compress(original);
  assert(std::ranges::equal(restore(compressed, original.size()), original));

  std::vector<std::byte> at_level_3(original.size());
  at_level_3.resize(huff::encode(original, at_level_3, {.level = 3}));
  assert(compressed == at_level_3);

  std::istringstream in({reinterpret_cast<const char*>(compressed.data()), compressed.size()});
  std::ostringstream out;
  restore(in, out);
  assert(out.str() == text);
  STATEMENTS
}
"""


def with_check(example):
    if "Dictionary" in example:
        return ("{ std::vector<std::byte> packed(original.size()), restored(original.size());\n"
                f"{example} assert(std::ranges::equal(restored, original)); }}")
    return ("{ const auto& packed = compressed;\n"
            f"{example} assert(std::ranges::equal(part, original.subspan(size / 2, 4096))); }}")


def test_the_manuals_examples_run(tmp_path):
    definitions = [example for example in EXAMPLES if "#include" in example]
    statements = [with_check(example) for example in EXAMPLES if example not in definitions]
    assert definitions and statements
    source = "".join(definitions) + MAIN.replace("STATEMENTS", "\n".join(statements))
    (tmp_path / "main.cpp").write_text(source)
    subprocess.run(["c++", "-std=c++20", "-Wall", "-Werror", f"-I{ROOT}/core/include", "main.cpp",
                    f"-L{BUILD}", "-l:libhuff.a", "-lisal", "-lz", "-pthread"],
                   cwd=tmp_path, check=True)
    subprocess.run([tmp_path / "a.out"], check=True)
